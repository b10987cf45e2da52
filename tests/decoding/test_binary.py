import gzip
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exchange.decoding.messages import DecodeError
from exchange.decoding.stream import decode_stream
from tests.decoding.samples import ADD, START, TEN_O_CLOCK, itch, itch_file
from tests.support.raw_ouch import enter_order
from tests.support.raw_soup import frame, login_accepted, login_request

START_LINE = (
    "itch #1 System Event: locate=1 timestamp=10:00:00.000000000 event=O (start of messages) "
    "tracking=0\n"
)
DAY_START = frame(b"S", b"S" + struct.pack(">Qc", TEN_O_CLOCK, b"S"))


def enter50(appendage=b"", price=100_500):
    fixed = struct.pack(">cIcI8sQ", b"O", 1, b"B", 100, b"ACME    ", price) + b"0YANN" + b"A" * 14
    return frame(b"U", fixed + struct.pack(">H", len(appendage)) + appendage)


def test_an_itch_file(decode):
    assert decode(itch_file(START, ADD, b"")) == (
        0,
        START_LINE + "itch #2 Add Order: locate=1 timestamp=10:00:00.000000000 order_ref=7 "
        "side=B (buy) shares=100 stock=ACME price=10.05 tracking=0\nitch End of Session\n",
        "",
    )


def test_an_itch_message_as_json(records):
    assert records(itch_file(START, itch(b"V", struct.pack(">QQQ", 1, 10**8, 12_345 * 10**6))))[
        1
    ] == {
        "protocol": "itch",
        "type": "V",
        "name": "MWCB Decline Level",
        "offset": 14,
        "sequence": 2,
        "fields": {"locate": 1, "timestamp": "10:00:00.000000000", "tracking": 0}
        | {"level1": "0.00000001", "level2": "1.00", "level3": "123.45"},
        "meanings": {},
        "problems": [],
    }


def test_gzip_of_many_reads_and_members():
    data = itch_file(START, *[ADD] * 4000)
    zipped = gzip.compress(data) + gzip.compress(data) + bytes(9)
    for size in (1, len(zipped)):
        chunks = [zipped[at : at + size] for at in range(0, len(zipped), size)]
        assert sum(1 for _ in decode_stream(chunks)) == 8002


def test_a_clients_stream(decode):
    stream = login_request("ME", "hunter2") + frame(b"R") + frame(b"+", b"\x1b[2J") + frame(b"O")
    assert decode(stream) == (
        0,
        "soup Login Request: username=ME password=******** session= sequence=1\n"
        "soup Client Heartbeat\nsoup Debug: text=\\x1b[2J\nsoup Logout Request\n",
        "",
    )


@pytest.mark.parametrize("flags", [(), ("--json",), ("--format", "itch")])
@pytest.mark.parametrize("extra", [b"", b"x", b"15000"])
def test_a_password_is_never_shown(decode, flags, extra):
    _, out, err = decode(frame(b"L", login_request("ME", "hunter2")[3:] + extra), *flags)
    assert out
    assert "hunter2" not in out + err


def test_only_sequenced_packets_are_numbered(records):
    stream = login_accepted(41) + frame(b"S", ADD) + frame(b"H") + frame(b"S", b"G%20d" % 99)
    assert [(each["name"], each["sequence"]) for each in records(stream + frame(b"Z"))] == [
        ("Login Accepted", None),
        ("Add Order", 41),
        ("Server Heartbeat", None),
        ("End of Snapshot", 42),
        ("End of Session", None),
    ]


def test_a_refused_login(decode):
    assert decode(frame(b"J", b"A")).out == "soup Login Rejected: reason=A (not authorised)\n"


