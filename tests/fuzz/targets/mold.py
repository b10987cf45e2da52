"""A MoldUDP64 datagram: as a downstream packet, and its header as a request to a sender."""

from protocols import mold
from protocols.layout import MalformedMessageError
from protocols.mold_sender import MAX_DATAGRAM_BYTES, MoldSender
from protocols.soup.server import Stream

SESSION = "2017061201"
MESSAGES = [bytes([number]) * number for number in range(1, 120)]


def _sender():
    """It has sent all but the last message."""
    stream = Stream(SESSION)
    sender = MoldSender(SESSION, stream)
    for message in MESSAGES[:-1]:
        stream.append(message)
        sender.take_packet(0)
    stream.append(MESSAGES[-1])
    return sender


_SENDER = _sender()


def run(data):
    _check_packet(data)
    _check_request(data)
    _check_request(data[: mold.HEADER_BYTES])


def _check_packet(datagram):
    try:
        packet = mold.decode(datagram)
    except MalformedMessageError:
        return
    head = mold.header(packet.session, packet.sequence, packet.count)
    assert head + mold.blocks(packet.messages) == datagram


def _check_request(datagram):
    try:
        request = mold.decode_request(datagram)
        answer = _SENDER.answer(request)
    except MalformedMessageError as error:
        assert str(error).isprintable()
        return
    assert len(answer) <= MAX_DATAGRAM_BYTES
    packet = mold.decode(answer)
    assert packet.sequence == request.sequence
    assert 1 <= packet.count <= request.count
    assert packet.messages == MESSAGES[:-1][request.sequence - 1 :][: packet.count]


def seeds():
    headers = [(1, 5), (100, 1000), (118, 2), (119, 0), (119, mold.END_OF_SESSION)]
    return [mold.encode(SESSION, 1, MESSAGES[:5]), *(mold.header(SESSION, *h) for h in headers)]
