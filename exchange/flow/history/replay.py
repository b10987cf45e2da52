"""One market's historical replay: its pace, and its place in the journal."""

import hashlib
import time
from collections.abc import Callable
from itertools import count
from typing import Final, Literal

from msgspec.structs import asdict

from exchange.core.times import NEVER_NS
from exchange.flow.history.counts import Counts
from exchange.flow.history.player import Player
from exchange.flow.timeline import Timeline
from exchange.hub.clock import REAL_RATE, Clock
from exchange.hub.hub import Hub
from exchange.hub.keeping import KeptRecord
from exchange.settings.errors import InputError
from exchange.settings.history_config import Speed

State = Literal["playing", "paused", "finished", "damaged"]

# How long a running clock's replay may go on at one of the server's ticks, and ahead of a request.
TICK_SLICE_NS: Final = 30_000_000
REQUEST_SLICE_NS: Final = 1_000_000
# A long step of the clock is sent and journalled as it goes, and so does not pile up.
_ACTS_IN_A_BATCH: Final = 2_000


class HistoryReplay:
    """A running clock keeps the replay's speed, and waits for it when it falls behind."""

    def __init__(
        self,
        hub: Hub,
        timeline: Timeline,
        player: Player,
        kept: KeptRecord,
        warn: Callable[..., object],
    ) -> None:
        self._hub = hub
        self._timeline = timeline
        self._kept = kept
        self.player = player
        self.speed, self.paused = player.history.speed, player.history.paused
        self._clock = Clock("manual", hub.now_ns)
        self._warn = warn
        # A digest, since it is journalled with every batch, and there may be thousands of symbols.
        chosen = " ".join([player.digest, player.venue, *sorted(player.symbols)])
        self._source = hashlib.sha256(chosen.encode()).hexdigest()[:32]

    def open(self, clock: Clock, is_recovered: bool) -> None:
        self._clock, player = clock, self.player
        stored = self._kept.record
        if not is_recovered:
            player.start()
        elif stored.get("source") != self._source:
            was = "another file, venue or choice of symbols" if stored else "no history"
            raise InputError(
                f"{player.path} cannot be replayed here: the data folder began with {was}. "
                "Undo that, or start on a new data folder."
            )
        else:
            player.actor.counts = Counts(**stored["counts"])
            if stored["is_finished"]:
                player.position = stored["position"]
                player.stop()
            else:
                player.start(stored["position"])
        self._timeline.add(player)
        self._set_clock(self._hub.now_ns)
        self._note_progress()

    def state(self) -> State:
        if self.player.due_ns is None:
            return "finished" if self.player.damage is None else "damaged"
        return "paused" if self.paused and self._clock.mode == "running" else "playing"

    def percent(self) -> int:
        """Of the file's bytes, which are read a little ahead."""
        opened = self.player.opened
        if self.state() == "finished":
            return 100
        return 0 if opened is None else min(99, 100 * opened.bytes_read() // max(1, opened.size))

    def set_pace(self, speed: Speed, paused: bool) -> None:
        self.speed, self.paused = speed, paused
        self._set_clock(self._hub.now_ns)

    def keep_up(self, is_tick: bool) -> int | None:
        """Play for a while. Returns the clock's time, or None if the replay is still behind it."""
        now_ns = self._clock.now_ns()
        if self.player.due_ns is None:
            return now_ns
        if self._clock.mode == "manual":
            self.play_to(now_ns)
            return now_ns
        is_unpaced = self.speed == "max" and not self.paused
        deadline_ns = time.monotonic_ns() + (TICK_SLICE_NS if is_tick else REQUEST_SLICE_NS)
        self._play(NEVER_NS if is_unpaced else now_ns, lambda: time.monotonic_ns() >= deadline_ns)
        has_ended = self.state() in ("finished", "damaged")
        if not (has_ended or is_unpaced or self._is_due(now_ns)):
            return now_ns
        if is_tick or has_ended:
            self._set_clock(self._hub.now_ns)
        return None

    def play_to(self, until_ns: int) -> None:
        """All that is due by then, however long it takes. The clock is there already."""
        if not self._is_due(until_ns):
            return
        acts = count(1)
        while self._is_due(until_ns):
            self._play(until_ns, lambda: next(acts) % _ACTS_IN_A_BATCH == 0)
            if self._is_due(until_ns):
                self._hub.flush()
        self._set_clock(until_ns)

    def _is_due(self, until_ns: int) -> bool:
        return self.player.due_ns is not None and self.player.due_ns <= until_ns

    def _play(self, until_ns: int, must_stop: Callable[[], bool]) -> None:
        """One instant at a time, since the live market would skip turns on its way to a far one."""
        player, real_ns, position = self.player, time.time_ns(), self.player.position
        while (due_ns := player.due_ns) is not None and due_ns <= until_ns:
            if not self._timeline.play(due_ns, real_ns, must_stop):
                break
        if player.position != position or player.due_ns is None:
            self._note_progress()

    def _set_clock(self, time_ns: int) -> None:
        """Once the file has ended, time passes as usual."""
        if self._clock.mode == "running":
            rate = 0 if self.paused else self.speed.rate() or 0
            self._clock.run_from(time_ns, REAL_RATE if self.player.due_ns is None else rate)

    def _note_progress(self) -> None:
        player = self.player
        self._kept.put(
            {
                "source": self._source,
                "position": player.position,
                "counts": asdict(player.actor.counts),
                "is_finished": self.state() == "finished",
            }
        )
        if player.damage is not None:
            self._warn("the history file is damaged", file=str(player.path), error=player.damage)
