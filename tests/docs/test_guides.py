"""Each guide works when it is followed. test_load_testing.py has the one on load."""

import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack

import yaml

from tests.docs.guides import follow, make_files
from tests.docs.pages import GUIDES, assert_prints, blocks
from tests.packaging.commands import environment, output_of
from tests.support.paths import ROOT, program
from tests.support.process import (
    PATIENCE_SECONDS,
    default_config_on_free_ports,
    invoke,
    serving,
)


def run_module(module, arguments, folder, source):
    # Other plugins take seconds to load.
    own = {"PYTHONPATH": str(source), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    return subprocess.run(
        [sys.executable, "-P", "-m", module, *arguments],
        cwd=folder,
        env=environment() | own | {"COLUMNS": "200"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=PATIENCE_SECONDS,
        check=False,
    )


def test_the_clients_bug_is_found_and_then_fixed(tmp_path):
    statuses = []
    for command, shown in follow("test-a-client.md", tmp_path):
        name, *arguments = shlex.split(command)
        done = run_module(name, arguments, tmp_path, ROOT)
        assert_prints(command, shown, done.stdout)
        statuses.append(done.returncode)
    assert statuses == [1, 0]


def test_the_ci_job_is_valid_and_its_tests_pass(tmp_path, start_venue):
    (tmp_path / "vendor").mkdir()
    (tmp_path / "vendor/venuesim").symlink_to(ROOT)
    make_files("test-a-client.md", tmp_path / "tests")
    [copying] = [each for each in blocks(GUIDES / "run-in-ci.md", "sh") if "\ncp " in each]
    output_of("sh", "-ec", copying, cwd=tmp_path)
    make_files("run-in-ci.md", tmp_path)

    workflow = yaml.safe_load((tmp_path / ".github/workflows/venuesim.yml").read_text())
    compose = (program("docker-compose"), "--file", workflow["env"]["COMPOSE_FILE"], "config")
    tests = yaml.safe_load(output_of(*compose, cwd=tmp_path))["services"]["tests"]
    assert "venuesim report" not in str(workflow)
    assert str(tmp_path / "tests") in str(tests["volumes"])

    venue = start_venue(config=default_config_on_free_ports())
    name, *arguments = [
        each.replace("venuesim:8080", venue.control) for each in tests["entrypoint"]
    ]
    done = run_module(name, arguments, tmp_path / "tests", ROOT)
    assert " 3 passed in " in done.stdout, done.stdout
    assert venue.call("GET", "/v1/orders") != [], "the tests used another venue"


def test_the_new_rule_and_venue_work_in_a_copy_of_the_source(tmp_path):
    for folder in ("exchange", "protocols", "config"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    verbs = []
    with ExitStack() as stack:
        for command, shown in follow("add-a-rule.md", tmp_path):
            _, verb, *arguments = shlex.split(command)
            verbs.append(verb)
            if verb == "serve":
                config = re.sub(r":\d+", ":0", (tmp_path / arguments[1]).read_text())
                copy = {
                    "command": (sys.executable, "-P", "-m", "exchange"),
                    "env": {"PYTHONPATH": str(tmp_path)},
                }
                _, venue = stack.enter_context(serving(tmp_path, config, **copy))
            elif verb == "order":
                printed = invoke(verb, *arguments, "--control", venue.control).out
                assert_prints(command, shown, printed)
            else:
                done = run_module("exchange", [verb, *arguments], tmp_path, tmp_path)
                assert_prints(command, shown, done.stdout)
    assert verbs == ["run", "serve", "order"]
