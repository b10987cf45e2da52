"""Asks the stream for what an open dashboard does, without a browser to compete for the cores."""

import asyncio
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import aiohttp

from benchmarks.driver.link import PATIENCE_SECONDS
from benchmarks.errors import BenchmarkError

_EVERY_VIEW = ("/v1/circuit-breaker", "/v1/clock")
_STOP_CHECK_SECONDS = 0.05


def market_paths(venue: str, symbol: str) -> list[str]:
    instrument = f"/v1/instruments/{symbol}"
    return [
        *_EVERY_VIEW,
        *(instrument + rest for rest in ("", "/away", "/chain", "/nbbo", "/trades")),
        "/v1/orders?brief=true&limit=50",
        "/v1/quotes?limit=100&prefix=",
        f"/v1/venues/{venue}/depth/{symbol}?levels=8",
    ]


def messages_paths(port: str) -> list[str]:
    traffic = f"/v1/traffic?decode=true&limit=3&port={port}"
    return [*_EVERY_VIEW, "/v1/ports", "/v1/sessions", traffic]


class Page:
    """One that `stalls` reads its first update, and asks for no other."""

    def __init__(self, control: str, paths: Sequence[str], stalls: bool) -> None:
        self._url = f"ws://{control}/v1/stream"
        self._paths = list(paths)
        self._stalls = stalls
        self._is_open = threading.Event()
        self._stop = threading.Event()
        self.later_updates = 0

    @contextmanager
    def opened(self) -> Iterator[None]:
        with ThreadPoolExecutor(1) as thread:
            outcome = thread.submit(lambda: asyncio.run(self._read()))
            outcome.add_done_callback(lambda _: self._is_open.set())
            self._is_open.wait(PATIENCE_SECONDS)
            try:
                yield
            finally:
                self._stop.set()
            try:
                outcome.result()
            except (aiohttp.ClientError, TypeError, TimeoutError) as error:
                raise BenchmarkError(f"the stream failed: {error!r}") from None

    async def _read(self) -> None:
        async with aiohttp.ClientSession() as http, http.ws_connect(self._url) as stream:
            await stream.send_json({"watch": self._paths})
            first = await stream.receive_json(timeout=PATIENCE_SECONDS)
            if set(first.get("replies", ())) != set(self._paths):
                raise BenchmarkError(f"the stream refused a path: {first.get('errors', first)}")
            self._is_open.set()
            if not self._stalls:
                await stream.send_json({})
            while not self._stop.is_set():
                with suppress(TimeoutError):
                    update = await stream.receive_json(timeout=_STOP_CHECK_SECONDS)
                    self.later_updates += bool(update["replies"])
                    await stream.send_json({})
