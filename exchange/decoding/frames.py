"""Splits a stream at its 2-byte lengths, which SoupBinTCP and Nasdaq's ITCH files both have."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from exchange.decoding.messages import DecodeError, Message
from exchange.decoding.payloads import ITCH
from protocols.soup.packets import PacketReader

_LENGTH_BYTES = 2


def read_frames(chunks: Iterable[bytes], read: Callable[[bytes], Message]) -> Iterator[Message]:
    """`read` raises DecodeError for a frame that shows the framing to be lost."""
    reader, offset = PacketReader(), 0
    for chunk in chunks:
        for frame in reader.feed(chunk):
            try:
                message = read(frame)
            except DecodeError as error:
                raise DecodeError(f"byte {offset}: {error}") from None
            message.offset = offset
            offset += _LENGTH_BYTES + len(frame)
            yield message
    if rest := reader.unfinished:
        size, present = int.from_bytes(rest[:_LENGTH_BYTES], "big"), len(rest) - _LENGTH_BYTES
        part = "inside a length" if present < 0 else f"after {present} of a message's {size} bytes"
        raise DecodeError(f"byte {offset}: the input ends {part}")


@dataclass
class ItchFile:
    """Messages are numbered from 1, as on the feed."""

    count: int = 0

    def read(self, frame: bytes) -> Message:
        if not frame:
            return Message("itch", "", "End of Session")
        if not frame[:1].isalpha():
            raise DecodeError(f"no ITCH message begins with the byte 0x{frame[0]:02x}")
        self.count += 1
        message = ITCH.read(frame)
        message.sequence = self.count
        return message