def test_versions_of_ouch_are_told_apart_at_the_same_length(records):
    old, new = frame(b"U", enter_order("A", "B", 100, 100_500)), enter50(b"\x01\x63")
    assert len(old) == len(new)
    assert [each["protocol"] for each in records(DAY_START + old)] == ["ouch", "ouch42"]
    assert [each["protocol"] for each in records(DAY_START + new)] == ["ouch", "ouch50"]
    assert records(DAY_START, "--protocol", "ouch42")[0]["protocol"] == "ouch42"


def test_an_appendage(records):
    appendage = b"\x02\x06R\x05\x07" + struct.pack(">i", -100)
    [record] = records(enter50(appendage, price=0x7FFFFFFF))
    assert record["fields"]["PegOffset"] == "-0.01"
    assert (record["meanings"]["PriceType"], record["meanings"]["price"]) == (
        "primary peg",
        "market",
    )


def test_a_message_of_the_wrong_length_is_flagged_and_passed(decode):
    status, out, err = decode(itch_file(START, ADD[:-1], b"z", START))
    assert out.splitlines()[1:5] == [
        "itch #2 Add Order",
        "  ! Add Order has 35 bytes, not 36",
        "itch #3 Unknown",
        "  ! unknown message type 'z'",
    ]
    assert "itch #4 System Event" in out
    assert (status, err) == (
        2,
        "error: FILE: byte 14: Add Order cannot be read: Add Order has 35 bytes, not 36 "
        "(the first of 2 messages that could not be read)\n",
    )


# These bytes are in the tests' ids, on which parallel workers must agree, so they carry no time.
ZIPPED_START = gzip.compress(itch_file(START), mtime=0)


@pytest.mark.parametrize(
    ("data", "out", "error"),
    [
        (
            itch_file(START, ADD)[:-6],
            START_LINE,
            "byte 14: the input ends after 30 of a message's 36",
        ),
        (itch_file(START) + b"\0", START_LINE, "byte 14: the input ends inside a length"),
        (
            itch_file(START, b"\x05"),
            START_LINE,
            "byte 14: no ITCH message begins with the byte 0x05",
        ),
        (ZIPPED_START[:-4], START_LINE, "byte 14: the gzip data is cut short"),
        (
            ZIPPED_START + b"junk",
            START_LINE,
            "byte 14: the gzip data is damaged",
        ),
        (
            frame(b"H") + frame(b"\x1b"),
            "soup Server Heartbeat\n",
            "byte 3: no SoupBinTCP packet has the type '\\x1b'",
        ),
        (
            frame(b"H") + b"\0\0",
            "soup Server Heartbeat\n",
            "byte 3: no SoupBinTCP packet has a length of 0",
        ),
        (b"", "", "byte 0: the input is empty"),
        (b"hello\n", "", "byte 0: no FIX message"),
        (b"\xd4\xc3\xb2\xa1\x02\0", "", "byte 0: this is a packet capture"),
    ],
)
def test_bad_input_says_where_and_why_after_what_came_before(decode, data, out, error):
    outcome = decode(data)
    assert outcome[:2] == (2, out)
    assert outcome.err.startswith(f"error: FILE: {error}")


def test_a_flag_overrides_detection(decode):
    assert "Enter Order has" in decode(enter50(), "--protocol", "ouch42").err
    assert "sends no data" in decode(enter50(), "--protocol", "glimpse").err
    assert "no FIX message" in decode(enter50(), "--format", "fix").err
    assert "itch #2 Add Order" in decode(itch_file(b"z", ADD), "--format", "itch").out


@given(
    st.lists(st.tuples(st.sampled_from("LAJSUH+"), st.binary(max_size=70)), min_size=1, max_size=4),
    st.sampled_from([None, "ouch42", "ouch50", "itch"]),
)
def test_any_packet_gives_a_message(packets, carried):
    chunks = [frame(kind.encode(), payload) for kind, payload in packets]
    messages = []
    try:
        messages.extend(decode_stream(chunks, "soup", carried))
    except DecodeError:
        assert any(each.unreadable for each in messages)
    assert len(messages) == len(packets)
