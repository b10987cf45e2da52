"""An order-entry session for a test: the scenario runner's trader, behind plain arguments."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypedDict, Unpack

from msgspec.structs import replace

from exchange.control.bodies import PortView
from exchange.control.views import optional_price
from exchange.core.prices import format_price
from exchange.core.terms import Capacity, Peg, SelfMatch, Slide
from exchange.settings.convert import convert
from exchange.settings.errors import InvalidValueError
from exchange.settings.values import WireText, padded
from exchange.testing.clients.control import ControlClient
from exchange.testing.clients.control_http import plain
from exchange.testing.clients.control_keys import Price
from exchange.testing.clients.wire import ClientError
from exchange.testing.harness.messages import Reader
from exchange.testing.traders.connect import default_tif_is_day, simulated_time_ns
from exchange.testing.traders.recovery import catch_up
from exchange.testing.traders.trader import (
    CannotCarryError,
    OrderView,
    Side,
    Ticket,
    TimeInForce,
    Trader,
)

__tracebackhide__ = True

_MAX_OUCH_ID_LENGTH = 14


class OrderTerms(TypedDict, total=False):
    """The order fields of a scenario."""

    mpid: str
    tif: TimeInForce
    expire: str
    short: bool | Literal["exempt"]
    post_only: bool
    attributable: bool
    hidden: bool
    iso: bool
    trade_at_iso: bool
    peg: Peg
    offset: Price
    display_qty: int
    min_qty: int
    trade_now: bool
    rpi: bool
    retail: Literal[1, 2]
    capacity: Capacity
    stop: Price
    slide: Slide
    max_remove_pct: int
    self_match: SelfMatch
    imbalance_only: bool


@dataclass(frozen=True)
class Fill:
    """A FIX port gives `liquidity` and `match` only if it has `venue_tags`."""

    qty: int
    price: str
    liquidity: str | None
    match: int | None


class Order:
    """What the wire has told a `Client` of its order. Each look first takes in the latest."""

    def __init__(self, client: "Client", view: OrderView) -> None:
        self._client = client
        self._view = view
        self._fills: list[Fill] = []

    @property
    def client_id(self) -> str:
        return self._latest().client_id

    @property
    def status(self) -> Literal["pending", "open", "filled", "cancelled", "rejected"]:
        status = self._latest().status
        return "open" if status == "held" else status or "pending"

    @property
    def leaves(self) -> int:
        return self._latest().leaves

    @property
    def filled(self) -> int:
        return self._latest().filled

    @property
    def fills(self) -> list[Fill]:
        self._latest()
        return list(self._fills)

    def cancel(self) -> None:
        self._client._cut(self._latest(), 0)

    def reduce_to(self, qty: int) -> None:
        """A smaller total, with what has been filled. It keeps its place in the queue."""
        self._client._cut(self._latest(), qty)

    def replace(
        self,
        *,
        qty: int | None = None,
        price: Price | None = None,
        stop: Price | None = None,
        display_qty: int | None = None,
    ) -> None:
        """`qty` is the new total, with what has been filled."""
        given = {"qty": qty, "price": price, "stop": stop, "display_qty": display_qty}
        changes = {key: value for key, value in given.items() if value is not None}
        if not changes:
            raise ValueError("a replace needs qty, price, stop or display_qty")
        self._client._replace(self._latest(), changes)

    def __repr__(self) -> str:
        view, ticket = self._view, self._view.ticket
        limit = "" if ticket.price is None else f" at {optional_price(ticket.price)}"
        return (
            f"<Order {view.client_id}: {view.side} {ticket.qty} {ticket.symbol}{limit}, "
            f"{view.status or 'pending'}, {view.filled} filled>"
        )

    def _latest(self) -> OrderView:
        self._client._refresh()
        return self._view


class Client(Reader):
    """A FIX or OUCH session. Each request returns once the venue has handled it."""

    def __init__(
        self, control: ControlClient, port: PortView, trader: Trader, ids: Iterator[str]
    ) -> None:
        super().__init__(port.name, port.protocol)
        self.login = trader.login
        self._control = control
        self._port = port
        self._trader = trader
        self._ids = ids
        self._orders: dict[int, Order] = {}
        trader.on_report = self._put

    def buy(
        self,
        qty: int,
        symbol: str,
        price: Price | None = None,
        *,
        client_id: str | None = None,
        **terms: Unpack[OrderTerms],
    ) -> Order:
        return self._enter("buy", symbol, client_id, {"qty": qty, "price": price, **terms})

    def sell(
        self,
        qty: int,
        symbol: str,
        price: Price | None = None,
        *,
        client_id: str | None = None,
        **terms: Unpack[OrderTerms],
    ) -> Order:
        return self._enter("sell", symbol, client_id, {"qty": qty, "price": price, **terms})

    def __repr__(self) -> str:
        return f"<Client {self.login} on {self.port}>"

    def _enter(
        self, side: Side, symbol: str, client_id: str | None, given: dict[str, object]
    ) -> Order:
        self._prepare()
        ticket = _ticket(given | {"symbol": padded(symbol)})
        if ticket.tif is None and ticket.expire is None:
            is_day = default_tif_is_day(self._control, self._port)
            ticket = replace(ticket, tif="day" if is_day else "system")
        self._check(side, ticket)
        view = OrderView(self._checked_id(client_id), side, ticket)
        order = self._orders[id(view)] = Order(self, view)
        self._trader.enter(view)
        self._catch_up()
        return order

    def _cut(self, view: OrderView, total: int) -> None:
        self._prepare()
        self._check(view.side, replace(view.ticket, qty=_ticket({"qty": total}).qty, expire=None))
        # FIX would send it as a replace, and the order would grow.
        if view.leaves and total > (present := view.filled + view.leaves):
            raise ValueError(f"qty: {total} is more than the order's {present}; use replace")
        self._trader.cut(view, next(self._ids), total)
        self._catch_up()

    def _replace(self, view: OrderView, changes: dict[str, int | Price]) -> None:
        self._prepare()
        parsed = _ticket({"qty": view.ticket.qty, **changes})
        ticket = replace(view.ticket, **{key: getattr(parsed, key) for key in changes})
        # An order that has expired can still be sent a replace, which comes too late.
        self._check(view.side, replace(ticket, expire=None))
        self._trader.replace(view, next(self._ids), ticket)
        self._catch_up()

    def _prepare(self) -> None:
        if self._is_closed:
            raise ClientError(f"{self.login} on port {self.port} is closed; connect again")
        if self._port.drop_copy:
            raise ValueError(f"port {self.port} is a drop copy, which takes no orders")
        self._catch_up()

    def _check(self, side: Side, ticket: Ticket) -> None:
        try:
            self._trader.check(side, ticket, simulated_time_ns(self._control))
        except CannotCarryError as error:
            raise ValueError(f"{self._protocol} cannot carry this {error.key}: {error}") from None

    def _checked_id(self, client_id: str | None) -> str:
        if client_id is None:
            return next(self._ids)
        if self._protocol.startswith("ouch") and len(client_id) > _MAX_OUCH_ID_LENGTH:
            raise ValueError(f"client_id: OUCH carries at most {_MAX_OUCH_ID_LENGTH} characters")
        try:
            return str(WireText.parse(client_id))
        except ValueError as error:
            raise ValueError(f"client_id: {error}") from None

    def _catch_up(self) -> None:
        try:
            catch_up(self._control, [self._trader])
        finally:
            for each in self._trader.fills:
                fill = Fill(each.qty, format_price(each.price), each.flag or None, each.match)
                self._orders[id(each.order)]._fills.append(fill)
            self._trader.fills.clear()

    def _ask_for_gaps(self) -> None:
        if not self._is_closed:
            self._trader.notice_gaps()

    def _disconnect(self) -> None:
        self._trader.close()


def _ticket(given: dict[str, object]) -> Ticket:
    try:
        return convert(plain(given), Ticket)
    except InvalidValueError as invalid:
        raise ValueError(str(invalid)) from None
