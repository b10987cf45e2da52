"""Torn and damaged files, a full disk, a second process, a changed config and a failing core."""

import os
import resource
import shutil
import signal

import pytest

from exchange.hub.failures import CoreFailedError, StorageFailedError
from exchange.journal.folder import Folder, batches
from exchange.journal.frames import DamageError, Records, frame
from exchange.journal.journal import Journal
from exchange.rows.reader import RowReader
from exchange.settings.errors import InputError
from exchange.settings.load import load_config
from exchange.simulator import Simulator
from tests.journal.days import poison_the_core
from tests.support.process import finish, invoke, serving
from tests.support.raw_fix import RawFix, order_fields
from tests.support.raw_ouch import RawOuch, enter_order, read_report
from tests.support.venue import STANDARD, port

TEN = 100_000


def enter(keep, venue, *tokens, login="USER"):
    client = keep(RawOuch(venue.address("ouch")))
    client.log_in(login, sequence=0)
    for token in tokens:
        client.send(enter_order(token, "B", 100, TEN))
        assert read_report(client.message())["type"] == "A"
    return client


def offsets(path):
    return [offset for offset, _ in Records(path, path.name.partition("-")[0])]


def flipped(data, offset):
    return data[:offset] + bytes([data[offset] ^ 0x10]) + data[offset + 1 :]


@pytest.fixture
def crashed(kept, keep):
    """The journal file, whose last record has order B."""
    enter(keep, kept.start(), "A", "B")
    kept.crash()
    return kept.folder / "journal-000001"


@pytest.mark.parametrize(
    "tear",
    [
        lambda data, last: data[:-1],
        lambda data, last: data[: last + 7],
        lambda data, last: data[:last] + bytes(len(data) - last),
        lambda data, last: data[: last + 30] + bytes(len(data) - last - 30),
    ],
    ids=["short payload", "short head", "zeroed", "half zeroed"],
)
def test_a_torn_last_record_is_dropped_with_a_warning(kept, keep, crashed, tear):
    last = offsets(crashed)[-1]
    crashed.write_bytes(tear(crashed.read_bytes(), last))

    venue = kept.start()

    [(event, details)] = kept.warnings
    assert (event, details["file"], details["offset"]) == (
        "a torn last record was dropped",
        str(crashed),
        last,
    )
    assert venue.queue() == ["A"]
    enter(keep, venue, "B")
    kept.crash()
    assert kept.start().queue() == ["A", "B"]
    assert len(kept.warnings) == 1


def test_client_text_that_looks_like_a_record_does_not_turn_a_tear_into_damage(crashed, kept):
    torn = frame([frame(["a good record"]), "and more"])[:-3]
    crashed.write_bytes(crashed.read_bytes() + torn)
    assert kept.start().queue() == ["A", "B"]


def test_any_flipped_bit_before_the_last_record_is_found_at_its_record(crashed):
    data, starts = crashed.read_bytes(), [0, *offsets(crashed)]
    for offset in range(0, starts[-1], 3):
        crashed.write_bytes(flipped(data, offset))
        start = max(each for each in starts if each <= offset)
        with pytest.raises(InputError, match=f"journal-000001 .* at offset {start}[:,]"):
            Folder(crashed.parent)


@pytest.fixture
def stopped(kept, keep):
    """A folder with a file of each kind, and a journal file that recovery has no need of."""
    kept.journal_settings = "snapshot_bytes = 200_000"
    venue = kept.start()
    enter(keep, venue, "A").log_out()
    client = keep(RawFix(venue.address("fix")))
    client.log_on()
    client.ask("1", f"112={'x' * 70_000}")
    client.log_out()
    kept.stop()
    assert sorted(kept.files()) == [
        "journal-000001",
        "journal-000002",
        "messages",
        "snapshot-000002",
    ]


