"""The replies of the routes that show a market at a glance. Each is of a bounded size."""

from typing import Literal

from msgspec import Struct

from exchange.control.bodies import NbboView


class QuoteRow(NbboView):
    """The NBBO of one instrument, and whether it can trade."""

    halted: bool
    luld_state: str


class QuotesList(Struct):
    """`omitted` counts the further stocks that match."""

    quotes: list[QuoteRow]
    omitted: int


class QueuedOrder(Struct):
    """Shares of an order that hold one place in a queue. Hidden ones are not `displayed`."""

    order_id: int
    client_id: str
    port: str
    qty: int
    ranked: str
    displayed: str | None


class Level(Struct):
    """`displayed` is all the size that the market sees at this price.

    Of that, `displayed_only` is ranked at another price. `ranked_only` is ranked here and displayed
    at another, and `hidden` is ranked here and displayed nowhere. `orders` has the first that are
    ranked here, in priority order, and then those that are only displayed here.
    """

    price: str
    displayed: int
    displayed_only: int
    ranked_only: int
    hidden: int
    orders: list[QueuedOrder]
    has_more_orders: bool


class DepthView(Struct):
    """Best prices first. `held` counts the open orders that are not in the book."""

    venue: str
    symbol: str
    state: str
    bids: list[Level]
    asks: list[Level]
    held: int


class TradeView(Struct):
    """A sale on another market has no `venue` or `match`."""

    time: str
    venue: str | None
    price: str
    qty: int
    match: int | None
    cross: Literal["open", "close", "halt", "auction"] | None
    broken: bool


class BarView(Struct):
    time: str
    open: str
    high: str
    low: str
    close: str
    volume: int


class TradesView(Struct):
    """Both oldest first. `bars` cover the day, and a time with no trade has none."""

    symbol: str
    trades: list[TradeView]
    bar_seconds: int
    bars: list[BarView]


class StrikeRow(Struct):
    """`root` tells an adjusted series from the standard one at the same strike."""

    root: str
    strike: str
    call: QuoteRow | None
    put: QuoteRow | None


class ChainView(Struct):
    """`strikes` are those of `expiry`, lowest first. It is null for a stock with no options."""

    underlying: str
    expiries: list[str]
    expiry: str | None
    strikes: list[StrikeRow]
