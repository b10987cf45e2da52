"""A user's QuickFIX dictionary, to which elements can be added without touching any other byte.

An XML library would write the whole file anew, and lose the quoting, comments and line ends by
which its owner compares it with the stock one.
"""

import codecs
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat
from xml.sax.saxutils import escape

from exchange.decoding.rendering import escaped
from exchange.settings.errors import InputError
from protocols.fix.dictionary import DictionaryError, parse_dictionary

# The largest stock dictionary has 1.5 MB, and nests five deep.
MAX_BYTES = 1 << 24
MAX_DEPTH = 50

_WIDE = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_QUOTES = {"'": "&apos;", '"': "&quot;"}


@dataclass(eq=False)
class Element:
    """`start` and `end` are where its two tags begin in the file. A new element has neither."""

    tag: str
    attributes: dict[str, str]
    children: list["Element"] = field(default_factory=list)
    start: int = 0
    end: int = 0

    def find(self, tag: str, **attributes: str) -> list["Element"]:
        return [
            each
            for each in self.children
            if each.tag == tag and attributes.items() <= each.attributes.items()
        ]


class DictionaryFile:
    """Raises InputError for a file that is not a usable dictionary."""

    def __init__(self, path: Path) -> None:
        self._added: dict[Element, list[Element]] = defaultdict(list)
        try:
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
            if not data:
                raise DictionaryError("it is empty, as after `> FILE` with the same name")
            if len(data) > MAX_BYTES:
                raise DictionaryError(f"it has more than {MAX_BYTES >> 20} MiB")
            self._wide = _WIDE.get(data[:2])
            self._data = data.decode(self._wide).encode() if self._wide else data
            if b"\0" in self._data:
                raise DictionaryError("it has NUL bytes; save it as UTF-8")
            self.root = _outline(self._data, "utf-8" if self._wide else None)
            self.parsed = parse_dictionary(data)
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None
        except (expat.ExpatError, ValueError, LookupError) as error:
            raise InputError(escaped(f"{path}: it is not well-formed XML: {error}")) from None
        except DictionaryError as error:
            raise InputError(escaped(f"{path}: not a QuickFIX dictionary: {error}")) from None

    def append(self, parent: Element, child: Element) -> None:
        self._added[parent].append(child)

    def to_bytes(self) -> bytes:
        pieces, position = [], 0
        for start, end, text in sorted(map(self._edit, self._added)):
            pieces += [self._data[position:start], text]
            position = end
        data = b"".join([*pieces, self._data[position:]])
        return data.decode().encode(self._wide) if self._wide else data

    def _edit(self, parent: Element) -> tuple[int, int, bytes]:
        """The bytes to replace, and with what, in the manner of the lines around."""
        data = self._data
        opening = _TAG.match(data, parent.start)
        assert opening is not None
        quote = "'" if b"='" in data[self.root.start : self.root.start + 40] else '"'
        margin = self._margin(parent)
        step = self._margin(self.root.children[0]).lstrip("\r\n")
        lines = "".join(_written(each, margin + step, step, quote) for each in self._added[parent])
        if opening[0].endswith(b"/>"):
            start = parent.start + len(opening[0][:-2].rstrip())
            return start, opening.end(), f">{lines}{margin}</{parent.tag}>".encode()
        start = parent.start + len(data[parent.start : parent.end].rstrip())
        return start, start, lines.encode("ascii", "xmlcharrefreplace")

    def _margin(self, element: Element) -> str:
        """The line end and indentation before an element, if it begins a line."""
        before = self._data[max(0, element.start - 80) : element.start]
        margin = re.search(rb"\r?\n[ \t]*\Z", before)
        return margin[0].decode() if margin else ""


def _written(element: Element, margin: str, step: str, quote: str) -> str:
    attributes = "".join(
        f" {name}={quote}{escape(value, _QUOTES)}{quote}"
        for name, value in element.attributes.items()
    )
    inside = "".join(_written(each, margin + step, step, quote) for each in element.children)
    ending = f">{inside}{margin}</{element.tag}>" if inside else " />"
    return f"{margin}<{element.tag}{attributes}{ending}"


def _outline(data: bytes, encoding: str | None) -> Element:
    parser = expat.ParserCreate(encoding)
    open_elements = [Element("", {})]

    def begin(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > MAX_DEPTH:
            raise DictionaryError(f"line {parser.CurrentLineNumber} is nested too deeply")
        element = Element(tag, attributes, start=parser.CurrentByteIndex)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def end(tag: str) -> None:
        open_elements.pop().end = parser.CurrentByteIndex

    def refuse_doctype(*_: object) -> None:
        # Its entities could name other files, or expand without bound.
        raise DictionaryError(f"line {parser.CurrentLineNumber} has a DOCTYPE; remove it")

    parser.StartElementHandler = begin
    parser.EndElementHandler = end
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.Parse(data, True)
    return open_elements[0].children[0]
