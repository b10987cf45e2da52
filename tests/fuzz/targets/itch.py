"""An ITCH file: each of its messages through the codec, and the whole through the decoder."""

import gzip

from protocols import itch50, mold
from protocols.layout import MalformedMessageError
from protocols.soup.packets import PacketReader
from tests.fuzz.recordings import check_recording
from tests.support.itch_encoding import encode_itch


def run(data):
    for message in [data, *PacketReader().feed(data)]:
        _check_message(message)
    check_recording(data, None if len(data) % 2 else "itch")


def _check_message(message):
    try:
        fields = itch50.decode(message)
    except MalformedMessageError:
        return
    if fields["type"] == "G":
        assert itch50.decode(encode_itch(fields)) == fields
    elif all(str(value).isascii() for value in fields.values()):
        assert encode_itch(fields) == message


def seeds():
    messages = [encode_itch({"type": letter, "timestamp": 10**13}) for letter in itch50.LAYOUTS]
    messages.append(itch50.end_of_snapshot(42))
    day = mold.blocks([*messages, b""])
    return [*(mold.blocks([each]) for each in messages), day, gzip.compress(day, mtime=0)]
