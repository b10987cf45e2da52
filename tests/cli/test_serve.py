import json
import signal
import socket
import sys
from datetime import UTC, datetime

import pytest
import simplefix

from tests.cli.terminal import Terminal
from tests.support.market import at
from tests.support.process import (
    COMMAND,
    default_config_on_free_ports,
    finish,
    invoke,
    serving,
    spawn,
)
from tests.support.venue import STANDARD, port

SOUP_LOGIN = b"\x00\x2fL" + b"USER".ljust(26) + b"0".rjust(20)
SOUP_END_OF_SESSION = b"\x00\x01Z"

# A sale of a symbol that the engine does not have is a command that it cannot apply.
WITH_A_FAULT_IN_THE_CORE = """
from exchange.cli.main import main
from exchange.control import instrument_routes as routes
from exchange.core.commands import ReportSale

routes.ReportSale = lambda time, symbol, price, size: ReportSale(time, "LOST", price, size)
main()
"""


def fix_logon():
    logon = simplefix.FixMessage()
    for tag, value in {8: "FIX.4.2", 35: "A", 34: 1, 49: "FIRM", 56: "INET"}.items():
        logon.append_pair(tag, value)
    logon.append_utc_timestamp(52, datetime.now(UTC))
    logon.append_pair(98, 0)
    logon.append_pair(108, 30)
    return logon.encode()


def logged_in(address, login):
    """The stream from the venue, once the first byte of its answer has come."""
    with socket.create_connection(address, timeout=30) as connection:
        connection.sendall(login)
        stream = connection.makefile("rb")
    stream.peek(1)
    return stream


def test_it_prints_its_ports_and_logs_json_when_piped(tmp_path):
    with serving(tmp_path, default_config_on_free_ports()) as (process, venue):
        assert venue.call("GET", "/health")["status"] == "ok"
        process.terminate()
        status, out, err = finish(process)
    at = venue.ports
    assert status == 0
    assert [" ".join(line.split()) for line in out.splitlines() if line.strip(" ─-+|")] == [
        "Port Protocol Venue Address CompID Notes",
        f"control http {venue.control}",
        f"fix fix42 nasdaq {at['fix']} INET",
        f"fix-strict fix42 nasdaq {at['fix-strict']} INET",
        f"ouch ouch42 nasdaq {at['ouch']}",
        f"ouch-strict ouch42 nasdaq {at['ouch-strict']}",
        f"itch itch nasdaq {at['itch']}",
        f"json json all {at['json']}",
        f"bx-fix fix42 bx {at['bx-fix']} NQBX",
        f"bx-ouch ouch42 bx {at['bx-ouch']}",
        f"bx-itch itch bx {at['bx-itch']}",
        f"bzx-fix fix42 bzx-options {at['bzx-fix']} BATS",
        f"american-fix fix42 american-options {at['american-fix']} AMXO",
        f"fix44 fix44 nasdaq {at['fix44']} INET",
        f"fix50sp2 fix50sp2 nasdaq {at['fix50sp2']} INET",
        f"ouch50 ouch50 nasdaq {at['ouch50']}",
        f"glimpse glimpse nasdaq {at['glimpse']}",
        f"drop fix42 nasdaq {at['drop']} INET drop copy",
        "Symbols: ACME, BOLT, PENY, ZVZZT, NIKL, LULD",
        "Option series: 12, such as ACME170721C00010000",
        "Clock: 2017-06-12 10:00:00 New York, manual (phase: market)",
        f"Dashboard: http://{venue.control}/",
    ]
    logs = [json.loads(line) for line in err.splitlines()]
    assert [(log["level"], log["event"]) for log in logs] == [
        ("info", "ready"),
        ("info", "stopping"),
    ]
    assert [path.name for path in tmp_path.iterdir()] == ["served.toml"]


