"""What users of other engines have met in framing, and with clients that stop reading."""

import re

import pytest

from tests.support.bulk_fix import catch_up, frames
from tests.support.raw_fix import expect, order_fields
from tests.support.raw_ouch import enter_order, read_report
from tests.support.raw_soup import frame
from tests.support.venue import port

AWKWARD = "a\x0110=000\x018=FIX"


def send_split(client, data, point, other):
    """The venue has read the first part by the time that it has answered `other` twice."""
    client.socket.sendall(data[:point])
    assert other.drain() + other.drain() == []
    client.socket.sendall(data[point:])


@pytest.mark.parametrize(("length", "data"), [(95, 96), (212, 213)])
def test_a_fix_data_field_is_split_at_every_point(firm, other, length, data):
    def order(point):
        field = f"{length}={len(AWKWARD)}|{data}={AWKWARD}"
        return firm.frame("D", f"{field}|{order_fields(f'{point:03}', 1, 100, '10.00')}")

    point = 1
    while point < len(message := order(point)):
        send_split(firm, message, point, other)
        expect([firm.read()], f"35=8|34={point + 1}|150=0|11={point:03}")
        point += 1
    assert point > 100


def test_a_soup_packet_is_split_at_every_point(venue, log_in, other):
    client = log_in(venue)
    # These shares are the bytes of an empty packet's length, SOH and a packet type.
    shares = int.from_bytes(b"\x00\x00\x01U", "big")
    for point in range(1, 52):
        packet = frame(b"U", enter_order(f"10={point}", "B", shares, 100_000))
        assert len(packet) == 52
        send_split(client, packet, point, other)
        report = read_report(client.message())
        assert (report["type"], report["token"], report["shares"]) == ("A", f"10={point}", shares)
    assert client.reports() == []


def test_body_length_says_two_billion(venue, firm):
    firm.socket.sendall(b"8=FIX.4.2\x019=2000000000\x01")
    why = "BodyLength 2000000000 is over the limit of 1048576 bytes"
    expect(firm.read_to_end(), f"35=5|58={why}")
    assert venue.session("FIRM")["disconnect_reason"] == why


def test_one_client_stops_reading_while_its_orders_keep_filling(start_venue, log_on, connect):
    venue = start_venue(port("tight", "fix42", "max_backlog_bytes = 65536"))
    slow = log_on(venue, "SLOW", "tight", receive_bytes=4096)
    taker = log_on(venue, "TAKER", "tight")
    # Every report repeats the account, so a few hundred fills overflow the kernel's buffers.
    slow.socket.sendall(frames(slow, "D", [order_fields("A", 2, 9999, "10", "1=" + "x" * 20_000)]))
    fills = 0
    while venue.session("SLOW")["state"] == "connected":
        for number in range(fills, fills + 20):
            taker.send("D", order_fields(number, 1, 1, "10.00"))
        fills += 20
        expect(taker.drain(), *["150=0", "150=2"] * 20)
    why = venue.session("SLOW")["disconnect_reason"]
    assert why == "slow reader: more than 65536 bytes behind"
    again = connect(venue, "SLOW", "tight", next_number=slow.next_number)
    expect([again.log_on()], f"35=A|34={fills + 3}")
    again.send("2", "7=2|16=0")
    filled = re.findall(rb"\x0114=(\d+)", catch_up(again))
    assert filled == [b"%d" % count for count in range(fills + 1)]
