"""What the Soup and OUCH targets share."""

from exchange.decoding.soup import SoupStream
from protocols.soup.packets import PacketReader, packet


def login(username="USER", password="", session="", sequence=1):
    return packet(b"L", f"{username:<6}{password:<10}{session:>10}{sequence:>20}".encode())


def check_output(data, protocol):
    """Whatever it was sent, the venue writes whole packets, which its protocol can read."""
    reader, stream = PacketReader(), SoupStream(protocol)
    for each in reader.feed(data):
        assert stream.read(each).problems == []
    assert reader.unfinished == b""
