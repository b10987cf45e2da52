import json
import os
import resource

import pytest

from exchange.server.preflight import check_resources
from exchange.settings.errors import InvalidValueError
from exchange.settings.load import load_config
from tests.support.process import finish, invoke, serving
from tests.support.raw_feeds import RawMold, split_blocks, whole_stream
from tests.support.raw_ouch import enter_order
from tests.support.venue import STANDARD, port

PRICE = 100_000


def writer(name="day.itch", port_name="writer"):
    return port(port_name, "itch", f'file = "{name}"')


def test_the_file_is_whole_after_each_batch(start_venue, keep, log_in, tmp_path):
    mold = port("mold", "mold", f'destination = "{keep(RawMold()).address}"\nfile = "mold.itch"')
    venue = start_venue(writer() + mold)
    client = log_in(venue)
    for number in range(3):
        stream = whole_stream(venue, keep)
        assert len(stream) == 5 + number
        for name in ("day.itch", "mold.itch"):
            assert split_blocks((tmp_path / name).read_bytes()) == stream
        client.enter(f"T{number}", "B", 100, PRICE)


def test_the_file_is_whole_at_a_shutdown_which_cancels_nothing(start_venue, log_in, tmp_path):
    venue = start_venue(writer() + port("brief", "ouch42", "cancel_on_disconnect = true"))
    log_in(venue, port="brief").enter("A", "B", 100, PRICE)
    venue.stop()
    messages = split_blocks((tmp_path / "day.itch").read_bytes())
    assert bytes(each[0] for each in messages) == b"SRHSSA"


def test_what_was_there_is_moved_aside_at_the_start_and_on_reset(
    start_venue, log_in, log, tmp_path
):
    def file_after_an_order():
        log_in(venue).enter("A", "B", 100, PRICE)
        # The report may leave ahead of the file's write. A later call cannot.
        venue.book()
        return (tmp_path / "day.itch").read_bytes()

    (tmp_path / "day.itch").write_text("yesterday")
    (tmp_path / "day.itch.1").write_text("the day before")
    venue = start_venue(writer())
    opening = (tmp_path / "day.itch").read_bytes()
    before_reset = file_after_an_order()
    venue.call("POST", "/v1/reset")
    assert {path.name: path.read_bytes() for path in tmp_path.glob("day.*")} == {
        "day.itch": opening,
        "day.itch.1": b"the day before",
        "day.itch.2": b"yesterday",
        "day.itch.3": before_reset,
    }
    assert [line["to"][-2:] for line in log.of("moved an existing file aside")] == [".2", ".3"]
    assert file_after_an_order() == before_reset != opening


def test_a_venue_that_cannot_listen_leaves_the_file_alone(start_venue, refusal, tmp_path):
    taken = start_venue(writer()).ports["writer"]
    assert "already in use" in refusal(writer().replace("127.0.0.1:0", taken))
    assert [path.name for path in tmp_path.glob("day.*")] == ["day.itch"]


def test_checking_touches_no_file(tmp_path):
    config = tmp_path / "venue.toml"
    config.write_text(STANDARD + writer() + writer("old.itch", "second"))
    (tmp_path / "old.itch").write_text("kept")
    assert invoke("check", config).status == 0
    check_resources(load_config(config))
    assert {path.name: path.read_text() for path in tmp_path.glob("*.itch*")} == {
        "old.itch": "kept"
    }
    config.write_text(STANDARD + writer("none/day.itch"))
    with pytest.raises(InvalidValueError, match="there is no folder"):
        check_resources(load_config(config))


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("none/day.itch", "there is no folder none"),
        ("folder", "it is a folder"),
        ("pipe", "it is not a regular file"),
        ("x" * 300, "File name too long"),
        ("link", "ports.first writes it too"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused(refusal, tmp_path, name, why):
    (tmp_path / "folder").mkdir()
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "link").symlink_to("first.itch")
    said = refusal(writer("first.itch", "first") + writer(name))
    assert said == f"ports.writer.file: cannot write {name}: {why}"
    assert not (tmp_path / "first.itch").exists()


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux's prlimit")
def test_a_full_disk_is_logged_and_the_file_catches_up(tmp_path, keep, log_in):
    def next_log(event):
        return next(line for line in map(json.loads, process.stderr) if event in line["event"])

    path = tmp_path / "day.itch"
    with serving(tmp_path, STANDARD + writer()) as (process, venue):
        opening = path.read_bytes()
        limits = resource.prlimit(process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (len(opening) + 10, limits[1]))
        client = log_in(venue)
        assert len(client.reports(*(enter_order(f"T{n}", "B", 100, PRICE) for n in range(9)))) == 9
        assert next_log("cannot write the ITCH file")["reason"] == "File too large"
        assert client.enter("S", "S", 100, PRICE)[-1]["type"] == "E"
        assert path.read_bytes() == opening
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, limits)
        next_log("has caught up")
        assert split_blocks(path.read_bytes()) == whole_stream(venue, keep)
        client.close()
        process.terminate()
        assert finish(process).status == 0
