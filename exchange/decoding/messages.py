"""What every decoder gives."""

from dataclasses import dataclass, field
from typing import NamedTuple

MASK = "********"


class DecodeError(Exception):
    """The input cannot be read to its end. The message says where and why."""


class Field(NamedTuple):
    """Only FIX has a `tag`. `name` and `meaning` are empty where they are not known."""

    name: str
    value: int | str
    meaning: str = ""
    tag: int | None = None


@dataclass(slots=True)
class Message:
    """Its text is as it came, so whoever shows it must escape it. Passwords are already masked.

    A message of a FIX log has a `line`, and any other a byte `offset`. `unreadable` means that the
    last of its `problems` kept some of it from being read.
    """

    protocol: str
    type: str
    name: str
    fields: list[Field] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    unreadable: bool = False
    line: int | None = None
    offset: int | None = None
    sequence: int | None = None
    prefix: str = ""

    @property
    def place(self) -> str:
        return f"byte {self.offset}" if self.line is None else f"line {self.line}"


def code_table(text: str) -> dict[str, str]:
    """Reads "B buy; S sell"."""
    entries = (entry.strip().partition(" ") for entry in text.split(";"))
    return {code: meaning for code, _, meaning in entries}
