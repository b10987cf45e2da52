"""The venue's hold on its data folder. A batch is one record, written before anything is sent."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from msgspec import Raw

from exchange import build
from exchange.core.records import Record
from exchange.core.times import SECOND
from exchange.hub.failures import StorageFailedError
from exchange.hub.hub import Hub
from exchange.hub.keeping import Kept
from exchange.journal.folder import MESSAGES, Folder, Header, Opening, blaming, file_name
from exchange.journal.frames import Records, frame, title, write_all
from exchange.journal.lock import lock_folder
from exchange.journal.recovery import check_wall_clock, recover
from exchange.journal.shelves import FileShelf, Warn
from exchange.journal.snapshot_writing import UNFINISHED, SnapshotWriting, sync
from exchange.journal.snapshots import check_snapshot, snapshot_records
from exchange.journal.stored_config import listings, misfits, misfits_text, to_stored
from exchange.rows.packing import Rows
from exchange.rows.writer import RowWriter
from exchange.settings.config import Config
from exchange.settings.errors import InputError

_NO_ROWS = Rows().take()
# At a stop, a snapshot is worth its time once this share of the usual interval has been written.
_SHARE_WORTH_A_SNAPSHOT = 8


class Journal:
    """It changes no file until the folder has been checked, and the configuration found to fit.

    `opening` is that of the market to recover, if the folder has one.
    """

    def __init__(self, path: Path, config: Config, warn: Warn) -> None:
        self._path = path
        self._settings = config.journal
        self._config = to_stored(config)
        self._has_wall_clock = config.clock.mode == "wall"
        self._warn = warn
        self._lock: int | None = lock_folder(path)
        self._descriptor: int | None = None
        self._hub: Hub | None = None
        self._header: Header | None = None
        self._writing: SnapshotWriting | None = None
        self.opening: Opening | None = None
        self._number = self._size = self._snapshot_size = self._written_ns = 0
        try:
            self._folder = Folder(path)
            self._prepare(self._check())
        except BaseException:
            self._unlock()
            raise
        self._since_snapshot = sum(each.size for each in self._folder.latest)

    @property
    def path(self) -> Path:
        return self._path

    def recover(self, hub: Hub, find: Callable[[list[str]], Kept]) -> dict[str, list[str]]:
        """Returns the venues of each instrument that the market had."""
        recover(self._folder, hub, lambda record: find(record["key"]).load(record, self._shelf))
        if self._has_wall_clock:
            check_wall_clock(self._path, hub.now_ns)
        return listings(self._folder.segments[-1].header.config)

    def begin(self, hub: Hub, opening: Opening, is_new: bool) -> None:
        """The next batch begins a file. If the market `is_new`, nothing before that counts."""
        if is_new:
            self._abandon_snapshot()
            self._since_snapshot = self._snapshot_size = 0
        self._hub, self.opening = hub, opening
        hub.keeper.journal, hub.keeper.shelf, hub.keeper.writer = self, self._shelf, RowWriter()
        self._header = Header(
            self._number + 1, self._size, build.version(), is_new, *opening, self._config
        )

    def write(self, now_ns: int, rows: bytes, sessions: list[Record]) -> None:
        self._append(frame((now_ns, Raw(rows), sessions, None)))
        self._written_ns = now_ns

    def write_failure(self, now_ns: int, rows: bytes, cause: str) -> None:
        # The failure itself is what must be reported. And a market that failed to open has no file.
        if self._header is None or not self._header.is_new:
            with suppress(Exception):
                self._append(frame((now_ns, Raw(rows), [], cause)))

    def tick(self) -> None:
        """Between batches."""
        hub = self._hub
        assert hub is not None
        try:
            self._check_is_in_place()
            if self._header is not None or hub.now_ns - self._written_ns >= SECOND:
                self.write(hub.now_ns, _NO_ROWS, [])
            self._finish_snapshot(waits=False)
            # So however large the state, snapshots are at most a third of what is written.
            due = max(self._settings.snapshot_bytes, 2 * self._snapshot_size)
            if self._writing is None and self._since_snapshot >= due:
                self._start_snapshot(hub, may_fork=True)
        except StorageFailedError as error:
            hub.failure = error
            raise

    def close(self) -> None:
        hub = self._hub
        try:
            if hub is not None and hub.failure is None and self._lock is not None:
                self._check_is_in_place()
                hub.flush()
                self._finish_snapshot(waits=True)
                if self._since_snapshot * _SHARE_WORTH_A_SNAPSHOT >= self._settings.snapshot_bytes:
                    self._start_snapshot(hub, may_fork=False)
                    self._finish_snapshot(waits=True)
                # With a record after it, damage to the last batch cannot pass for a torn write.
                self.write(hub.now_ns, _NO_ROWS, [])
        finally:
            self.release()

    def release(self) -> None:
        """Let go of the folder without writing to it, as a crash does."""
        self._abandon_snapshot()
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None
        self._shelf.close()
        self._unlock()

    def _check(self) -> int:
        """Returns how much of the file of messages is of use."""
        folder, messages_size = self._folder, 0
        if folder.snapshot is not None:
            messages_size = check_snapshot(folder.snapshot)
            self._snapshot_size = folder.snapshot.stat().st_size
            for _ in Records(self._path / MESSAGES, "messages", end=messages_size):
                pass
        elif (self._path / MESSAGES).exists() and not folder.segments:
            _check_is_ours(self._path / MESSAGES)
        if folder.segments:
            last = folder.segments[-1]
            with blaming(last.path, len(title("journal"))):
                found = misfits(last.header.config, self._config)
            if found:
                raise InputError(_misfit_message(self._path, found))
            self.opening = Opening(last.header.start_ns, last.header.resets)
            self._number, self._size = last.header.number, last.size
        return messages_size

    def _prepare(self, messages_size: int) -> None:
        try:
            for path in self._path.glob(f"*{UNFINISHED}"):
                if path.name.startswith(("journal-", "snapshot-")):
                    path.unlink()
            for last in self._folder.segments[-1:]:
                if last.torn_bytes:
                    os.truncate(last.path, last.size)
                    where = {"file": str(last.path), "offset": last.size, "bytes": last.torn_bytes}
                    self._warn("a torn last record was dropped", **where)
            # The last process may have left some of it in the cache, and the next file rests on it.
            for segment in self._folder.latest if self._settings.fsync else []:
                sync(segment.path)
            self._shelf = FileShelf.at(self._path / MESSAGES, messages_size)
        except OSError as error:
            raise InputError(f"cannot write in {self._path}: {error.strerror}") from None

    def _check_is_in_place(self) -> None:
        """A deleted file still takes writes, and the folder's name may now be another venue's."""
        if self._descriptor is None:
            return
        path = self._path / file_name("journal", self._number)
        try:
            if os.path.samestat(path.stat(), os.fstat(self._descriptor)):
                return
            cause = "another file has taken its place"
        except OSError as error:
            cause = str(error.strerror)
        raise StorageFailedError(f"{path} is no longer there: {cause}")

    def _append(self, data: bytes) -> None:
        try:
            if self._header is not None:
                self._begin_file(self._header, data)
                return
            assert self._descriptor is not None
            write_all(self._descriptor, data)
            if self._settings.fsync:
                os.fsync(self._descriptor)
        except OSError as error:
            path = self._path / file_name("journal", self._number + (self._header is not None))
            raise StorageFailedError(f"cannot write {path}: {error.strerror}") from None
        self._size += len(data)
        self._since_snapshot += len(data)

    def _begin_file(self, header: Header, first_batch: bytes) -> None:
        """It appears whole or not at all, so that a new market has all its opening commands."""
        path = self._path / file_name("journal", header.number)
        unfinished = path.with_name(path.name + UNFINISHED)
        assert self._hub is not None
        # An empty batch follows, so that damage to the first cannot pass for a torn write.
        empty_batch = frame((self._hub.now_ns, [], [], None))
        data = title("journal") + frame(header) + first_batch + empty_batch
        descriptor = os.open(unfinished, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666)
        previous, self._descriptor = self._descriptor, descriptor
        if previous is not None:
            os.close(previous)
        write_all(descriptor, data)
        if self._settings.fsync:
            os.fsync(descriptor)
        unfinished.replace(path)
        if self._settings.fsync:
            sync(self._path)
        self._header, self._number, self._size = None, header.number, len(data)
        self._since_snapshot += len(first_batch)
        if header.is_new:
            self._remove_snapshots(but=None)

    def _start_snapshot(self, hub: Hub, may_fork: bool) -> None:
        assert self.opening is not None
        rests_on = [self._path / file_name("journal", self._number + step) for step in (0, 1)]
        self.begin(hub, self.opening, is_new=False)
        self.write(hub.now_ns, _NO_ROWS, [])
        self._since_snapshot = 0
        self._writing = SnapshotWriting(
            self._path / file_name("snapshot", self._number),
            partial(snapshot_records, hub, self._shelf.size),
            [*rests_on, self._path / MESSAGES, self._path],
        )
        self._writing.start(may_fork)

    def _finish_snapshot(self, waits: bool) -> None:
        """One that fails costs only time at the next start, since the journal has everything."""
        writing = self._writing
        try:
            if writing is not None and writing.finish(waits):
                self._writing, self._snapshot_size = None, writing.path.stat().st_size
                self._remove_snapshots(but=writing.path)
        except OSError as error:
            self._writing = None
            self._warn("a snapshot could not be written", reason=error.strerror)

    def _abandon_snapshot(self) -> None:
        if self._writing is not None:
            self._writing.abandon()
            self._writing = None

    def _remove_snapshots(self, but: Path | None) -> None:
        for path in self._path.glob("snapshot-*"):
            if path != but and path.name.removeprefix("snapshot-").isdigit():
                path.unlink()

    def _unlock(self) -> None:
        if self._lock is not None:
            os.close(self._lock)
            self._lock = None


def _check_is_ours(path: Path) -> None:
    """A folder with no journal yet may be somebody's own, and this name is a common one."""
    with suppress(OSError), path.open("rb") as file:
        if title("messages").startswith(file.read(len(title("messages")))):
            return
    raise InputError(f"{path} is not venuesim's, and would be overwritten; use an empty folder")


def _misfit_message(path: Path, found: list[str]) -> str:
    return (
        f"the configuration does not fit what {path} holds:{misfits_text(found)}\n"
        "Undo that, or start on a new data folder."
    )
