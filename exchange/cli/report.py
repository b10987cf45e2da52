"""`venuesim report`."""

from contextlib import closing
from typing import Annotated

import msgspec
import typer

from exchange.cli.exit_statuses import FAILED
from exchange.cli.options import DEFAULT_CONTROL, ControlOption, TokenOption, open_control
from exchange.control.report_bodies import checked_kinds
from exchange.settings.errors import InputError
from exchange.testing.report_text import NO_CLIENT, has_met_a_client, report_text


def report(
    *,
    port: Annotated[str | None, typer.Option(help="Only the sessions of this port.")] = None,
    login: Annotated[str | None, typer.Option(help="Only those with this login.")] = None,
    allow: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND", help="A mistake that is not to fail. Repeat it, or use commas."
        ),
    ] = None,
    strict: Annotated[
        bool | None,
        typer.Option(
            help="Whether a report that has only just gone out counts as read. "
            "By default it does if the clock is manual."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the report as JSON.")] = False,
    control: ControlOption = DEFAULT_CONTROL,
    token: TokenOption = None,
) -> None:
    """Say what each client has exercised, and its mistakes. Exits with 1 on any, or no client."""
    try:
        allowed = checked_kinds(allow or [])
    except ValueError as error:
        raise InputError(f"--allow: {error}") from None
    with closing(open_control(control, token)) as client:
        found = client.report(port, login, allow=allowed, strict=strict)
    if as_json:
        typer.echo(msgspec.json.format(msgspec.json.encode(found)).decode())
        if not has_met_a_client(found):
            typer.echo(NO_CLIENT, err=True)
    else:
        typer.echo(report_text(found))
    if found.mistakes or not has_met_a_client(found):
        raise typer.Exit(FAILED)
