"""The messages of one connection to a port whose protocol is known."""

import json
from typing import cast

from exchange.decoding.fix_log import find_messages
from exchange.decoding.fix_names import FixNames
from exchange.decoding.messages import DecodeError, Field, Message
from exchange.decoding.payloads import ITCH, Carried
from exchange.decoding.soup import SoupStream
from protocols import mold
from protocols.layout import MalformedMessageError

_FIX_NAMES = FixNames()
_SOUP_LENGTH_BYTES = 2


class ConnectionDecoder:
    """It is given whole messages, in the order in which they went by."""

    def __init__(self, protocol: str) -> None:
        self._protocol = protocol
        self._soup = SoupStream(cast("Carried", protocol))

    def read(self, is_to_venue: bool, data: bytes) -> list[Message]:
        """Only a Mold packet holds more than one."""
        try:
            return self._read(is_to_venue, data)
        except (DecodeError, MalformedMessageError) as error:
            fields = [Field("bytes", data.decode("latin-1"))]
            return [Message(self._protocol, "", "Unknown", fields, [str(error)], unreadable=True)]

    def miss(self, is_to_venue: bool) -> None:
        """One was not kept. Soup's are numbered by counting, so no later one's number is known."""
        if not is_to_venue:
            self._soup = SoupStream(cast("Carried", self._protocol))

    def _read(self, is_to_venue: bool, data: bytes) -> list[Message]:
        if self._protocol.startswith("fix"):
            return [decode_fix(data)]
        if self._protocol == "json":
            return [_feed_line(data)]
        if self._protocol == "mold":
            return [_mold_request(data)] if is_to_venue else _mold_messages(data)
        return [self._soup.read(data[_SOUP_LENGTH_BYTES:])]


def decode_fix(data: bytes) -> Message:
    found = next(find_messages([data]), None)
    if found is None:
        raise DecodeError("it is not a FIX message")
    return _FIX_NAMES.describe(found)


def _feed_line(data: bytes) -> Message:
    line = json.loads(data)
    kind, sequence = line.pop("type"), line.pop("seq")
    fields = [
        Field(key, value if isinstance(value, str) else json.dumps(value))
        for key, value in line.items()
    ]
    return Message("json", kind, kind, fields, sequence=sequence)


def _mold_request(data: bytes) -> Message:
    request = mold.decode_request(data)
    fields = [Field("sequence", request.sequence), Field("count", request.count)]
    return Message("mold", "", "Request", fields)


def _mold_messages(data: bytes) -> list[Message]:
    packet = mold.decode(data)
    messages = [ITCH.read(each) for each in packet.messages]
    for number, message in enumerate(messages, packet.sequence):
        message.sequence = number
    return messages
