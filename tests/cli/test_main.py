import re
import socket
import sys
from importlib import metadata

import pytest
import typer

from exchange.cli.app import app
from tests.support.process import finish, invoke, spawn

INTERRUPTED_WHILE_IMPORTING = """
import signal, sys
from exchange.cli.main import main

sys.addaudithook(
    lambda event, args: event == "import" and args[0] == "aiohttp" and signal.raise_signal(2)
)
main()
"""


def test_the_version_names_the_build():
    with spawn("--version") as process:
        status, out, err = finish(process)
    version = re.escape(metadata.version("venuesim"))
    assert (status, err) == (0, "")
    assert re.fullmatch(rf"venuesim {version} \((pure|compiled)\)\n", out)


def test_ctrl_c_during_start_up_shows_no_traceback():
    with spawn("--version", command=(sys.executable, "-c", INTERRUPTED_WHILE_IMPORTING)) as process:
        assert finish(process) == (130, "", "")


def test_every_command_has_help_and_another_is_refused_by_name():
    commands = typer.main.get_command(app).commands
    assert {name for name in commands if invoke(name, "--help").status != 0} == set()
    status, out, err = invoke("lode")
    assert (status, out, "'lode'" in err) == (2, "", True)


@pytest.mark.parametrize("line", ["explain A", "watch ACME", "order buy 1 ACME 1"])
def test_a_venue_that_is_not_running_exits_1(line):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        assert invoke(*line.split(), "--control", address) == (
            1,
            "",
            f"error: cannot reach the control API at {address}: Connection refused; "
            "is `venuesim serve` running?\n",
        )


def test_the_address_of_another_kind_of_port_exits_1(venue):
    address = venue.ports["json"]
    message = f"error: what answers at {address} is not the control API\n"
    assert invoke("explain", "A", "--control", address) == (1, "", message)


def test_the_control_address_may_be_a_url_or_come_from_the_environment(sample, monkeypatch):
    monkeypatch.setenv("VENUESIM_CONTROL", f"http://{sample.control}/")
    assert invoke("explain", "seed-ACME-1").status == 0


def test_a_control_address_without_a_port_exits_2():
    message = "error: --control: 'venue' is not an address such as 127.0.0.1:15000\n"
    assert invoke("explain", "A", "--control", "venue") == (2, "", message)
