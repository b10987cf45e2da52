"""The waits of a `Venue`, for a test that runs on an event loop."""

# ruff: noqa: ASYNC109 - a wait must know its own deadline, to tell what came instead

from collections.abc import Callable
from typing import TypeVar, Unpack

from exchange.control.bodies import OrderStory, SessionView
from exchange.testing.harness import watching
from exchange.testing.harness.client import Client
from exchange.testing.harness.feeds import Feed
from exchange.testing.harness.lookout import Lookout, OrderRef
from exchange.testing.harness.messages import Message
from exchange.testing.harness.waits import Wait
from exchange.testing.harness.watching import OrderState, Where

__tracebackhide__ = True

T = TypeVar("T")


class AsyncWaits:
    """`venue.aio`: the same waits, which let the event loop run."""

    def __init__(self, lookout: Lookout, usual_timeout: Callable[[], float]) -> None:
        self._lookout = lookout
        self._usual_timeout = usual_timeout

    async def next_order(
        self,
        *,
        port: str | None = None,
        login: str | None = None,
        symbol: str | None = None,
        timeout: float | None = None,
    ) -> OrderStory:
        return await self._run(self._lookout.new_order(port, login, symbol), timeout)

    async def next_message(
        self,
        source: Client | Feed,
        kind: str | None = None,
        where: Where | None = None,
        *,
        timeout: float | None = None,
    ) -> Message:
        return await self._run(watching.message(source, kind, where), timeout)

    async def wait_for_order(
        self, order: OrderRef, *, timeout: float | None = None, **state: Unpack[OrderState]
    ) -> OrderStory:
        return await self._run(self._lookout.order_state(order, state), timeout)

    async def wait_for_logon(
        self, port: str, login: str | None = None, *, timeout: float | None = None
    ) -> SessionView:
        return await self._run(self._lookout.logon(port, login), timeout)

    async def wait_until(
        self,
        condition: Callable[[], T | None],
        wanted: str | None = None,
        *,
        timeout: float | None = None,
    ) -> T:
        return await self._run(watching.truth(self._lookout.control, condition, wanted), timeout)

    async def _run(self, wait: Wait[T], timeout: float | None) -> T:
        return await wait.on_loop(self._usual_timeout() if timeout is None else timeout)
