"""Nasdaq TotalView-ITCH 5.0. Prices are in $0.0001; timestamps in nanoseconds since midnight."""

from typing import Final

from protocols.layout import Fields, Layout, MalformedMessageError, by_letter, decode_with

# The 2-byte tracking number and the 6-byte timestamp are packed as one 8-byte integer.
_HEAD: Final = "locate:H timestamp:Q "
_TIMESTAMP_RANGE: Final = 1 << 48
_ADD: Final = _HEAD + "order_ref:Q side:c shares:I stock:8s price:I"
_EXECUTED: Final = _HEAD + "order_ref:Q shares:I match:Q"

SYSTEM_EVENT: Final = Layout("S", "System Event", _HEAD + "event:c")
STOCK_DIRECTORY: Final = Layout(
    "R",
    "Stock Directory",
    _HEAD + "stock:8s market:c financial_status:c round_lot:I round_lots_only:c classification:c "
    "sub_type:2s authenticity:c short_threshold:c ipo_flag:c luld_tier:c etp:c leverage:I "
    "inverse:c",
)
TRADING_ACTION: Final = Layout(
    "H", "Stock Trading Action", _HEAD + "stock:8s state:c reserved:c reason:4s"
)
REG_SHO: Final = Layout("Y", "Reg SHO Restriction", _HEAD + "stock:8s action:c")
PARTICIPANT_POSITION: Final = Layout(
    "L", "Market Participant Position", _HEAD + "mpid:4s stock:8s primary:c mode:c state:c"
)
# These three prices alone have eight decimals.
BREAKER_LEVELS: Final = Layout("V", "MWCB Decline Level", _HEAD + "level1:Q level2:Q level3:Q")
BREAKER_STATUS: Final = Layout("W", "MWCB Status", _HEAD + "level:c")
IPO_QUOTING_PERIOD: Final = Layout(
    "K", "IPO Quoting Period Update", _HEAD + "stock:8s release_seconds:I qualifier:c price:I"
)
AUCTION_COLLAR: Final = Layout(
    "J", "LULD Auction Collar", _HEAD + "stock:8s ref_price:I upper:I lower:I extensions:I"
)
OPERATIONAL_HALT: Final = Layout("h", "Operational Halt", _HEAD + "stock:8s market:c action:c")
ADD_ORDER: Final = Layout("A", "Add Order", _ADD)
ADD_ORDER_WITH_MPID: Final = Layout("F", "Add Order with MPID", _ADD + " mpid:4s")
ORDER_EXECUTED: Final = Layout("E", "Order Executed", _EXECUTED)
EXECUTED_WITH_PRICE: Final = Layout(
    "C", "Order Executed with Price", _EXECUTED + " printable:c price:I"
)
ORDER_CANCEL: Final = Layout("X", "Order Cancel", _HEAD + "order_ref:Q shares:I")
ORDER_DELETE: Final = Layout("D", "Order Delete", _HEAD + "order_ref:Q")
ORDER_REPLACE: Final = Layout("U", "Order Replace", _HEAD + "old_ref:Q new_ref:Q shares:I price:I")
TRADE: Final = Layout("P", "Trade", _ADD + " match:Q")
CROSS_TRADE: Final = Layout(
    "Q", "Cross Trade", _HEAD + "shares:Q stock:8s price:I match:Q cross_type:c"
)
BROKEN_TRADE: Final = Layout("B", "Broken Trade", _HEAD + "match:Q")
IMBALANCE: Final = Layout(
    "I",
    "Net Order Imbalance Indicator",
    _HEAD + "paired:Q imbalance:Q direction:c stock:8s far_price:I near_price:I ref_price:I "
    "cross_type:c variation:c",
)
RETAIL_INTEREST: Final = Layout("N", "Retail Interest", _HEAD + "stock:8s interest:c")
PRICE_DISCOVERY: Final = Layout(
    "O",
    "Direct Listing Price Discovery",
    _HEAD + "stock:8s eligible:c min_price:I max_price:I near_price:I near_time:Q "
    "lower_collar:I upper_collar:I",
)
# GLIMPSE's own message. It has no common header, and its number is ASCII, so it is not in LAYOUTS.
END_OF_SNAPSHOT: Final = Layout("G", "End of Snapshot", "sequence:20s")

LAYOUTS: Final = by_letter(
    SYSTEM_EVENT,
    STOCK_DIRECTORY,
    TRADING_ACTION,
    REG_SHO,
    PARTICIPANT_POSITION,
    BREAKER_LEVELS,
    BREAKER_STATUS,
    IPO_QUOTING_PERIOD,
    AUCTION_COLLAR,
    OPERATIONAL_HALT,
    ADD_ORDER,
    ADD_ORDER_WITH_MPID,
    ORDER_EXECUTED,
    EXECUTED_WITH_PRICE,
    ORDER_CANCEL,
    ORDER_DELETE,
    ORDER_REPLACE,
    TRADE,
    CROSS_TRADE,
    BROKEN_TRADE,
    IMBALANCE,
    RETAIL_INTEREST,
    PRICE_DISCOVERY,
)


def decode(message: bytes) -> Fields:
    """Any ITCH message, or End of Snapshot."""
    if message[:1] == b"G":
        sequence = str(END_OF_SNAPSHOT.decode(message)["sequence"]).strip(" ")
        if not (sequence.isascii() and sequence.isdigit()):
            raise MalformedMessageError(f"End of Snapshot has {sequence!a} for a sequence number")
        return {"type": "G", "sequence": int(sequence)}
    fields = decode_with(LAYOUTS, message)
    fields["tracking"], fields["timestamp"] = divmod(int(fields["timestamp"]), _TIMESTAMP_RANGE)
    return fields


def end_of_snapshot(next_sequence: int) -> bytes:
    return END_OF_SNAPSHOT.encode({"sequence": str(next_sequence).rjust(20)})
