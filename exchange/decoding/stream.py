"""The way in: tells what kind of recording some bytes are, and decodes them as they come."""

from collections.abc import Iterable, Iterator
from typing import Literal

from exchange.decoding.fix_log import find_messages
from exchange.decoding.fix_names import FixNames
from exchange.decoding.frames import ItchFile, read_frames
from exchange.decoding.messages import DecodeError, Message
from exchange.decoding.payloads import ITCH, Carried
from exchange.decoding.soup import PACKET_NAMES, SoupStream
from exchange.decoding.unwrapping import narrowed, peek, unzipped

Format = Literal["fix", "soup", "itch"]

_CAPTURE = (
    "a packet capture; take one TCP stream out of it with "
    "`tshark -r FILE -T fields -e tcp.payload -Y tcp.stream==0 | xxd -r -p`"
)
_OTHER_FORMATS = {
    b"\xd4\xc3\xb2\xa1": _CAPTURE,
    b"\xa1\xb2\xc3\xd4": _CAPTURE,
    b"\x4d\x3c\xb2\xa1": _CAPTURE,
    b"\xa1\xb2\x3c\x4d": _CAPTURE,
    b"\x0a\x0d\x0d\x0a": _CAPTURE,
    b"PK\x03\x04": "a zip archive; unpack it first",
    b"\xfd7zX": "compressed with xz; unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"BZh9": "compressed with bzip2; unpack it first",
}
# A first frame is short, whereas any two characters of text make a length above this.
_LONGEST_FIRST_FRAME = 0x0900


def decode_stream(
    chunks: Iterable[bytes],
    kind: Format | None = None,
    carried: Carried | None = None,
    names: FixNames | None = None,
) -> Iterator[Message]:
    """Memory stays bounded. DecodeError comes after every message that could be read."""
    head, rest = peek(unzipped(iter(chunks)), 3)
    if not head:
        raise DecodeError("byte 0: the input is empty")
    found = kind or ("soup" if carried else _detect(head))
    if found == "fix":
        messages = _fix_messages(rest, names or FixNames())
    else:
        messages = read_frames(rest, (SoupStream(carried) if found == "soup" else ItchFile()).read)
    first, count = None, 0
    for message in messages:
        if message.unreadable:
            first, count = first or message, count + 1
        yield message
    if first is not None:
        others = f" (the first of {count} messages that could not be read)" if count > 1 else ""
        what = "the message" if first.name == "Unknown" else first.name
        raise DecodeError(f"{first.place}: {what} cannot be read: {first.problems[-1]}{others}")


def _detect(head: bytes) -> Format:
    """No Soup packet that opens a stream has both the letter and the size of an ITCH message."""
    size, letter = int.from_bytes(head[:2], "big"), head[2:3]
    if not 0 < size < _LONGEST_FIRST_FRAME:
        return "fix"
    layout = ITCH.layouts.get(letter.decode("latin-1"))
    if layout is not None and layout.size == size:
        return "itch"
    return "soup" if letter in PACKET_NAMES else "fix"


def _fix_messages(chunks: Iterator[bytes], names: FixNames) -> Iterator[Message]:
    head, chunks = peek(chunks, 4)
    if head in _OTHER_FORMATS:
        raise DecodeError(f"byte 0: this is {_OTHER_FORMATS[head]}")
    is_empty = True
    for found in find_messages(narrowed(chunks)):
        is_empty = False
        yield names.describe(found)
    if is_empty:
        raise DecodeError(
            "byte 0: no FIX message (8=FIX...) is in the input, "
            "and it was not read as SoupBinTCP or ITCH, which begin with a length and a type letter"
        )
