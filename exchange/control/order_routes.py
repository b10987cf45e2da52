"""The routes that enter an order, find one, or follow those of clients as they arrive."""

from exchange.control import bodies
from exchange.control.latest_orders import MAX_ORDERS_LISTED, LatestOrders
from exchange.control.route import Handlers, NotFoundError, Route, count_in, switch_in, whole_number
from exchange.control.stories import tell
from exchange.control.ticket import TICKET_MPID, OrderRequest, terms_of
from exchange.core.commands import Enter
from exchange.core.events import OrderEvent
from exchange.core.terms import TICKET_PORT, Origin
from exchange.hub.history import MAX_FINISHED_ORDERS, Story
from exchange.settings.errors import InvalidValueError, unknown
from exchange.settings.handling import plain_fix_port, resolve_handling

MAX_ARRIVALS_LISTED = 100
# No client is served during the search, and a live market can put many orders in its way.
MAX_IDS_SEARCHED = 100_000


class OrderControl(Handlers):
    _latest_orders: LatestOrders

    def orders(
        self,
        client_id: str | None = None,
        limit: str | None = None,
        brief: str = "false",
    ) -> list[bodies.OrderStory]:
        hub, is_brief = self._simulator.hub, switch_in("brief", brief)
        most = 0 if limit is None else count_in("limit", limit, MAX_ORDERS_LISTED)
        if client_id is None:
            stories = self._latest_orders.of(hub.history)
        else:
            stories = hub.history.find(client_id)
        return [tell(story, hub.engine, is_brief) for story in stories[-most:]]

    def enter_order(self, body: OrderRequest) -> bodies.OrderStory:
        hub, venue = self._simulator.hub, self._venue_for(body)
        port = plain_fix_port(venue) if body.port is None else self._order_port(body.port)
        handling = resolve_handling(self._simulator.config, port, body.mpid or TICKET_MPID)
        order_id = hub.engine.ledger.last_order_id + 1
        origin = Origin(venue, TICKET_PORT, str(body.port or venue))
        is_day = body.symbol.is_option or hub.engine.venues[venue].day.phase == "market"
        terms = terms_of(body, origin, handling, str(body.client_id or f"T{order_id}"), is_day)
        # Not from history, which may have let go of it as the orders that it met ended.
        events = hub.submit(Enter(hub.now_ns, terms))
        first, *later = (e for e in events if isinstance(e, OrderEvent) and e.order_id == order_id)
        story = Story(first)
        for event in later:
            story.add(event)
        return tell(story, hub.engine)

    def order_story(self, order_id: str) -> bodies.OrderStory:
        hub = self._simulator.hub
        story = hub.history.stories.get(whole_number(order_id) or 0)
        if story is None:
            raise NotFoundError(f"history has no order with the order_id {order_id!r}")
        return tell(story, hub.engine)

    def arrivals(self, after: str = "0") -> bodies.ArrivalsView:
        hub, ports = self._simulator.hub, self._simulator.ports
        if (start := whole_number(after)) is None:
            raise InvalidValueError(("after",), f"{after!r} is not an order_id, or 0")
        newest = hub.engine.ledger.last_order_id
        may_have_forgotten = len(hub.history.finished) >= MAX_FINISHED_ORDERS
        found = bodies.ArrivalsView([], min(start, newest), newest, 0)
        for order_id in range(start + 1, min(newest, start + MAX_IDS_SEARCHED) + 1):
            found.searched_to = order_id
            story = hub.history.stories.get(order_id)
            if story is None:
                found.forgotten += may_have_forgotten
            elif story.latest.terms.origin.port in ports:
                found.orders.append(tell(story, hub.engine))
                if len(found.orders) == MAX_ARRIVALS_LISTED:
                    break
        return found

    def _venue_for(self, body: OrderRequest) -> str:
        engine = self._simulator.hub.engine
        if body.symbol not in engine.tapes:
            raise InvalidValueError(("symbol",), unknown("symbol", body.symbol, engine.tapes))
        listed = [listing.venue for listing in engine.tapes[body.symbol].listings]
        key, venue = "venue", body.venue or next(iter(listed), None)
        if body.port is not None:
            try:
                key, venue = "port", self._simulator.config.venue_of(self._order_port(body.port))
            except NotFoundError as error:
                raise InvalidValueError(("port",), str(error)) from None
            if body.venue not in (None, venue):
                raise InvalidValueError(("port",), f"{body.port} is a port of {venue}")
        if venue is None:
            raise InvalidValueError(("symbol",), f"no venue lists {body.symbol}")
        if venue not in engine.venues:
            raise InvalidValueError((key,), unknown("venue", venue, engine.venues))
        if venue not in listed:
            raise InvalidValueError((key,), f"{venue} does not list {body.symbol}")
        return str(venue)


_FILTERS = ("client_id", "limit", "brief")
ORDER_ROUTES = (
    Route("GET", "/v1/orders", OrderControl.orders, "Orders and their histories", _FILTERS),
    Route("POST", "/v1/orders", OrderControl.enter_order, "Enter an order, with no session"),
    Route("GET", "/v1/orders/{order_id}", OrderControl.order_story, "One order and its history"),
    Route("GET", "/v1/arrivals", OrderControl.arrivals, "Clients' orders, in turn", ("after",)),
)
