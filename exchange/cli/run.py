"""`venuesim run`."""

import time
from collections.abc import Sequence
from pathlib import Path
from textwrap import indent
from typing import Annotated

import typer

from exchange.cli.exit_statuses import FAILED
from exchange.settings.config import ORDER_PROTOCOLS, OrderProtocol
from exchange.settings.errors import InputError, unknown
from exchange.testing.scenarios.junit import Result, junit_xml
from exchange.testing.scenarios.load import Run, load_runs
from exchange.testing.scenarios.play import play
from exchange.testing.scenarios.protocols import NotCarried, runs_over
from exchange.testing.story_text import printable

_VIA: dict[str, tuple[OrderProtocol, ...]] = {
    **{protocol: (protocol,) for protocol in ORDER_PROTOCOLS},
    "all": ORDER_PROTOCOLS,
}


def run(
    paths: Annotated[list[Path], typer.Argument(help="Scenario files, or folders of them.")],
    via: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PROTOCOL",
            help=f"Play over these instead, where they can carry it: {', '.join(_VIA)}. "
            "Repeat it, or use commas.",
        ),
    ] = None,
    junit: Annotated[Path | None, typer.Option(help="Write the results here as JUnit XML.")] = None,
) -> None:
    """Play scenarios over real sockets. Exit 0 if all pass, 1 if one fails, 2 on bad input."""
    protocols = _protocols(via or [])
    written = load_runs(paths)
    runs: Sequence[Run | NotCarried] = runs_over(written, protocols) if protocols else written
    results: list[Result] = []
    for each in runs:
        if not results or results[-1].run.document.file != each.document.file:
            typer.echo(each.document.file)
        results.append(_play_aloud(each))
    failed = sum(result.failure is not None for result in results)
    not_carried = sum(isinstance(each, NotCarried) for each in runs)
    counts = f"{len(results) - failed - not_carried} passed, {failed} failed"
    typer.echo(f"{counts}, {not_carried} not carried" if not_carried else counts)
    if junit is not None:
        try:
            junit.parent.mkdir(parents=True, exist_ok=True)
            junit.write_bytes(junit_xml(results))
        except OSError as error:
            raise InputError(f"--junit: cannot write {junit}: {error.strerror}") from None
    if not_carried == len(results):
        raise InputError(f"--via: {' or '.join(protocols)} can carry none of these scenarios")
    raise typer.Exit(FAILED if failed else 0)


def _protocols(given: list[str]) -> list[OrderProtocol]:
    names = [name.strip() for each in given for name in each.split(",")]
    for name in names:
        if name not in _VIA:
            raise InputError(f"--via: {unknown('protocol', name, _VIA)}")
    return list(dict.fromkeys(protocol for name in names for protocol in _VIA[name]))


def _play_aloud(each: Run | NotCarried) -> Result:
    if isinstance(each, NotCarried):
        line = printable(f"{each.title}: not carried: {each.cause}")
        typer.echo(f"  {typer.style('SKIP', fg='yellow')} {line}")
        return Result(each)
    started = time.monotonic()
    failure = play(each)
    result = Result(each, failure, time.monotonic() - started)
    verdict = typer.style("FAIL", fg="red") if failure else typer.style("PASS", fg="green")
    typer.echo(f"  {verdict} {printable(each.title)}")
    if failure:
        typer.echo(indent(failure, "       ") + "\n")
    elif note := each.holiday_note():
        typer.echo(f"       note: {note}")
    return result
