"""Gathers the subcommands, and turns every failure into a message and an exit status."""

import os
import sys
from typing import Annotated

import typer

from exchange import build
from exchange.cli import (
    check,
    decode,
    dictionary,
    explain,
    export,
    load,
    order,
    replay,
    report,
    run,
    schema,
    serve,
    watch,
)
from exchange.cli.exit_statuses import BAD_INPUT, DISK_ERROR, FAILED, INTERNAL_ERROR
from exchange.hub.failures import CoreFailedError, StorageFailedError
from exchange.settings.errors import InputError, InvalidValueError
from exchange.testing.clients.control_http import RefusedError
from exchange.testing.clients.wire import ClientError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for command in (
    serve.serve,
    run.run,
    check.check,
    schema.schema,
    order.order,
    watch.watch,
    load.load,
    explain.explain,
    report.report,
    replay.replay,
    export.export,
    decode.decode,
    dictionary.dictionary,
):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"venuesim {build.version()} ({build.kind()})")
        raise typer.Exit


@app.callback()
def _venuesim(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Show the release and build."
        ),
    ] = False,
) -> None:
    """Simulate US exchanges, on their real rules and wire formats."""


def dispatch(arguments: list[str]) -> None:
    """Always ends in SystemExit."""
    try:
        app(arguments, prog_name="venuesim")
    except (InputError, InvalidValueError, RefusedError) as error:
        _fail(str(error), BAD_INPUT)
    except ClientError as error:
        _fail(str(error), FAILED)
    except StorageFailedError as error:
        _fail(f"the venue stopped: {error}", DISK_ERROR)
    except Exception as error:
        if os.environ.get("VENUESIM_DEBUG"):
            raise
        cause = f"internal error: {error!r}"
        if isinstance(error, CoreFailedError):
            cause = f"the core failed, so the venue stopped: {error}"
        _fail(f"{cause}; VENUESIM_DEBUG=1 shows where", INTERNAL_ERROR)


def _fail(message: str, status: int) -> None:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(status)
