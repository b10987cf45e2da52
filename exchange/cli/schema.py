"""`venuesim schema`."""

from typing import Annotated, Literal

import typer

from exchange.settings.files import read_text, shipped_folder


def schema(
    kind: Annotated[Literal["config", "scenario"], typer.Argument(help="The kind of file.")],
) -> None:
    """Print the JSON Schema of a configuration or a scenario, for an editor."""
    typer.echo(read_text(shipped_folder("schemas") / f"{kind}.schema.json"), nl=False)
