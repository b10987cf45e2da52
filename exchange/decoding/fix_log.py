"""Finds FIX messages in a log or a raw stream, whatever stands around them.

A session's parser frames by BodyLength and drops what is garbled. Somebody reading a log wants to
see exactly those messages, so this one frames by CheckSum, and checks the length afterwards.
Text is Latin-1 here, so that a character is a byte.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import simplefix

from exchange.decoding.messages import DecodeError

MAX_MESSAGE_BYTES = 1 << 22
MAX_PREFIX_BYTES = 200

SOH = "\x01"
# The separator is whatever stands before BodyLength. Without a BodyLength it must be a usual one,
# and a field such as 58=FIX.4.2 must not pass for a start.
_VERSION = r"FIXT?\.[0-9]\.[0-9]"
# Only an escape for SOH may hold a digit, or the 3 of 39= would pass for part of a separator.
_ANY_SEPARATOR = r"\\{1,2}(?:x01|001|u0001)|[^\r\n=0-9]{0,8}?"
_START = re.compile(
    rf"8=(?:{_VERSION}({_ANY_SEPARATOR})9=[0-9]|(?<![0-9]8=){_VERSION}(\x01|\||\^A)[0-9]+=.)"
)
_LONGEST_START = 40
_LONG_MESSAGE_BYTES = 1 << 16
_MAY_END = re.compile("10=|8=FIX")
_LINE_END = re.compile(r"\r\n?|\n")
_LENGTH_TAGS = "|".join(map(str, simplefix.parser.RAW_LEN_TAGS))
_DATA_TAGS = "|".join(map(str, simplefix.parser.RAW_DATA_TAGS))


@dataclass(slots=True)
class Found:
    """A message as it was logged. If it is `cut_short`, the last problem says so."""

    pairs: list[tuple[int, str]]
    problems: list[str] = field(default_factory=list)
    cut_short: bool = False
    line: int = 0
    prefix: str = ""


def find_messages(chunks: Iterable[bytes]) -> Iterator[Found]:
    scanner = _Scanner()
    for chunk in chunks:
        yield from scanner.feed(chunk.decode("latin-1"), final=False)
    yield from scanner.feed("", final=True)


class _Scanner:
    def __init__(self) -> None:
        self._text = ""
        self._line = 1
        self._prefix = ""
        self._after_return = False

    def feed(self, more: str, *, final: bool) -> Iterator[Found]:
        text, position = self._text + more, 0
        is_long = len(self._text) > _LONG_MESSAGE_BYTES and len(text) < MAX_MESSAGE_BYTES
        if is_long and not final and not _MAY_END.search(text, len(self._text) - _LONGEST_START):
            # To search it from its start at every read would take quadratic time.
            self._text = text
            return
        while start := _START.search(text, position):
            self._skip(text[position : start.start()])
            position = start.start()
            separator = start[2] or start[1]
            if not separator:
                raise DecodeError(
                    f"line {self._line}: the fields have no separators, as when text with SOH "
                    "characters is copied from a screen; use the log file itself"
                )
            if (result := _read(text, position, separator, final)) is None:
                break
            found, end = result
            found.line, found.prefix = self._line, self._prefix.strip()
            self._skip(text[position:end])
            position, self._prefix = end, ""
            yield found
        else:
            kept = max(position, len(text) - _LONGEST_START)
            self._skip(text[position:kept])
            position = kept
        self._text = text[position:]
        if final and (cut := re.search(r"(?<![0-9])8=FIX\S*\Z", self._text)):
            self._skip(self._text[: cut.start()])
            yield Found([], ["the input ends inside its first fields"], True, self._line)

    def _skip(self, text: str) -> None:
        if not text:
            return
        lines = _LINE_END.split(text)
        self._line += len(lines) - 1 - (self._after_return and text[0] == "\n")
        self._after_return = text[-1] == "\r"
        self._prefix = (lines[-1] if len(lines) > 1 else self._prefix + text)[:MAX_PREFIX_BYTES]


@lru_cache(maxsize=16)
def _landmarks(separator: str) -> re.Pattern[str]:
    """What ends a run of plain fields: a CheckSum, a data field, or another message."""
    between = re.escape(separator)
    return re.compile(
        rf"{between}(?:10=(?P<sum>[0-9]*)"
        rf"|(?:{_LENGTH_TAGS})=(?P<size>[0-9]{{1,7}}){between}(?P<data>{_DATA_TAGS})=)"
        rf"|{_START.pattern}"
    )


def _read(text: str, start: int, separator: str, final: bool) -> tuple[Found, int] | None:
    """The message at `start` and where it ends, or None until more has come."""
    limit = start + MAX_MESSAGE_BYTES
    can_wait = not final and len(text) < limit
    found = Found([])
    unread, position = start, start + 1
    while (mark := _landmarks(separator).search(text, position, limit)) and mark["size"]:
        position = mark.end()
        size = int(mark["size"])
        end = _data_end(text, position, size, separator)
        if end is None and can_wait and len(text) < position + (size + 1) * len(separator):
            return None
        if end is None:
            found.problems.append(
                f"data field {mark['data']} does not have the {size} bytes stated"
            )
            continue
        data = text[position:end]
        _split(text[unread : mark.start("data") - len(separator)], separator, found)
        found.pairs.append(
            (int(mark["data"]), data if len(data) == size else data.replace(separator, SOH))
        )
        unread = position = end
    if mark is None and can_wait:
        return None
    if mark is not None and mark["sum"] is not None:
        after = text[mark.end() : mark.end() + len(separator)]
        if can_wait and after != separator and separator.startswith(after):
            return None
        if after == separator or len(mark["sum"]) >= 3:
            _split(text[unread : mark.start()], separator, found)
            _check(found, mark["sum"], separator)
            return found, mark.end() + (len(separator) if after == separator else 0)
    end = min(limit, len(text)) if mark is None else mark.start()
    if line_end := _LINE_END.search(text, unread, end):
        end = line_end.start()
    _split(text[unread:end].removesuffix(separator), separator, found)
    found.cut_short = True
    found.problems.append(
        f"it has no CheckSum in {MAX_MESSAGE_BYTES} bytes"
        if end == limit
        else "it is cut short before its CheckSum"
    )
    return found, end


def _data_end(text: str, start: int, size: int, separator: str) -> int | None:
    """A logger that writes ^A for SOH does so inside data fields too, which lengthens them."""
    end = start + size
    extra, counted = len(separator) - 1, start
    while extra and counted < end < len(text):
        counted, end = end, end + extra * text.count(separator, counted, end + extra)
    return end if text.startswith(separator, end) else None


@lru_cache(maxsize=16)
def _field_starts(separator: str) -> re.Pattern[str]:
    return re.compile(rf"(?:\A|{re.escape(separator)})([0-9]{{1,9}})=")


def _split(text: str, separator: str, found: Found) -> None:
    """A separator that no tag follows stays in its value, as in 58=either|or."""
    _, *pieces = _field_starts(separator).split(text)
    for tag, value in zip(pieces[::2], pieces[1::2], strict=True):
        found.pairs.append((int(tag), value))
        if SOH in value:
            found.problems.append(f"what follows field {tag} is not tag=value")


def _check(found: Found, checksum: str, separator: str) -> None:
    fields = [f"{tag}={value}{SOH}" for tag, value in found.pairs]
    stated = found.pairs[1][1] if len(fields) > 1 and found.pairs[1][0] == 9 else None
    length = sum(map(len, fields[2:]))
    if stated is None:
        found.problems.append("its second field is not BodyLength")
    elif stated.lstrip("0") != str(length).lstrip("0"):
        found.problems.append(f"BodyLength is {stated[:12]}, but the body has {length} bytes")
    total = _checksum("".join(fields))
    # A | inside a data field may have been one on the wire, or may stand for SOH.
    if checksum != total and checksum != _checksum("".join(fields).replace(separator, SOH)):
        found.problems.append(f"CheckSum is {checksum[:12]}, but the bytes add up to {total}")
    found.pairs.append((10, checksum))


def _checksum(text: str) -> str:
    return f"{sum(text.encode('latin-1')) % 256:03d}"
