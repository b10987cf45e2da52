"""Finds the ports and orders that a test names, and makes the waits that need them.

`Venue` blocks on these waits, and `AsyncWaits` runs the same ones on an event loop.
"""

from contextlib import suppress

from exchange.control.bodies import (
    ArrivalsView,
    HeldOrder,
    OrderStory,
    PortView,
    RestingOrder,
    SessionView,
)
from exchange.settings.errors import unknown
from exchange.testing.clients.control import ControlClient
from exchange.testing.clients.control_http import RefusedError
from exchange.testing.harness import watching
from exchange.testing.harness.arrivals import Arrivals, Wanted
from exchange.testing.harness.client import Order
from exchange.testing.harness.waits import Wait
from exchange.testing.harness.watching import OrderState

__tracebackhide__ = True

# A story, a row of a book, one of a `Client`'s orders, a ClOrdID or token, or an order_id.
OrderRef = OrderStory | RestingOrder | HeldOrder | Order | str | int


class Lookout:
    def __init__(self, control: ControlClient) -> None:
        self.control = control
        self.start_afresh()

    def start_afresh(self) -> None:
        self._arrivals = Arrivals(self.arrivals_after)

    def port(self, name: str) -> PortView:
        ports = {port.name: port for port in self.control.ports()}
        if name not in ports:
            raise ValueError(unknown("port", name, ports))
        return ports[name]

    def order_id(self, order: OrderRef) -> int:
        match order:
            case int():
                return order
            case OrderStory() | RestingOrder() | HeldOrder():
                return order.order_id
            case Order():
                name, owner = order._view.client_id, (order._client.port, order._client.login)
                found = [
                    each for each in self.control.orders(name) if (each.port, each.login) == owner
                ]
            case str():
                name, found = order, self.control.orders(order)
            case _:
                kinds = "a story, a row of a book, an Order, a client id or an order_id"
                raise TypeError(f"{order!r} is not {kinds}")
        if not found:
            raise RefusedError(f"the venue has no order with the client id {name!r}")
        if len(found) > 1:
            owners = ", ".join(f"{each.order_id} of {each.login} on {each.port}" for each in found)
            raise ValueError(f"several orders have had the id {name!r}; give an order_id: {owners}")
        return found[0].order_id

    def story(self, order: OrderRef) -> OrderStory:
        return self.control._call("GET", f"/v1/orders/{self.order_id(order)}", OrderStory)

    def new_order(
        self, port: str | None, login: str | None, symbol: str | None
    ) -> Wait[OrderStory]:
        wanted = Wanted(port and self.port(port).name, login, symbol)
        return watching.new_order(self.control, self._arrivals, wanted, self._refreshed)

    def order_state(self, order: OrderRef, state: OrderState) -> Wait[OrderStory]:
        order_id = self.order_id(order)
        return watching.order_state(lambda: self.story(order_id), state)

    def logon(self, port: str, login: str | None) -> Wait[SessionView]:
        return watching.logon(self.control, self.port(port).name, login)

    def arrivals_after(self, order_id: int) -> ArrivalsView:
        return self.control._call("GET", f"/v1/arrivals?after={order_id}", ArrivalsView)

    def _refreshed(self, story: OrderStory) -> OrderStory:
        # History may have let it go since it was fetched.
        with suppress(RefusedError):
            return self.story(story)
        return story
