"""Our ITCH layouts against itchfeed, and against real Nasdaq traffic."""

import json
from contextlib import closing

import pytest
from itch.parser import MessageParser

from protocols import itch50, mold
from protocols.layout import MalformedMessageError
from tests.support import attribute_flow
from tests.support.itch_encoding import encode_itch
from tests.support.paths import shared_file
from tests.support.raw_feeds import ItchReader, read_itch, split_blocks
from tests.support.raw_ouch import SYSTEM, RawOuch
from tests.support.raw_soup import unpadded
from tests.support.venue import port

CROSSING = '\n[[instruments]]\nsymbol = "CROSS"\n' + port("crossing", "ouch42")
ITCHFEED_NAMES = {
    "stock_locate": "locate",
    "tracking_number": "tracking",
    "event_code": "event",
    "market_category": "market",
    "financial_status_indicator": "financial_status",
    "round_lot_size": "round_lot",
    "issue_classification": "classification",
    "issue_sub_type": "sub_type",
    "short_sale_threshold_indicator": "short_threshold",
    "luld_ref": "luld_tier",
    "etp_flag": "etp",
    "etp_leverage_factor": "leverage",
    "inverse_indicator": "inverse",
    "trading_state": "state",
    "order_reference_number": "order_ref",
    "new_order_reference_number": "new_ref",
    "buy_sell_indicator": "side",
    "attribution": "mpid",
    "executed_shares": "shares",
    "cancelled_shares": "shares",
    "match_number": "match",
    "execution_price": "price",
    "cross_price": "price",
    "interest_flag": "interest",
    "reg_sho_action": "action",
    "primary_market_maker": "primary",
    "market_maker_mode": "mode",
    "market_participant_state": "state",
    "level1_price": "level1",
    "level2_price": "level2",
    "level3_price": "level3",
    "breached_level": "level",
    "ipo_release_time": "release_seconds",
    "ipo_release_qualifier": "qualifier",
    "ipo_price": "price",
    "auction_collar_reference_price": "ref_price",
    "upper_auction_collar_price": "upper",
    "lower_auction_collar_price": "lower",
    "auction_collar_extention": "extensions",
    "market_code": "market",
    "operational_halt_action": "action",
    "paired_shares": "paired",
    "imbalance_shares": "imbalance",
    "imbalance_direction": "direction",
    "current_reference_price": "ref_price",
    "variation_indicator": "variation",
    "open_eligibility_status": "eligible",
    "minimum_allowable_price": "min_price",
    "maximum_allowable_price": "max_price",
    "near_execution_price": "near_price",
    "near_execution_time": "near_time",
    "lower_price_range_collar": "lower_collar",
    "upper_price_range_collar": "upper_collar",
}


def in_our_names(fields):
    renamed = {
        ITCHFEED_NAMES.get(name, name): value.rstrip(" ") if isinstance(value, str) else value
        for name, value in fields.items()
    }
    if renamed["type"] == "U":
        renamed["old_ref"] = renamed.pop("order_ref")
    return renamed


def itchfeed_reading(message):
    parsed = MessageParser().get_message_type(message)
    fields = {"type": parsed.message_type, **vars(parsed)}
    return in_our_names({name: unpadded(value) for name, value in fields.items()})


def test_itchfeed_reads_every_message_that_we_send_as_we_do(start_venue, keep):
    venue = start_venue(attribute_flow.CONFIG + CROSSING)
    attribute_flow.AttributeFlow(venue, keep, seed=1).run(60)
    venue.halt("CROSS")
    with closing(RawOuch(venue.address("crossing"))) as client:
        client.log_in("CROSS", sequence=0)
        client.enter("B", "B", 100, 100_000, stock="CROSS", tif=SYSTEM)
        client.enter("S", "S", 100, 100_000, stock="CROSS", tif=SYSTEM)
    venue.resume("CROSS")
    venue.call("POST", "/v1/trades/1/break", {})
    feeds = [keep(ItchReader(venue, name)) for name in ("itch", "bx_itch")]
    for feed in feeds:
        feed.catch_up()
    seen = [message for feed in feeds for message in feed.seen]
    judged = [itchfeed_reading(message) for message in seen]
    assert {each["type"] for each in judged} == set("SRHAFECXDUPQBN")
    assert judged == [read_itch(message) for message in seen]
    assert judged == [itch50.decode(message) for message in seen]


def captured_itch():
    lines = shared_file("wire/captures/decoded.jsonl").read_text().splitlines()
    return [sample for sample in map(json.loads, lines) if sample["file"].startswith("itch")]


def test_real_captures_decode_and_encode_back():
    samples = captured_itch()
    assert {sample["fields"]["type"] for sample in samples} == set("SHYLAFECXDUPQIN")
    for sample in samples:
        message, fields = bytes.fromhex(sample["hex"]), in_our_names(sample["fields"])
        assert itch50.decode(message) == fields
        assert encode_itch(fields) == message


def udp_payloads(capture):
    """A pcap file has a 24-byte header, and a 16-byte one before each Ethernet frame."""
    start = 24
    while start < len(capture):
        end = start + 16 + int.from_bytes(capture[start + 8 : start + 12], "little")
        frame, start = capture[start + 16 : end], end
        ip = frame[18:] if frame[12:14] == b"\x81\x00" else frame[14:]
        udp = ip[4 * (ip[0] & 15) :]
        yield udp[8 : int.from_bytes(udp[4:6], "big")]


def test_real_mold_packets_decode_and_encode_back():
    samples, found = captured_itch(), []
    for name in dict.fromkeys(sample["file"] for sample in samples):
        for datagram in udp_payloads(shared_file(f"wire/captures/{name}").read_bytes()):
            packet = mold.decode(datagram)
            assert mold.encode(packet.session, packet.sequence, packet.messages) == datagram
            for number, message in enumerate(packet.messages, packet.sequence):
                found.append({"session": packet.session, "sequence": number, "hex": message.hex()})
    assert any("session" in sample for sample in samples)
    for ours, sample in zip(found, samples, strict=True):
        # Where the capture's header is a dummy, it has no values to compare with.
        assert ours | sample == sample | ours


def test_the_start_of_a_real_day():
    data = shared_file("wire/captures/itch-file/day-start-1000.itch").read_bytes()
    messages = split_blocks(data)
    decoded = [itch50.decode(each) for each in messages]
    assert len(decoded) == 1000
    assert decoded == [itchfeed_reading(each) for each in messages]
    assert mold.blocks([encode_itch(each) for each in decoded]) == data


@pytest.mark.parametrize("letter", "SRHYLVWKJhAFECXDUPQBINO")
def test_itchfeed_finds_every_field_of_every_layout_where_we_do(letter):
    """No two bytes are alike, so a field that is misplaced has another value."""
    message = letter.encode() + bytes(range(65, 64 + itch50.LAYOUTS[letter].size))
    assert itch50.decode(message) == itchfeed_reading(message)
    assert encode_itch(itch50.decode(message)) == message


def test_end_of_snapshot():
    message = b"G" + b" " * 17 + b"123"
    assert encode_itch({"type": "G", "sequence": 123}) == message
    for padded in (message, b"G" + b"123".ljust(20), b"G" + b"123".zfill(20)):
        assert itch50.decode(padded) == {"type": "G", "sequence": 123}
    with pytest.raises(MalformedMessageError, match="for a sequence number"):
        itch50.decode(b"G" + b"-1".rjust(20))
