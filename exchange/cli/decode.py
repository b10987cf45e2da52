"""`venuesim decode`."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated, cast

import typer

from exchange.decoding.fix_names import FixNames
from exchange.decoding.messages import DecodeError
from exchange.decoding.payloads import Carried
from exchange.decoding.rendering import as_json, as_text, escaped
from exchange.decoding.stream import Format, decode_stream
from exchange.decoding.unwrapping import CHUNK_BYTES
from exchange.settings.errors import InputError
from exchange.settings.venue_config import RulebookName
from exchange.testing.dictionary_file import DictionaryFile


def decode(
    file: Annotated[
        str, typer.Argument(metavar="[FILE]", help="May be gzipped. - is standard input.")
    ] = "-",
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
    kind: Annotated[
        Format | None, typer.Option("--format", help="What the input is, in place of detection.")
    ] = None,
    protocol: Annotated[
        Carried | None, typer.Option(help="What a Soup stream carries, in place of detection.")
    ] = None,
    venue: Annotated[
        RulebookName | None, typer.Option(help="Whose FIX tags to name, whatever the CompIDs.")
    ] = None,
    dictionary: Annotated[
        Path | None, typer.Option(help="A QuickFIX dictionary with further FIX names.")
    ] = None,
) -> None:
    """Print a FIX log, a SoupBinTCP stream or an ITCH file, with field and value names."""
    if protocol is not None and kind not in (None, "soup"):
        raise InputError(f"--protocol is for a Soup stream, and does not go with --format {kind}")
    names = FixNames(venue, DictionaryFile(dictionary).parsed if dictionary else None)
    render = as_json if json else as_text
    try:
        try:
            for message in decode_stream(_chunks(file), kind, protocol, names):
                sys.stdout.write(render(message) + "\n")
        finally:
            sys.stdout.flush()
    except DecodeError as error:
        raise InputError(escaped(f"{'standard input' if file == '-' else file}: {error}")) from None
    except OSError as error:
        drop_output(error)


def drop_output(error: OSError) -> None:
    """A reader that has seen enough, as `head` has, is no failure."""
    # Or Python would try again to write what is buffered as it exits, and complain.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if not isinstance(error, BrokenPipeError):
        raise InputError(f"cannot write the output: {error.strerror}") from None


def _chunks(file: str) -> Iterator[bytes]:
    if file == "-" and sys.stdin.isatty():
        raise InputError("give a FILE to decode, or pipe one in")
    try:
        source = nullcontext(sys.stdin.buffer) if file == "-" else Path(file).open("rb")  # noqa: SIM115
    except OSError as error:
        raise DecodeError(f"cannot be read: {error.strerror}") from None
    with source as stream:
        while chunk := _read(cast(io.BufferedReader, stream)):
            yield chunk
            # The next read may block, as behind `tail -f`, so show what there is first.
            sys.stdout.flush()


def _read(stream: io.BufferedReader) -> bytes:
    try:
        return stream.read1(CHUNK_BYTES)
    except OSError as error:
        raise DecodeError(f"cannot be read: {error.strerror}") from None
