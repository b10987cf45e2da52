"""`venuesim replay`."""

import os
import traceback
from pathlib import Path
from typing import Annotated

import typer

from exchange.cli.exit_statuses import FAILED
from exchange.cli.progress import FolderArgument, reading_with_progress
from exchange.cli.replay_text import difference_lines, retrial_lines
from exchange.cli.what_if_text import what_if_lines
from exchange.journal.replay import Difference, Replay
from exchange.journal.stored_config import misfits_text
from exchange.journal.what_if import WhatIf, misfits_of
from exchange.settings.errors import InputError
from exchange.settings.load import load_config
from exchange.testing.story_text import printable


def replay(
    folder: FolderArgument,
    config: Annotated[
        Path | None, typer.Option(help="Show what this configuration would have done instead.")
    ] = None,
) -> None:
    """Run a data folder's commands again, and report the first event that differs."""
    if config is None:
        _verify(folder)
    else:
        _compare(folder, config)


def _verify(folder: Path) -> None:
    with reading_with_progress(folder, "Replaying") as reading:
        run = Replay(reading)
        findings = list(run.findings())
    counts = f"markets: {run.markets}, commands: {run.commands}, events: {run.events}"
    for finding in findings:
        error = finding.now if isinstance(finding, Difference) else finding.error
        if isinstance(error, Exception) and os.environ.get("VENUESIM_DEBUG"):
            traceback.print_exception(error)
        if isinstance(finding, Difference):
            _print([*difference_lines(finding), f"All agree before that ({counts})."])
            raise typer.Exit(FAILED)
        _print(retrial_lines(finding))
    _print([f"All events agree ({counts})."])


def _compare(folder: Path, path: Path) -> None:
    other = load_config(path)
    lines: list[str] = []
    with reading_with_progress(folder, "Replaying") as reading:
        if found := misfits_of(reading, other):
            raise InputError(f"{path} does not fit what {folder} holds:{misfits_text(found)}")
        for market in reading.markets():
            run = WhatIf(market, other)
            run.run()
            lines += [*what_if_lines(run), ""]
    _print(lines[:-1])


def _print(lines: list[str]) -> None:
    for line in lines:
        typer.echo(printable(line))
