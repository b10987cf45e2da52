"""The routes for order flow: the live market, and being the other side of one order."""

from exchange.control.bodies import Awaited, OrderStory
from exchange.control.flow_bodies import CancelRequest, FillRequest, FlowChange, FlowView, flow_view
from exchange.control.history_routes import HISTORY_ROUTES, HistoryControl
from exchange.control.route import NotFoundError, Route, whole_number
from exchange.control.stories import tell
from exchange.control.views import awaited_by
from exchange.core.commands import Command, Execute, SupervisoryCancel
from exchange.core.executing import obstacle
from exchange.core.listing import Listing
from exchange.core.orders import Order
from exchange.core.prices import CENT, PIP, format_price
from exchange.core.sides import side_name
from exchange.settings.errors import InvalidValueError
from exchange.settings.flow_config import check_flow
from exchange.settings.instrument_checks import check_positive

_AWAITED: dict[Awaited, str] = {
    "election": "its stop price",
    "opening": "the opening",
    "opening_cross": "the Opening Cross",
    "closing_cross": "the Closing Cross",
    "halt_cross": "the Halt Cross",
}


class FlowControl(HistoryControl):
    def flow(self) -> FlowView:
        return flow_view(self._simulator.flow.choice)

    def set_flow(self, body: FlowChange) -> FlowView:
        switch = self._simulator.flow
        choice = body.applied_to(switch.choice)
        config = self._simulator.config
        symbols = [each.symbol for each in config.instruments]
        check_flow(choice, symbols, config.replayed_symbols(), ())
        if choice != switch.choice:
            switch.choose(choice)
        return self.flow()

    def fill_order(self, order_id: str, body: FillRequest) -> OrderStory:
        hub, order = self._simulator.hub, self._open_order(order_id)
        listing, price = hub.engine.desk_of(order).listing, int(body.price or 0)
        if body.price is not None:
            _check_fill_price(price, order, listing)
        _check_can_trade(order, listing, price)
        return self._act_on(order, Execute(hub.now_ns, order.order_id, _qty(order, body), price))

    def cancel_order(self, order_id: str, body: CancelRequest) -> OrderStory:
        hub, order = self._simulator.hub, self._open_order(order_id)
        return self._act_on(order, SupervisoryCancel(hub.now_ns, order.order_id, _qty(order, body)))

    def _act_on(self, order: Order, command: Command) -> OrderStory:
        hub = self._simulator.hub
        # History may let go of the story once the order has ended.
        story = hub.history.stories[order.order_id]
        hub.submit(command)
        return tell(story, hub.engine)

    def _open_order(self, order_id: str) -> Order:
        hub = self._simulator.hub
        number = whole_number(order_id) or 0
        if not 0 < number <= hub.engine.ledger.last_order_id:
            raise NotFoundError(
                f"no order has the order_id {order_id!r}; GET /v1/orders?client_id=... finds one"
            )
        order = hub.open_order(number)
        if order is None:
            latest = hub.history.latest(number)
            ending = "" if latest is None else f": it was {latest.status}"
            raise InvalidValueError((), f"order {number} is finished{ending}")
        return order


def _qty(order: Order, body: FillRequest | CancelRequest) -> int:
    if body.qty is not None and body.qty > order.leaves:
        cause = f"{body.qty} is more than the {order.leaves} that order {order.order_id} has open"
        raise InvalidValueError(("qty",), cause)
    return body.qty or order.leaves


def _check_fill_price(price: int, order: Order, listing: Listing) -> None:
    """A trade need not be on a quoting increment, but every wire must be able to carry it."""
    check_positive(price, ("price",))
    unit = PIP if listing.instrument.series is None else CENT
    if price % unit and price != order.price:
        cause = f"{format_price(price)} is not a multiple of {format_price(unit)}"
        raise InvalidValueError(("price",), cause)


def _check_can_trade(order: Order, listing: Listing, price: int) -> None:
    found = obstacle(order, listing, price)
    if found == "price":
        raise InvalidValueError(
            ("price",),
            f"{format_price(price)} is worse than the limit of order {order.order_id}, "
            f"to {side_name(order.terms.side)} at {format_price(order.limit)}",
        )
    if found is not None:
        causes = {
            "halted": f"{listing.instrument.symbol} is halted",
            "closed": f"{listing.venue} is closed",
            "held": f"it is held until {_AWAITED[awaited_by(order.terms)]}",
        }
        raise InvalidValueError((), f"order {order.order_id} cannot trade: {causes[found]}")


_ORDER = "/v1/orders/{order_id}"
FLOW_ROUTES: tuple[Route, ...] = (
    Route("GET", "/v1/flow", FlowControl.flow, "The live market's settings"),
    Route("PUT", "/v1/flow", FlowControl.set_flow, "Turn the live market on or off, or change it"),
    Route("POST", _ORDER + "/fill", FlowControl.fill_order, "Fill an order", needs_body=False),
    Route(
        "POST", _ORDER + "/cancel", FlowControl.cancel_order, "Cancel it unasked", needs_body=False
    ),
    *HISTORY_ROUTES,
)