@pytest.mark.usefixtures("stopped")
@pytest.mark.parametrize(
    "name", ["journal-000001", "journal-000002", "snapshot-000002", "messages"]
)
def test_damage_stops_the_start_and_changes_nothing(kept, name):
    path = kept.folder / name
    data = path.read_bytes()
    path.write_bytes(flipped(data, len(data) // 2))
    before = kept.files()

    outcome = invoke("serve", "--config", kept.config_file, "--data-dir", kept.folder)

    assert outcome.status == 2
    assert outcome.err.startswith(f"error: {path} is damaged at offset ")
    assert kept.files() == before


@pytest.mark.usefixtures("stopped")
@pytest.mark.parametrize("name", ["journal-000001", "snapshot-000002", "messages"])
def test_a_file_that_has_lost_whole_records_is_damaged(kept, name):
    path = kept.folder / name
    path.write_bytes(path.read_bytes()[: offsets(path)[-1]])
    with pytest.raises(DamageError, match=name):
        kept.start()


@pytest.mark.usefixtures("stopped")
@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (["journal-000002"], "journal-000002 is missing"),
        (["journal-000001", "journal-000002"], "journal-000001 is missing"),
        (["messages"], "messages cannot be read"),
        (["journal-000001", "snapshot-000002"], "journal-000001 is missing, and no snapshot"),
    ],
)
def test_a_missing_file_is_named(kept, names, cause):
    for name in names:
        (kept.folder / name).unlink()
    with pytest.raises(InputError, match=cause):
        kept.start()


@pytest.mark.usefixtures("stopped")
@pytest.mark.parametrize("names", [["journal-000001"], ["snapshot-000002", "messages"]])
def test_either_the_old_journal_or_the_snapshot_can_go(kept, names):
    for name in names:
        (kept.folder / name).unlink()
    assert kept.start().queue() == ["A"]


def test_a_later_format_is_refused(kept, crashed):
    crashed.write_bytes(crashed.read_bytes().replace(b"journal 1\n", b"journal 2\n", 1))
    with pytest.raises(InputError, match=r"has format version 2.*upgrade venuesim"):
        kept.start()


def test_somebody_elses_file_is_not_overwritten(kept):
    kept.folder.mkdir()
    (kept.folder / "messages").write_text("Dear diary")
    with pytest.raises(InputError, match="messages is not venuesim's"):
        kept.start()
    assert kept.files() == {"messages": b"Dear diary"}


def test_a_file_is_no_data_folder(kept):
    kept.folder.write_text("")
    with pytest.raises(InputError, match="as a data folder: it is not a folder"):
        kept.start()


def test_a_second_process_cannot_open_the_folder(kept, tmp_path):
    with serving(tmp_path, STANDARD, "--data-dir", kept.folder) as (process, _):
        with pytest.raises(InputError, match="is in use by another venuesim process"):
            kept.start()
        process.kill()
        process.wait()
        assert kept.start().queue() == []


@pytest.mark.parametrize(
    ("old", "new", "difference"),
    [
        (
            'rulebook = "nasdaq"',
            'rulebook = "bx"',
            "venues.nasdaq: rulebook was nasdaq, and is now bx",
        ),
        ('"ACME"', '"BOLT"', "instrument ACME is gone"),
        (
            '"ACME"',
            '"ACME"\ntick_pilot = 3',
            "instrument ACME: tick_pilot was not set, and is now 3",
        ),
        ('"ouch42"', '"ouch50"', "ports.ouch: protocol was ouch42, and is now ouch50"),
        ("ports.fix]", "ports.other]", "ports.fix is gone"),
        ('"fix42"', '"fix42"\ndrop_copy = {}', "ports.fix is now a drop copy"),
        ('protocol = "itch"', 'protocol = "json"', "venues.nasdaq had an ITCH stream"),
    ],
)
def test_a_config_that_does_not_fit_is_refused_with_the_difference(kept, old, new, difference):
    kept.start()
    kept.crash()
    before = kept.files()
    with pytest.raises(InputError, match=f"does not fit what .* holds:\n  {difference}"):
        kept.start(config=STANDARD.replace(old, new))
    assert kept.files() == before


def test_recovery_runs_no_rule(kept, crashed):
    """Under these settings the stored orders would have been rejected."""
    venue = kept.start(config=STANDARD.replace('"ouch42"', '"ouch42"\nmax_order_qty = 1'))
    assert venue.queue() == ["A", "B"]
    assert crashed.exists()


def test_no_password_is_stored(kept, keep):
    logins = 'logins = [{username = "FIRM", password = "Sesame1"}]'
    kept.journal_settings = "snapshot_bytes = 1024"
    venue = kept.start(port("f", "fix44", logins) + port("o", "ouch42", logins))
    for password in ("Sesame2", "Sesame1"):
        client = keep(RawFix(venue.address("f"), version="4.4"))
        assert client.log_on(f"554={password}")[35] == ("A" if password == "Sesame1" else "5")
    keep(RawOuch(venue.address("o"))).log_in("FIRM", "Sesame1")
    kept.stop()
    stored = b"".join(kept.files().values()).upper()
    assert b"FIRM" in stored
    assert b"SESAME" not in stored


