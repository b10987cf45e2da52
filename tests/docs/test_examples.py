"""The manual's examples are run, so that they stay true."""

import os
import re
import shlex
import subprocess
import sys

import pytest

from exchange.settings.load import default_config_path, load_config
from exchange.testing.scenarios.load import load_runs
from exchange.testing.scenarios.play import play
from tests.docs.pages import PAGES, assert_prints, commands, examples, write_history_files
from tests.support.paths import ROOT, program

CONFIGS = examples("toml", "[venues")
SCENARIOS = examples("yaml", "steps:")
FIRST_PAGES = ("README.md", "quick-start.md")


@pytest.mark.parametrize("name", CONFIGS)
def test_a_configuration_loads(name, tmp_path):
    (tmp_path / "example.toml").write_text(CONFIGS[name])
    write_history_files(CONFIGS[name], tmp_path)
    assert load_config(tmp_path / "example.toml").venues


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_scenario_passes(name, tmp_path):
    (tmp_path / "example.yaml").write_text(SCENARIOS[name])
    assert {play(run) for run in load_runs([tmp_path / "example.yaml"])} == {None}


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda p: p.name)
def test_commands_print_what_the_page_shows(page, start_venue):
    """A newcomer takes a while over each, and the live market goes on meanwhile."""
    config = re.sub(r"127\.0\.0\.1:\d+", "127.0.0.1:0", default_config_path().read_text())
    venue = start_venue(config=config.replace('"running"', '"manual"'))
    environment = {**os.environ, "VENUESIM_CONTROL": venue.control, "no_proxy": "127.0.0.1"}
    for command, shown in commands(page):
        if page.name in FIRST_PAGES:
            venue.call("POST", "/v1/clock", {"advance": "40s"})
        name, *arguments = shlex.split(command.replace("127.0.0.1:8080", venue.control))
        start = [sys.executable, "-m", "exchange"] if name == "venuesim" else [program(name)]
        done = subprocess.run(
            [*start, *arguments],
            cwd=ROOT,
            env=environment,
            capture_output=True,
            text=True,
            timeout=60,
            check=False,
        )
        printed = done.stdout + done.stderr
        assert shown or done.returncode == 0, f"{command}\n{printed}"
        assert_prints(command, shown, printed)
