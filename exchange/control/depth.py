"""A book by price. A long queue of displayed orders costs no more than a short one."""

from dataclasses import dataclass, field

from exchange.control.market_bodies import DepthView, Level, QueuedOrder
from exchange.control.views import optional_price
from exchange.core.book import BookSide
from exchange.core.desk import Desk
from exchange.core.orders import Part
from exchange.core.prices import format_price

MAX_ORDERS_AT_LEVEL = 20


@dataclass
class _Sums:
    displayed_only: int = 0
    ranked_only: int = 0
    hidden: int = 0
    ranked: list[Part] = field(default_factory=list)
    only_displayed: list[Part] = field(default_factory=list)


def depth_view(desk: Desk, levels: int) -> DepthView:
    listing = desk.listing
    return DepthView(
        venue=listing.venue,
        symbol=listing.instrument.symbol,
        state=listing.state,
        bids=_levels(listing.book.bids, levels),
        asks=_levels(listing.book.asks, levels),
        held=len(desk.clerk.held),
    )


def _levels(side: BookSide, most: int) -> list[Level]:
    """No order is displayed at a better price than its rank, so the first ranks tell all."""
    sums: dict[int, _Sums] = {}
    ranks: set[int] = set()
    part = side.first()
    while part is not None and (part.ranked in ranks or len(ranks) < most):
        ranks.add(part.ranked)
        here = sums.get(part.ranked) or sums.setdefault(part.ranked, _Sums())
        if len(here.ranked) <= MAX_ORDERS_AT_LEVEL:
            here.ranked.append(part)
        elif part.displayed == part.ranked:
            # The rest of this queue is displayed here too, and the book has that sum.
            part = side.last_beside(part)
        if part.displayed is None:
            here.hidden += part.size
        elif part.displayed != part.ranked:
            here.ranked_only += part.size
            there = sums.get(part.displayed) or sums.setdefault(part.displayed, _Sums())
            there.displayed_only += part.size
            there.only_displayed.append(part)
        part = side.after(part)
    best_first = sorted(sums, key=lambda price: -side.side * price)
    return [_level(price, side.displayed_size(price), sums[price]) for price in best_first[:most]]


def _level(price: int, displayed: int, sums: _Sums) -> Level:
    parts = [*sums.ranked, *sums.only_displayed]
    return Level(
        format_price(price),
        displayed,
        sums.displayed_only,
        sums.ranked_only,
        sums.hidden,
        [_queued(part) for part in parts[:MAX_ORDERS_AT_LEVEL]],
        len(parts) > MAX_ORDERS_AT_LEVEL,
    )


def _queued(part: Part) -> QueuedOrder:
    order, terms = part.order, part.order.terms
    ranked, displayed = format_price(part.ranked), optional_price(part.displayed)
    return QueuedOrder(
        order.order_id, terms.client_id, terms.origin.port, part.size, ranked, displayed
    )
