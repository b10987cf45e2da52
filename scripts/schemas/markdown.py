"""Reads the tables of the manual's pages."""

import re
from functools import cache
from itertools import groupby
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"

# A table's row, as its cells by their columns' titles.
Row = dict[str, str]


@cache
def tables(page: str) -> list[tuple[str, list[Row]]]:
    """Each table, with the heading that it stands under."""
    text = (DOCS / page).read_text(encoding="utf-8")
    lines = re.sub(r"^```.*?^```", "", text, flags=re.DOTALL | re.MULTILINE).splitlines()
    found, heading = [], ""
    for is_table, run in groupby(lines, key=lambda line: line.startswith("|")):
        if is_table:
            titles, _, *rows = map(_cells, run)
            found.append((heading, [dict(zip(titles, row, strict=True)) for row in rows]))
        else:
            headings = [line.lstrip("# ") for line in run if line.startswith("#")]
            heading = headings[-1] if headings else heading
    return found


def rows(page: str, first_title: str, heading: str | None = None) -> list[Row]:
    """Of the tables whose first column's title begins so, under one heading or under any."""
    return [
        row
        for above, table in tables(page)
        if heading in (None, above)
        for row in table
        if next(iter(row)).startswith(first_title)
    ]


def first_cell(row: Row) -> str:
    return next(iter(row.values()))


def code_spans(text: str) -> list[str]:
    return re.findall(r"`([^`]+)`", text)


def without_links(text: str) -> str:
    return re.sub(r"\[((?:`[^`]*`|[^\[\]`])+)\]\([^)]+\)", r"\1", text)


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in re.split(r"(?<!\\)\|", line.strip())[1:-1]]
