"""The venue as a test holds it."""

import socket
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from types import TracebackType
from typing import Self, TypeVar, Unpack

from exchange.control.bodies import ClockView, OrderStory, PortView, SessionView
from exchange.settings.config import ORDER_PROTOCOLS
from exchange.settings.control_config import is_loopback
from exchange.settings.errors import InvalidValueError
from exchange.settings.values import Address
from exchange.testing.clients.control import ControlClient
from exchange.testing.clients.control_keys import Price
from exchange.testing.clients.wire import TIMEOUT_SECONDS, ClientError
from exchange.testing.harness import feeds, watching
from exchange.testing.harness.aio import AsyncWaits
from exchange.testing.harness.arrivals import is_login
from exchange.testing.harness.client import Client
from exchange.testing.harness.feeds import Feed
from exchange.testing.harness.lookout import Lookout, OrderRef
from exchange.testing.harness.messages import Message, Reader
from exchange.testing.harness.waits import Wait, WaitTimeoutError, blocked_loop_hint
from exchange.testing.harness.watching import OrderState, Where
from exchange.testing.traders.connect import connect
from exchange.testing.traders.recovery import LogonRefusedError
from protocols.soup.packets import LONGEST_TIMEOUT_MS, Login

__tracebackhide__ = True

T = TypeVar("T")


