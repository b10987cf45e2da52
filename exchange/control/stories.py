"""Puts an order's history into words."""

from exchange.control.bodies import OrderStory, Prices, QuotesView, Step
from exchange.control.views import optional_price, quote_view
from exchange.core import events
from exchange.core.engine import Engine
from exchange.core.events import OrderEvent
from exchange.core.prices import format_average, format_price
from exchange.core.sides import BUY, side_name
from exchange.core.terms import Terms
from exchange.core.times import format_time
from exchange.core.wording import cite, explain, format_amount, stated_facts
from exchange.gateways.nasdaq_codes import LIQUIDITY_FLAGS
from exchange.gateways.options_codes import LIQUIDITY_INDICATORS
from exchange.hub.history import Story
from exchange.hub.order_names import order_type_name

_EVENT_NAMES: dict[type[OrderEvent], str] = {
    events.Accepted: "accepted",
    events.Rejected: "rejected",
    events.Noted: "decided",
    events.Rested: "rested",
    events.Stayed: "stayed",
    events.Repriced: "repriced",
    events.Carried: "carried",
    events.FillBroken: "broken",
    events.Held: "held",
    events.Released: "released",
    events.Elected: "elected",
    events.Refilled: "refilled",
    events.TradeNowRequested: "trade_now",
    events.Replaced: "replaced",
    events.ReplaceRefused: "replace_refused",
    events.CancelRefused: "cancel_refused",
    events.Filled: "filled",
    events.Cancelled: "cancelled",
    events.SelfMatchCancelled: "cancelled",
}


def tell(story: Story, engine: Engine, is_brief: bool = False) -> OrderStory:
    """A brief one has only its latest step."""
    told = story.events[-1:] if is_brief else story.events
    latest = story.latest
    terms, origin = latest.terms, latest.terms.origin
    venue = engine.venues[origin.venue]
    desk = venue.desks.get(terms.symbol)
    is_option = desk is not None and desk.listing.instrument.series is not None
    order = engine.ledger.orders.get(latest.order_id)
    is_held = order is not None and order.is_held
    is_ranked = latest.status == "open" and not is_held
    unlisted_type = "market" if terms.is_market else "limit"
    return OrderStory(
        order_id=latest.order_id,
        client_id=terms.client_id,
        venue=origin.venue,
        port=origin.port,
        login=origin.login,
        mpid=terms.mpid,
        symbol=terms.symbol,
        side=side_name(terms.side),
        order_type=unlisted_type if desk is None else order_type_name(terms, desk),
        tif=terms.tif,
        iso=terms.iso,
        attributes=_attributes(terms),
        qty=latest.qty,
        limit=optional_price(terms.limit or None),
        status="held" if is_held else latest.status,
        leaves=latest.leaves,
        filled=latest.filled,
        average_price=format_average(latest.notional, latest.filled) if latest.filled else None,
        ranked=format_price(_shown_rank(latest)) if is_ranked else None,
        displayed=optional_price(latest.displayed) if is_ranked else None,
        omitted_steps=story.omitted + len(story.events) - len(told),
        history=[_step(event, venue.rulebook.citations, is_option) for event in told],
    )


def _attributes(terms: Terms) -> dict[str, bool | int | str]:
    attributes: dict[str, bool | int | str] = {
        "hidden": terms.hidden,
        "attributable": terms.attributable,
        "offset": format_price(terms.offset) if terms.offset else "",
        "display_qty": terms.display_qty,
        "min_qty": terms.min_qty,
        "trade_now": terms.trade_now,
        "trade_at_iso": terms.trade_at_iso,
        "imbalance_only": terms.imbalance_only,
        "retail": terms.retail,
        "quote": ("bid" if terms.side == BUY else "ask") if terms.is_quote else "",
        "stop": format_price(terms.stop) if terms.stop else "",
        "slide": "" if terms.handling.slide == "display" else terms.handling.slide,
        "capacity": "" if terms.capacity == "firm" else terms.capacity,
    }
    attributes = {name: value for name, value in attributes.items() if value}
    if terms.max_remove_pct is not None:
        attributes["max_remove_pct"] = terms.max_remove_pct
    return attributes


def _shown_rank(event: OrderEvent) -> int:
    """As `Order.shown_rank`."""
    return (
        event.displayed if event.displayed is not None and event.terms.attributable else event.price
    )


def _step(event: OrderEvent, citations: dict[str, str], is_option: bool) -> Step:
    decision, quotes = event.decision, event.quotes
    book = Prices(optional_price(quotes.book_bid), optional_price(quotes.book_ask))
    step = Step(
        time=format_time(event.time_ns),
        event=_EVENT_NAMES[type(event)],
        client_id=event.terms.client_id,
        summary=_summary(event),
        explanation=explain(decision, event.terms.side),
        rule=cite(decision, citations),
        rule_id=decision.rule.name,
        standing=decision.rule.standing,
        facts=stated_facts(decision),
        quotes=QuotesView(quote_view(quotes.away), quote_view(quotes.nbbo), book),
        leaves=event.leaves,
    )
    if isinstance(event, events.Filled):
        step.qty, step.price = event.fill_qty, format_price(event.fill_price)
        step.match, step.liquidity = event.match, event.liquidity
        step.fee = format_amount(event.fee * event.fill_qty)
        if is_option:
            step.liquidity_flag = LIQUIDITY_INDICATORS[event.liquidity]
            step.fee_per_contract = format_amount(event.fee)
        else:
            step.liquidity_flag = LIQUIDITY_FLAGS[event.liquidity]
            step.fee_per_share = format_amount(event.fee)
    elif isinstance(event, events.FillBroken):
        fill = event.fill
        step.qty, step.price, step.match = fill.fill_qty, format_price(fill.fill_price), fill.match
    elif isinstance(event, events.Cancelled):
        step.qty = event.removed
    return step


def _summary(event: OrderEvent) -> str:
    terms = event.terms
    if isinstance(event, events.Filled):
        price, money = (
            format_price(event.fill_price),
            format_amount(abs(event.fee) * event.fill_qty),
        )
        charge = f"rebate ${money}" if event.fee < 0 else f"fee ${money}" if event.fee else "no fee"
        return f"{event.fill_qty} at {price}, {event.leaves} left, {charge}"
    if isinstance(event, events.FillBroken):
        return f"{event.fill.fill_qty} at {format_price(event.fill.fill_price)}"
    if isinstance(event, events.Refilled):
        return f"{event.shown} shown"
    if isinstance(event, events.Cancelled):
        return f"{event.removed}, {event.leaves} left"
    if isinstance(event, events.CancelRefused):
        return f"{event.leaves} still open"
    if isinstance(event, events.Rested):
        if isinstance(event, events.Held) or terms.awaits_election():
            return f"{event.leaves} off the book"
        shown = (
            "hidden" if event.displayed is None else f"displayed {format_price(event.displayed)}"
        )
        if _shown_rank(event) != event.price:
            shown += f", reserve ranked {format_price(event.price)}"
        return f"{event.leaves} ranked {format_price(_shown_rank(event))}, {shown}"
    if isinstance(event, events.Accepted | events.Rejected | events.Replaced):
        limit = f" at {format_price(terms.limit)}" if terms.limit else ""
        stop = f", stop {format_price(terms.stop)}" if terms.stop else ""
        return f"{side_name(terms.side)} {terms.qty} {terms.symbol}{limit}{stop}"
    return ""
