"""MoldUDP64 1.00: a datagram is a 20-byte header, then messages, each after its 2-byte length."""

from struct import Struct
from typing import Final

from protocols.layout import MalformedMessageError

SESSION_WIDTH: Final = 10
HEADER_BYTES: Final = 20
# A count that announces no message, as a heartbeat's 0 does.
END_OF_SESSION: Final = 0xFFFF

_HEADER: Final = Struct(">10sQH")


class Packet:
    """`sequence` numbers the first message or, in a packet with none, the next that will come.

    In a request, `count` is how many messages are wanted.
    """

    def __init__(self, session: str, sequence: int, count: int, messages: list[bytes]) -> None:
        self.session = session
        self.sequence = sequence
        self.count = count
        self.messages = messages


def header(session: str, sequence: int, count: int) -> bytes:
    """By itself it is a whole heartbeat, End of Session or request."""
    if len(session) > SESSION_WIDTH:
        raise ValueError(f"the session {session!r} does not fit in {SESSION_WIDTH} characters")
    return _HEADER.pack(session.ljust(SESSION_WIDTH).encode("latin-1"), sequence, count)


def blocks(messages: list[bytes]) -> bytes:
    """This is also the whole of Nasdaq's file format."""
    return b"".join([len(message).to_bytes(2, "big") + message for message in messages])


def encode(session: str, sequence: int, messages: list[bytes]) -> bytes:
    return header(session, sequence, len(messages)) + blocks(messages)


def decode(datagram: bytes) -> Packet:
    """A downstream packet."""
    packet = decode_request(datagram[:HEADER_BYTES])
    start = HEADER_BYTES
    for index in range(0 if packet.count == END_OF_SESSION else packet.count):
        end = start + 2 + int.from_bytes(datagram[start : start + 2], "big")
        if end > len(datagram):
            raise MalformedMessageError(f"message {index + 1} of {packet.count} is cut short")
        packet.messages.append(datagram[start + 2 : end])
        start = end
    if start != len(datagram):
        raise MalformedMessageError(f"{len(datagram) - start} bytes follow the last message")
    return packet


def decode_request(datagram: bytes) -> Packet:
    if len(datagram) != HEADER_BYTES:
        raise MalformedMessageError(
            f"a MoldUDP64 header has {HEADER_BYTES} bytes, not {len(datagram)}"
        )
    session, sequence, count = _HEADER.unpack(datagram)
    return Packet(session.decode("latin-1").rstrip(" "), sequence, count, [])
