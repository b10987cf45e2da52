"""The load testing page and guide: their commands are run, briefly, and the tables are complete."""

import os
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from benchmarks import namespace, ordermatch
from exchange.cli.app import app
from exchange.cli.load_flags import SAMPLE_PORTS
from exchange.load.summary import Summary
from tests.docs.guides import make_files
from tests.docs.pages import GUIDES, blocks
from tests.load.servers import proxy
from tests.support.paths import ROOT, program
from tests.support.process import PATIENCE_SECONDS, default_config_on_free_ports, invoke

PAGE = (ROOT / "docs" / "load-testing.md").read_text()
SCRIPTS = blocks(ROOT / "docs" / "load-testing.md", "sh")
GUIDE = GUIDES / "load-test-a-gateway.md"
GATEWAY = "127.0.0.1:7001"
# Of a flag that is given twice, the last counts. A busy machine must not fail a bound.
BRIEFLY = "--duration 100ms --warmup 0s --timeout 20s --max-p50 20s --max-p99 20s"


def loads(scripts):
    return [each.replace("\\\n", " ") for each in scripts if each.startswith("venuesim load")]


COMMANDS = loads(SCRIPTS)


def run(command, venue):
    """With the venue's own ports for the page's, and a proxy for the gateway."""
    words = shlex.split(re.sub(r"--search-to \d+", "--search-to 2000", command))[2:]
    protocol = words[words.index("--protocol") + 1] if "--protocol" in words else "fix42"
    name = {"fix42": "fix", "ouch42": "ouch"}[protocol]
    direct = f"127.0.0.1:{SAMPLE_PORTS[protocol]}"
    shown = direct if words[0].startswith("--") else words.pop(0)
    with proxy(venue.address(name)) as gateway:
        target = {direct: venue.ports[name], GATEWAY: gateway}[shown]
        return invoke("load", target, *words, *BRIEFLY.split())


def labels(report):
    """The table's heading, and the first word of each line under it."""
    _, _, heading, *rest = report.splitlines()
    return heading, [line.split()[0] for line in rest if line and not line.startswith("Sent as")]


@pytest.mark.parametrize("number", range(len(COMMANDS)))
def test_a_command_passes_and_prints_what_the_page_shows(
    number, start_venue, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    status, out, err = run(COMMANDS[number], start_venue(config=default_config_on_free_ports()))
    assert status == 0, err
    files = re.findall(r"--(?:json|html) (\S+)", COMMANDS[number])
    assert [name for name in files if not Path(name).is_file()] == []
    if number == 0:
        assert labels(out) == labels(PAGE.split("```text\n")[1].split("```")[0])


def test_the_guide_measures_and_compares(start_venue, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    venue = start_venue(config=default_config_on_free_ports())
    for command in loads(blocks(GUIDE, "sh")):
        status, out, err = run(command, venue)
        assert (status, out.splitlines()[-1]) == (0, "PASS"), err
    assert Path("gateway.html").is_file()
    make_files(GUIDE.name, tmp_path)
    runpy.run_path("compare.py")
    assert re.search(r"p50: \d+ us alone, \d+ us through it\np99: ", capsys.readouterr().out)


def test_the_ordermatch_script_passes(tmp_path):
    if reason := ordermatch.why_unavailable():
        pytest.skip(reason)
    if (launcher := namespace.launcher()) is None:
        pytest.skip("needs `unshare -n`")
    program("ss")
    [script] = [each for each in SCRIPTS if not each.startswith("venuesim load")]
    script = script.replace("unshare -rn", shlex.join(launcher))
    done = subprocess.run(
        ["sh", "-ec", re.sub(r"'\n\Z", f" {BRIEFLY}'", script)],
        cwd=tmp_path,
        env=os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    assert "Sent 100 of 100 requests" in done.stdout


def first_cells():
    return " ".join(re.findall(r"^\| (.*?) \|", PAGE, re.MULTILINE))


def test_the_tables_have_every_flag_and_no_other():
    parameters = typer.main.get_command(app).commands["load"].params
    flags = {name for each in parameters for name in each.opts if name.startswith("--")}
    assert set(re.findall(r"`(--[a-z0-9-]+)", first_cells())) == flags


def test_the_tables_have_every_json_key():
    assert [key for key in Summary.__struct_fields__ if f"`{key}`" not in first_cells()] == []
