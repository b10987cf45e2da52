"""Logins, reconnecting, and connections that misbehave."""

import socket
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.raw_fix import body, expect, order_fields
from tests.support.venue import port

GUARDED = port(
    "guarded",
    "fix42",
    'logins = [{ username = "FIRM", password = "secret" }, { username = "OPEN" }]',
)


@pytest.mark.parametrize(
    ("logon", "admitted"),
    [
        ("554=secret", True),
        ("95=6|96=secret", True),
        ("49=OPEN", True),
        ("", False),
        ("554=SECRET", False),
        ("554=s\xe9cret", False),
        ("49=firm|554=secret", False),
        ("49=ELSE|554=secret", False),
        ("56=ELSE|554=secret", False),
        ("8=FIX.4.4|554=secret", False),
    ],
)
def test_only_listed_logins_are_admitted(start_venue, connect, logon, admitted):
    reply = connect(start_venue(GUARDED), port="guarded").log_on(logon)
    assert (reply and body(reply)) == ({35: "A", 98: "0", 108: "0"} if admitted else None)


def test_a_port_answers_to_its_own_comp_id_and_in_real_time(start_venue, connect):
    venue = start_venue(port("named", "fix42", 'comp_id = "SIM"'))
    assert connect(venue, port="named").log_on() is None
    reply = connect(venue, port="named", target="SIM").log_on()
    assert reply[49] == "SIM"
    sent = datetime.strptime(reply[52], "%Y%m%d-%H:%M:%S.%f").replace(tzinfo=UTC)
    assert abs(sent - datetime.now(UTC)) < timedelta(seconds=120)


def test_a_second_connection_cannot_take_or_reset_a_session(venue, firm, connect):
    assert connect(venue).log_on("141=Y") is None
    expect(firm.order("A", 1, 100, "10.00"), "34=2|150=0")


def test_an_idle_client_hears_from_the_venue(venue, connect):
    client = connect(venue)
    client.log_on("108=1")
    assert client.read()[35] in ("0", "1")


def test_reports_made_while_away_are_recovered_by_a_resend(venue, firm, other, connect):
    [ack] = firm.order("A", 1, 100, "10.00")
    firm.socket.shutdown(socket.SHUT_WR)
    assert firm.read_to_end() == []
    other.order("T1", 2, 40, "10.00")
    other.order("T2", 2, 60, "10.00")
    again = connect(venue, next_number=firm.next_number)
    expect([again.log_on()], "35=A|34=6")
    resent = again.ask("2", "7=2|16=0")
    expect(
        resent,
        "34=2|150=0",
        "35=4|34=3|36=4|123=Y",
        "34=4|43=Y|150=1|32=40",
        "34=5|43=Y|150=2|32=60",
        "35=4|34=6|36=7|123=Y",
    )
    assert body(resent[0]) == {**body(ack), 43: "Y", 122: ack[52]}


@pytest.mark.parametrize(("settings", "flag"), [("reset_on_logon = true", "-"), ("", "Y")])
def test_a_reset_at_logon_restarts_the_numbers_and_keeps_the_orders(
    start_venue, connect, log_on, settings, flag
):
    venue = start_venue(port("own", "fix42", settings))
    first = log_on(venue, port="own")
    first.order("A", 1, 100, "10.00")
    first.log_out()
    again = connect(venue, port="own")
    expect([again.log_on(f"141={flag}")], f"35=A|34=1|141={flag}")
    expect(again.ask("2", "7=1|16=0"), "35=4|34=1|36=2")
    expect(again.ask("F", "11=C|41=A"), "34=3|150=4")


def test_without_a_reset_the_numbers_go_on(venue, firm, connect):
    firm.log_out()
    again = connect(venue)
    expect([again.log_on()], "35=5|34=3|58=MsgSeqNum too low, expecting 3 but received 1")
    assert again.read() is None


def test_resetting_the_venue_restarts_numbers_and_frees_ids(venue, firm, connect):
    firm.order("A", 1, 100, "10.00")
    venue.call("POST", "/v1/reset")
    assert firm.read_to_end() == []
    again = connect(venue)
    expect([again.log_on()], "35=A|34=1")
    expect(again.order("A", 1, 100, "10.00"), "34=2|150=0")


@pytest.mark.parametrize("data", [b"GET / HTTP/1.1\r\n\r\n", b"8=FIX.4.2\x019=2000000000\x01"])
def test_bad_bytes_before_a_logon_cost_only_that_connection(venue, firm, connect, data):
    stranger = connect(venue)
    stranger.socket.sendall(data)
    assert stranger.read_to_end() == []
    expect(firm.order("A", 1, 100, "10.00"), "150=0")


def test_a_huge_body_length_ends_that_session_and_leaves_its_orders(venue, firm, other):
    firm.order("A", 1, 100, "10.00")
    firm.socket.sendall(b"8=FIX.4.2\x019=2000000000\x01")
    why = "BodyLength 2000000000 is over the limit of 1048576 bytes"
    expect(firm.read_to_end(), f"35=5|58={why}")
    assert venue.session("FIRM")["disconnect_reason"] == why
    expect(other.order("T", 2, 100, "10.00"), "150=0", "150=2")


def test_noise_between_messages_is_skipped(firm):
    firm.socket.sendall(bytes(range(256)) * 4)
    expect(firm.order("A", 1, 100, "10.00"), "150=0")


def test_a_slow_reader_is_cut_off_alone_and_recovers_by_a_long_resend(start_venue, log_on, connect):
    venue = start_venue(port("tight", "fix42", "max_backlog_bytes = 65536"))
    slow = log_on(venue, "SLOW", "tight", receive_bytes=4096)
    taker = log_on(venue, "TAKER", "tight")
    # Every report repeats the account, so a few hundred fills overflow the kernel's buffers.
    slow.order("A", 2, 100_000, "10.00", "1=" + "x" * 8_000)
    fills = 0
    while venue.session("SLOW")["state"] == "connected":
        assert fills < 5_000
        for number in range(fills, fills + 50):
            taker.send("D", order_fields(number, 1, 1, "10.00"))
        fills += 50
        expect(taker.drain(), *["150=0", "150=2"] * 50)
    reason = venue.session("SLOW")["disconnect_reason"]
    assert reason == "slow reader: more than 65536 bytes behind"

    again = connect(venue, "SLOW", "tight", next_number=slow.next_number, receive_bytes=65536)
    expect([again.log_on()], f"35=A|34={fills + 4}")
    again.send("2", "7=4|16=0")
    first = again.read()
    # The resend is far longer than the limit, and is still under way during this trade.
    expect(taker.order("LAST", 1, 1, "10.00"), "150=0", "150=2")
    expect(
        [first, *again.drain()],
        *(f"34={count + 3}|43=Y|14={count}" for count in range(1, fills + 1)),
        f"35=4|36={fills + 5}",
        f"34={fills + 5}|43=-|14={fills + 1}",
    )
