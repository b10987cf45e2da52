"""Runs a plan of `venuesim load`, and writes its results."""

import os
import sys
from pathlib import Path

import msgspec

from exchange.cli.exit_statuses import FAILED, INTERRUPTED
from exchange.load.html_report import report_html
from exchange.load.plan import Plan, Thresholds
from exchange.load.progress import Progress
from exchange.load.run import run
from exchange.load.search import search
from exchange.load.text import report_text, trial_text
from exchange.load.verdict import judge
from exchange.settings.errors import InputError

_STANDARD_OUTPUT = Path("-")


def run_and_report(
    plan: Plan,
    thresholds: Thresholds,
    search_to: float | None,
    json: Path | None,
    html: Path | None,
    quiet: bool,
) -> int:
    """Gives the exit status."""
    json_is_printed = json == _STANDARD_OUTPUT
    # Before the run, which may be long.
    if json is not None and not json_is_printed:
        _check_writable("--json", json)
    if html is not None:
        _check_writable("--html", html)
    if json is not None and html is not None and json.resolve() == html.resolve():
        raise InputError("--json and --html name the same file")

    def show(line: str) -> None:
        if not quiet:
            print(line, file=sys.stderr, flush=True)

    if search_to is None:
        summary = judge(run(plan, None if quiet else Progress(show)), thresholds)
    else:
        summary = search(plan, thresholds, search_to, run, lambda trial: show(trial_text(trial)))

    if summary.counts["sent"]:
        print(report_text(summary), file=sys.stderr if json_is_printed else sys.stdout, flush=True)
    for failure in summary.failures:
        print(f"error: {failure}", file=sys.stderr)
    if json is not None:
        text = msgspec.json.format(msgspec.json.encode(summary)).decode() + "\n"
        if json_is_printed:
            sys.stdout.write(text)
        else:
            _write("--json", json, text)
    if html is not None:
        _write("--html", html, report_html(summary))
    if summary.interrupted:
        return INTERRUPTED
    return 0 if summary.passed else FAILED


def _check_writable(flag: str, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_dir():
            raise InputError(f"{flag}: {path} is a folder")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"{flag}: cannot write {path}: Permission denied")
    except OSError as error:
        raise InputError(f"{flag}: cannot write {path}: {error.strerror}") from None


def _write(flag: str, path: Path, text: str) -> None:
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{flag}: cannot write {path}: {error.strerror}") from None