def test_a_full_disk_stops_the_venue_before_it_acknowledges(kept, keep, tmp_path):
    def fill_at_20_kilobytes():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)

    options = {"preexec_fn": fill_at_20_kilobytes, "env": {"PYTHONDONTWRITEBYTECODE": "1"}}
    with serving(tmp_path, STANDARD, "--data-dir", kept.folder, **options) as (process, venue):
        client, acknowledged = enter(keep, venue), []
        for number in range(200):
            client.send(enter_order(str(number), "B", 100, TEN))
            try:
                if not client.packet():
                    break
            except ConnectionError:
                break
            acknowledged.append(str(number))
        outcome = finish(process)

    assert outcome.status == 74
    assert f"error: the venue stopped: cannot write {kept.folder}/journal-000001" in outcome.err
    assert "Traceback" not in outcome.err
    assert 10 < len(acknowledged) < 200
    assert kept.start().queue() == acknowledged


def test_a_failure_of_the_core_is_told_to_nobody_and_kept_for_replay(kept, keep, monkeypatch):
    poison_the_core(monkeypatch)
    venue = kept.start()
    enter(keep, venue, "A")
    client = keep(RawFix(venue.address("fix")))
    client.log_on()
    orders = [client.frame("D", order_fields(name, 2, 50, "10.00")) for name in ("B", "poison")]
    client.socket.sendall(b"".join(orders))

    assert client.read() is None
    with pytest.raises(CoreFailedError, match=r"half done.*'Enter'.*'client_id': 'poison'"):
        kept.stop()
    kept.journal.release()

    *_, failed = batches(Folder(kept.folder).segments[0], RowReader())
    assert failed.failure == "ZeroDivisionError('half done')"
    assert [step.command.terms.client_id for step in failed.steps] == ["B", "poison"]
    assert kept.start().story("A")["filled"] == 0


@pytest.mark.parametrize("fsync", [False, True])
def test_with_fsync_a_batch_is_on_the_disk_before_its_reply(kept, keep, monkeypatch, fsync):
    kept.journal_settings = f"fsync = {str(fsync).lower()}"
    client, synced = enter(keep, kept.start()), []
    journal = kept.folder / "journal-000001"
    monkeypatch.setattr("os.fsync", lambda _: synced.append(b"Durable" in journal.read_bytes()))
    client.send(enter_order("Durable", "B", 100, TEN))
    client.message()
    assert any(synced) == fsync


def test_a_clock_that_is_years_from_the_stored_day_is_damage(kept, crashed):
    crashed.write_bytes(crashed.read_bytes() + frame([2**63, [], [], None]))
    with pytest.raises(DamageError, match="the clock is far from the day of nasdaq"):
        kept.start()


def test_with_fsync_what_a_crash_left_in_the_cache_is_synced_first(kept, crashed, monkeypatch):
    synced = []
    monkeypatch.setattr("os.fsync", lambda descriptor: synced.append(os.fstat(descriptor).st_ino))
    kept.journal_settings = "fsync = true"
    kept.start()
    assert synced[:1] == [crashed.stat().st_ino]


def test_a_wall_clock_cannot_go_on_from_the_future(kept):
    kept.start(config=STANDARD.replace('"manual"', '"manual"\nstart = "2098-01-06 10:00:00"'))
    kept.stop()
    before = kept.files()
    with pytest.raises(InputError, match="is in the future, at 2098-01-06T10:00:00; use"):
        kept.start(config=STANDARD.replace('"manual"', '"wall"'))
    assert kept.files() == before


def test_a_wall_clock_goes_on_from_its_own_time(kept):
    before = kept.start(config=STANDARD.replace('"manual"', '"wall"')).call("GET", "/v1/clock")
    kept.stop()
    assert kept.start().call("GET", "/v1/clock")["time"] >= before["time"]


@pytest.mark.parametrize("is_replaced", [False, True])
@pytest.mark.parametrize("notice", [Journal.tick, Journal.close])
def test_a_folder_that_is_deleted_under_the_venue_stops_it(kept, is_replaced, notice):
    kept.config_file.write_text(STANDARD)
    config = load_config(kept.config_file)
    journal = Journal(kept.folder, config, print)
    Simulator(config, journal).tick()
    shutil.rmtree(kept.folder)
    if is_replaced:
        kept.start()
    with pytest.raises(StorageFailedError, match="journal-000001 is no longer there"):
        notice(journal)
    journal.release()