class Venue(ControlClient):
    """The control API, the other side of any order, and the maker of clients and feeds.

    `timeout` is how many seconds a wait lasts unless it is given its own.
    """

    def __init__(
        self, control_address: str, token: str | None = None, *, timeout: float = TIMEOUT_SECONDS
    ) -> None:
        address = Address.parse(control_address.removeprefix("http://").removesuffix("/"))
        try:
            super().__init__(address, token)
        except InvalidValueError as invalid:
            raise ValueError(str(invalid)) from None
        self.timeout = timeout
        self._lookout = Lookout(self)
        self.aio = AsyncWaits(self._lookout, lambda: self.timeout)
        self._readers: list[Reader] = []
        self._start_afresh()

    def port(self, name: str) -> PortView:
        return self._lookout.port(name)

    def address(self, port: str) -> tuple[str, int]:
        """The host and the port number that a client connects to."""
        address = Address(self._reachable(port).address)
        return str(address.host), address.port

    def connect(self, port: str, login: str | None = None, password: str = "") -> Client:
        """Log on to a FIX or OUCH port, by default as T1, T2 and so on."""
        view = self._usable(port)
        if view.protocol not in ORDER_PROTOCOLS:
            raise ValueError(f"port {port} is a feed; use subscribe")
        login = login or next(self._logins)
        try:
            trader = connect(self, view, login, password)
        except ClientError as error:
            # FIX often refuses without a word, but the venue knows why.
            causes = self._refusals(port, login)
            if not causes or isinstance(error, LogonRefusedError):
                raise
            raise ClientError(f"{login} on port {port}: {causes[-1]}") from None
        self._readers.append(client := Client(self, view, trader, self._client_ids))
        return client

    def subscribe(
        self,
        port: str,
        login: str | None = None,
        password: str = "",
        *,
        start: int = 1,
        receiver: socket.socket | None = None,
    ) -> Feed:
        """Read a feed. ITCH begins at the message numbered `start`.

        For Mold, `receiver` is a UDP socket of yours on one of the port's destinations.
        """
        view = self._usable(port)
        if view.protocol in ORDER_PROTOCOLS:
            raise ValueError(f"port {port} is not a feed; use connect")
        if start < 1 or (start > 1 and view.protocol not in ("itch", "mold")):
            raise ValueError("start: it counts from 1, and only itch and mold can begin later")
        if receiver is not None and view.protocol != "mold":
            raise ValueError("receiver: only a mold port sends to one")
        request = Login(login or next(self._logins), password, "", start, LONGEST_TIMEOUT_MS)
        feed: Feed
        match view.protocol:
            case "itch":
                feed = feeds.ItchFeed(self, view, request)
            case "glimpse":
                feed = feeds.GlimpseFeed(self, view, request)
            case "mold":
                feed = feeds.MoldFeed(self, view, start, receiver)
            case _:
                feed = feeds.JsonFeed(self, view)
        self._readers.append(feed)
        return feed

    def story(self, order: OrderRef) -> OrderStory:
        """The venue's own view of an order, as it is now."""
        return self._lookout.story(order)

    def fill(
        self, order: OrderRef, qty: int | None = None, price: Price | None = None
    ) -> OrderStory:
        """Trade with this order: by default all that is open, at the price where it rests."""
        path = f"/v1/orders/{self._lookout.order_id(order)}/fill"
        return self._call("POST", path, OrderStory, {"qty": qty, "price": price})

    def cancel(self, order: OrderRef, qty: int | None = None) -> OrderStory:
        """Take away `qty`, or all that is open, though the client has not asked."""
        path = f"/v1/orders/{self._lookout.order_id(order)}/cancel"
        return self._call("POST", path, OrderStory, {"qty": qty})

    def next_order(
        self,
        *,
        port: str | None = None,
        login: str | None = None,
        symbol: str | None = None,
        timeout: float | None = None,
    ) -> OrderStory:
        """The oldest order of a client's that no call has yet returned, even a rejected one."""
        return self._block(self._lookout.new_order(port, login, symbol), timeout)

    def next_message(
        self,
        source: Client | Feed,
        kind: str | None = None,
        where: Where | None = None,
        *,
        timeout: float | None = None,
    ) -> Message:
        """Read up to the first message of this type or name that has these fields."""
        return self._block(watching.message(source, kind, where), timeout)

    def wait_for_order(
        self, order: OrderRef, *, timeout: float | None = None, **state: Unpack[OrderState]
    ) -> OrderStory:
        """Until its story has these values, such as status="cancelled"."""
        return self._block(self._lookout.order_state(order, state), timeout)

    def wait_for_logon(
        self, port: str, login: str | None = None, *, timeout: float | None = None
    ) -> SessionView:
        return self._block(self._lookout.logon(port, login), timeout)

    def wait_until(
        self,
        condition: Callable[[], T | None],
        wanted: str | None = None,
        *,
        timeout: float | None = None,
    ) -> T:
        """The condition's first true value. `wanted` names it if the wait times out."""
        return self._block(watching.truth(self, condition, wanted), timeout)

    def reset(self) -> ClockView:
        """Back to the state at start. It closes this object's clients and feeds."""
        self._close_readers()
        self._start_afresh()
        return super().reset()

    def close(self) -> None:
        """Close this object's clients, feeds and connection. The venue runs on."""
        self._close_readers()
        super().close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Venue at {self.control_address}>"

    def _start_afresh(self) -> None:
        self._lookout.start_afresh()
        self._logins = (f"T{number}" for number in count(1))
        self._client_ids = (f"A{number}" for number in count(1))

    def _keep_up(self) -> None:
        for reader in self._readers:
            with suppress(ClientError):
                reader._ask_for_gaps()

    def _close_readers(self) -> None:
        while self._readers:
            self._readers.pop().close()

    def _reachable(self, name: str) -> PortView:
        port = self.port(name)
        if is_loopback(Address(port.address).host) and not self._is_local():
            raise ClientError(
                f"port {name} listens on {port.address}, which only the venue's own machine can "
                "reach; have it listen on 0.0.0.0"
            )
        return port

    def _is_local(self) -> bool:
        """A connection to this machine has the same address at both ends, or is on loopback."""
        if (connection := self._http.sock) is None:
            return True
        peer = connection.getpeername()[0]
        return is_loopback(peer) or peer == connection.getsockname()[0]

    def _refusals(self, port: str, login: str) -> list[str | None]:
        return [
            each.disconnect_reason
            for each in self.sessions()
            if (each.port, each.state) == (port, "refused") and is_login(login, each.login)
        ]

    def _usable(self, name: str) -> PortView:
        port = self._reachable(name)
        if port.tls:
            raise ValueError(f"port {name} needs TLS, which these clients do not speak")
        return port

    def _block(self, wait: Wait[T], timeout: float | None) -> T:
        try:
            return wait.block(self.timeout if timeout is None else timeout)
        except WaitTimeoutError as error:
            raise WaitTimeoutError(f"{error}{blocked_loop_hint()}") from None
