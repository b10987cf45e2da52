"""The keyword arguments of the control client's methods."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Literal, TypedDict

from exchange.core.terms import AdjustOrCancel, Capacity, OnUnlock, Peg, Repricing, SelfMatch, Slide
from exchange.settings.faults import RejectReason

Price = Decimal | str


class FlowSettings(TypedDict, total=False):
    """The keys of a configuration's `[flow]`."""

    seed: int
    symbols: Sequence[str] | None
    options: bool
    pinned: Sequence[str]
    interval: str | timedelta
    volatility: Decimal | str | int
    max_move: Decimal | str | int
    spread: Decimal | str | int
    depth: int
    trade_chance: Decimal | str | int


class FaultKeys(TypedDict, total=False):
    """What a fault can be given, besides its type and its session."""

    after: int | None
    count: int | None
    by: str | timedelta | None
    qty: int | None
    reason: RejectReason | None
    logout: bool | None


class OrderKeys(TypedDict, total=False):
    """What an order of no session can be given, besides its side, size, symbol and price."""

    client_id: str
    venue: str
    port: str
    mpid: str
    tif: str
    short: bool | Literal["exempt"]
    post_only: bool
    hidden: bool
    attributable: bool
    iso: bool
    peg: Peg
    offset: Price
    display_qty: int
    min_qty: int
    stop: Price
    capacity: Capacity


class PortKeys(TypedDict, total=False):
    """The keys of a port that can be changed while the venue runs."""

    post_only: Mapping[str, AdjustOrCancel | None] | None
    repricing: Repricing | None
    on_unlock: OnUnlock | None
    self_match: SelfMatch | None
    corporate_actions: AdjustOrCancel | None
    slide: Slide | None
    max_order_qty: int | None
    max_order_value: Price | None
    mpids: Mapping[str, Mapping[str, object]] | None
    cancel_on_disconnect: bool | None
    throttle: Mapping[str, int | str | timedelta] | None
