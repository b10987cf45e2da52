"""Readers of the ITCH, GLIMPSE, Mold and `json` feeds that share no code with the product."""

import json
import socket
import struct
from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from tests.support.raw_soup import TIMEOUT_SECONDS, RawSoup, Shape, connect


def _shape(size, codes, names):
    return Shape(size, "HH6s" + codes, "locate tracking timestamp " + names)


_ADD = "order_ref side shares stock price"
ITCH_MESSAGES = {
    b"S": _shape(12, "c", "event"),
    b"R": _shape(
        39,
        "8sccIcc2scccccIc",
        "stock market financial_status round_lot round_lots_only classification sub_type "
        "authenticity short_threshold ipo_flag luld_tier etp leverage inverse",
    ),
    b"H": _shape(25, "8scc4s", "stock state reserved reason"),
    b"Y": _shape(20, "8sc", "stock action"),
    b"W": _shape(12, "c", "level"),
    b"I": _shape(
        50, "QQc8sIIIcc", "paired imbalance direction stock far near reference cross_type variation"
    ),
    b"A": _shape(36, "QcI8sI", _ADD),
    b"F": _shape(40, "QcI8sI4s", _ADD + " mpid"),
    b"E": _shape(31, "QIQ", "order_ref shares match"),
    b"C": _shape(36, "QIQcI", "order_ref shares match printable price"),
    b"X": _shape(23, "QI", "order_ref shares"),
    b"D": _shape(19, "Q", "order_ref"),
    b"U": _shape(35, "QQII", "old_ref new_ref shares price"),
    b"P": _shape(44, "QcI8sIQ", _ADD + " match"),
    b"Q": _shape(40, "Q8sIQc", "shares stock price match cross_type"),
    b"B": _shape(19, "Q", "match"),
    b"N": _shape(20, "8sc", "stock interest"),
}


def read_itch(message):
    fields = ITCH_MESSAGES[message[:1]].read(message)
    return fields | {"timestamp": int.from_bytes(message[5:11], "big")}


def sessions_of(venue, port):
    return [each for each in venue.call("GET", "/v1/sessions") if each["port"] == port]


def wire_price(text):
    return int(Decimal(text) * 10_000)


def displayed_levels(book):
    """The control API's book as the feeds should show it: {(side, price): size}."""
    levels = Counter()
    for side, orders in (("buy", book["bids"]), ("sell", book["asks"])):
        for order in orders:
            if order["displayed"] is not None:
                levels[side, wire_price(order["displayed"])] += order["displayed_qty"]
    return dict(levels)


class ItchReader(RawSoup):
    """`seen` has every message so far, as bytes."""

    def __init__(self, venue, port="itch", sequence=1, narrow=False):
        super().__init__(venue.address(port), narrow)
        self._venue, self._port = venue, port
        self.seen = []
        self.log_in(sequence=sequence)

    def catch_up(self):
        """What is new, with the type letter first and without the rest of the common header."""
        sent = sessions_of(self._venue, self._port)[0]["messages_sent"]
        new = self.messages(sent + 1 - self.next_sequence)
        self.seen += new
        return [(chr(each[0]), *list(read_itch(each).values())[4:]) for each in new]


class GlimpseReader(RawSoup):
    """`seen` is the snapshot, and `resume_at` the number that its last message gives."""

    def __init__(self, venue, port="glimpse", sequence=1):
        super().__init__(venue.address(port))
        self.log_in(sequence=sequence)
        self.seen = []
        while (message := self.message())[:1] != b"G":
            self.seen.append(message)
        self.last, self.resume_at = message, int(message[1:])


def split_blocks(data):
    """The messages of an ITCH file, or of a Mold packet after its header. None may be cut short."""
    messages, start = [], 0
    while start < len(data):
        end = start + 2 + int.from_bytes(data[start : start + 2], "big")
        assert end <= len(data)
        messages.append(data[start + 2 : end])
        start = end
    return messages


class MoldPacket(NamedTuple):
    session: bytes
    sequence: int
    count: int
    messages: list[bytes]


def read_mold(datagram):
    return MoldPacket(*struct.unpack(">10sQH", datagram[:20]), split_blocks(datagram[20:]))


class RawMold:
    """A UDP socket on loopback. `datagrams` has all that it has read."""

    def __init__(self):
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.settimeout(TIMEOUT_SECONDS)
        self.address = f"127.0.0.1:{self.socket.getsockname()[1]}"
        self.datagrams = []

    def close(self):
        self.socket.close()

    def packet(self):
        self.datagrams.append(self.socket.recv(1 << 16))
        return read_mold(self.datagrams[-1])

    def data(self):
        """The next packet that is not a heartbeat."""
        for _ in range(TIMEOUT_SECONDS):
            if (packet := self.packet()).count:
                return packet
        raise AssertionError("only heartbeats came")

    def request(self, server, sequence, count, session=b"2017061201"):
        self.socket.sendto(struct.pack(">10sQH", session, sequence, count), server)


class JsonReader:
    """`seen` has every line so far. Readers that connected earlier must stay connected."""

    def __init__(self, venue, port="json", narrow=False):
        self._venue, self._port = venue, port
        self._place = len(sessions_of(venue, port))
        self.socket = connect(venue.address(port), narrow)
        self._input = self.socket.makefile("rb")
        self.seen = []
        # The first byte proves that the venue has taken its snapshot.
        self._input.peek(1)

    def close(self):
        self._input.close()
        self.socket.close()

    def catch_up(self):
        """What is new, as the values of each line without `seq` and `time`."""
        sent = sessions_of(self._venue, self._port)[self._place]["messages_sent"]
        new = [json.loads(self._input.readline()) for _ in range(sent - len(self.seen))]
        self.seen += new
        return [tuple(v for key, v in line.items() if key not in ("seq", "time")) for line in new]

    def levels(self, venue="nasdaq", symbol="ACME"):
        self.catch_up()
        sizes = {
            (line["side"], wire_price(line["price"])): line["size"]
            for line in self.seen
            if line["type"] == "book" and (line["venue"], line["symbol"]) == (venue, symbol)
        }
        return {level: size for level, size in sizes.items() if size}


def whole_stream(venue, keep):
    feed = keep(ItchReader(venue))
    feed.catch_up()
    feed.close()
    return feed.seen
