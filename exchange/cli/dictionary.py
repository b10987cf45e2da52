"""`venuesim dictionary`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from exchange.cli.decode import drop_output
from exchange.decoding.rendering import escaped
from exchange.settings.errors import InputError
from exchange.settings.venue_config import DIALECTS, RulebookName
from exchange.testing.dictionary_file import DictionaryFile
from exchange.testing.venue_dictionary import add_venue
from protocols.fix.dictionary import DictionaryError


def dictionary(
    stock: Annotated[
        Path, typer.Argument(metavar="STOCK.xml", help="For FIX 4.2, 4.4 or 5.0 SP2.")
    ],
    venue: Annotated[RulebookName, typer.Option(help="The venue's rulebook.")],
    output: Annotated[
        Path | None, typer.Option(help="Write here, and not to standard output.")
    ] = None,
) -> None:
    """Write a QuickFIX dictionary with a venue's tags and values added."""
    file = DictionaryFile(stock)
    try:
        added = add_venue(file, DIALECTS[venue])
    except DictionaryError as error:
        raise InputError(escaped(f"{stock}: {error}")) from None
    if added.clashes:
        lines = [
            f"{stock} has custom tags that clash with those of {venue}, so nothing was written:",
            *(f"  {clash}" for clash in added.clashes),
            "Remove them, or give them the venue's name and type.",
        ]
        raise InputError("\n".join(map(escaped, lines)))
    if output is None:
        _print(file.to_bytes())
    else:
        _save(file.to_bytes(), output, stock)
    for note in added.notes:
        typer.echo(f"note: {note}", err=True)
    typer.echo(
        f"{file.parsed.version} for {venue}: added tags: {added.tags}, values: {added.values}, "
        f"fields of messages: {added.message_fields}",
        err=True,
    )


def _print(data: bytes) -> None:
    if sys.stdout.isatty():
        raise InputError("give --output FILE, or redirect the output to a new file")
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.flush()
    except OSError as error:
        drop_output(error)


def _save(data: bytes, output: Path, stock: Path) -> None:
    try:
        if output.exists() and output.samefile(stock):
            raise InputError(f"--output: {output} is the input; name another file")
        output.write_bytes(data)
    except OSError as error:
        raise InputError(f"--output: cannot write {output}: {error.strerror}") from None