def test_logs_are_readable_on_a_terminal(tmp_path):
    with Terminal() as terminal, serving(tmp_path, STANDARD, stderr=terminal.device) as (_, venue):
        shown = terminal.wait_for("build=")
    assert f"[info ] ready control='{venue.control}'" in shown


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_every_session_properly(tmp_path, stop):
    with (
        serving(tmp_path, STANDARD) as (process, venue),
        logged_in(venue.address("fix"), fix_logon()) as fix,
        logged_in(venue.address("ouch"), SOUP_LOGIN) as ouch,
        logged_in(venue.address("itch"), SOUP_LOGIN) as itch,
    ):
        process.send_signal(stop)
        assert ouch.read().endswith(SOUP_END_OF_SESSION)
        assert itch.read().endswith(SOUP_END_OF_SESSION)
        parser = simplefix.FixParser()
        parser.append_buffer(fix.read())
        assert [(each.get(35), each.get(58)) for each in iter(parser.get_message, None)] == [
            (b"A", None),
            (b"5", b"The venue is shutting down"),
        ]
        assert finish(process).status == 0


def test_a_start_outside_system_hours_says_why_the_book_is_empty(tmp_path):
    sunday = default_config_on_free_ports().replace("2017-06-12", "2017-06-11")
    with serving(tmp_path, sunday, "--log-level", "warning") as (process, _):
        process.terminate()
        closed, *logs = [json.loads(line) for line in finish(process).err.splitlines()]
    assert closed["event"] == "market closed"
    assert logs[0]["client_id"] == "seed-ACME-1"
    assert {log["event"] for log in logs} == {"configured order rejected"}
    assert {log["reason"] for log in logs} == {"The market is closed: 2017-06-11 is a Sunday."}


def test_it_serves_with_its_standard_streams_closed(tmp_path):
    closed = ("sh", "-c", 'exec "$@" <&- >&- 2>&-', "sh", *COMMAND)
    with serving(tmp_path, STANDARD, command=closed) as (process, venue):
        assert venue.call("GET", "/health")["status"] == "ok"
        process.terminate()
        assert finish(process).status == 0


def test_a_port_in_use_exits_2(tmp_path):
    config, ready_file = tmp_path / "venue.toml", tmp_path / "ready.json"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        config.write_text(STANDARD + port("late", "fix42").replace("127.0.0.1:0", address))
        with spawn("serve", "--config", config, "--ready-file", ready_file) as process:
            assert finish(process) == (
                2,
                "",
                f"error: {config}: ports.late.listen: {address} is already in use; "
                "stop what has it, or use port 0 for a free one\n",
            )
    assert not ready_file.exists()


def test_a_ready_file_that_cannot_be_written_exits_2(tmp_path):
    config, ready_file = tmp_path / "venue.toml", tmp_path / "absent" / "ready.json"
    config.write_text(STANDARD)
    with spawn("serve", "--config", config, "--ready-file", ready_file) as process:
        status, _, err = finish(process)
    assert status == 2
    assert err == f"error: --ready-file: cannot write {ready_file}: No such file or directory\n"


def test_a_bad_configuration_exits_2(tmp_path):
    config = tmp_path / "venue.toml"
    config.write_text(STANDARD.replace("manual", "manaul"))
    message = f"error: {config}: clock.mode: unknown value 'manaul'; did you mean 'manual'?\n"
    assert invoke("serve", "--config", config) == (2, "", message)


def test_a_failure_in_the_core_stops_the_venue(tmp_path):
    faulty = (sys.executable, "-c", WITH_A_FAULT_IN_THE_CORE)
    with serving(tmp_path, STANDARD, command=faulty) as (process, venue):
        reply = venue.request("POST", "/v1/instruments/ACME/trades", {"price": "10.00"})
        status, _, err = finish(process)
    command = {"type": "ReportSale", "price": 1_000_000, "size": 100, "symbol": "LOST"}
    cause = f"KeyError('LOST'), from the command {command | {'time_ns': at('10:00:00')}}"
    assert reply == (500, {"error": f"internal error: {cause}"})
    assert status == 70
    *logs, last = err.splitlines()
    assert [json.loads(line)["level"] for line in logs] == ["info", "critical", "info"]
    assert last == (
        f"error: the core failed, so the venue stopped: {cause}; VENUESIM_DEBUG=1 shows where"
    )
