"""The `venuesim` command: in this process where that will do, and as a process of its own."""

import io
import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

import pytest

from exchange.cli.app import dispatch
from exchange.server.collector import Collector
from exchange.settings.load import default_config_path
from tests.support.paths import ROOT
from tests.support.venue import Venue

COMMAND = (sys.executable, "-m", "exchange")
PATIENCE_SECONDS = 60

_CHANGES_OUTPUT = ("VENUESIM_", "FORCE_COLOR", "NO_COLOR", "TTY_", "COLUMNS", "LINES")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def invoke(*arguments):
    """Runs the command in this process."""
    out, err = io.StringIO(), io.StringIO()
    with (
        # It would go on freezing this process's objects, which hides them from later tests.
        patch.object(Collector, "install"),
        redirect_stdout(out),
        redirect_stderr(err),
        pytest.raises(SystemExit) as exited,
    ):
        dispatch([str(each) for each in arguments])
    return Outcome(exited.value.code, out.getvalue(), err.getvalue())


def default_config_on_free_ports(clock="manual"):
    text = re.sub(r"127\.0\.0\.1:[0-9]+", "127.0.0.1:0", default_config_path().read_text())
    return text.replace('mode = "running"', f'mode = "{clock}"')


@contextmanager
def spawn(*arguments, command=COMMAND, env=None, **streams):
    """A process that is killed, if it still runs, when the block ends."""
    # A shell's background job ignores SIGINT, and would pass that on.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(_CHANGES_OUTPUT)}
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [*command, *map(str, arguments)],
        cwd=ROOT,
        env=inherited | {"TERM": "xterm"} | (env or {}),
        encoding="utf-8",
        **pipes | streams,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def finish(process):
    out, err = process.communicate(timeout=PATIENCE_SECONDS)
    return Outcome(process.returncode, out, err)


@contextmanager
def serving(folder, config, *arguments, **options):
    """`venuesim serve`, once it is ready: the process, and the venue that it runs."""
    config_file, ready_file = folder / "served.toml", folder / "ready.json"
    config_file.write_text(config)
    flags = ("--config", config_file, "--ready-file", ready_file, *arguments)
    with spawn("serve", *flags, **options) as process:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not ready_file.exists():
            assert process.poll() is None, finish(process)
            assert time.monotonic() < deadline, "no ready file appeared"
            time.sleep(0.01)
        yield process, Venue(**json.loads(ready_file.read_text()))
