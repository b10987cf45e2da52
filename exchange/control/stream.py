"""The push stream: a WebSocket that sends the replies of GET routes again whenever they change.

Nothing is queued for a reader. Each of its messages asks for one update, which is made from the
market as it then stands. So a reader that has stalled costs nothing, and a slow one skips ahead.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import NoReturn

import msgspec
from aiohttp import WSCloseCode, WSMessage, WSMsgType, web

from exchange.control.access import Doorkeeper
from exchange.control.bodies import Problem
from exchange.control.route import NotFoundError
from exchange.settings.convert import Table, convert
from exchange.settings.errors import InvalidValueError

MAX_READERS = 32
MAX_WATCHED = 32
MAX_MESSAGE_BYTES = 16 << 10
FIRST_MESSAGE_SECONDS = 10.0
UPDATE_SECONDS = 0.2
HEARTBEAT_SECONDS = 2.0
# Of the venue's time, for all readers together.
TIME_SHARE = 0.03
# What a reader may save up, so that a click is answered at once.
MAX_SAVED_SECONDS = 0.03
# After a message that did not wait for its update, so that a flood of them holds up no client.
EARLY_PAUSE_SECONDS = 0.05
TOKEN_CLOSE_CODE = 4401

# For what is not timed: waking up, writing the update, and reading the next request.
_UNTIMED_SECONDS = 0.0003
_CLOSING_SECONDS = 0.5

# Gives a route's reply as it is now.
Look = Callable[[], object]
# Finds the route of a path. The request is the one that opened the stream.
Find = Callable[[web.Request, str], Awaitable[Look]]


class StreamRequest(Table, kw_only=True):
    """`watch` takes the place of the list before. Only the first message needs the `token`."""

    watch: list[str] | None = None
    token: str | None = None


class Update(msgspec.Struct):
    """By path, what has changed since the last. With nothing in it, it is a heartbeat."""

    replies: dict[str, msgspec.Raw] = {}
    errors: dict[str, str] = {}


class Allowance:
    """Time that accrues as a share of the time that passes. It may be overdrawn once."""

    def __init__(self, now: float) -> None:
        self._saved = MAX_SAVED_SECONDS
        self._counted_to = now

    def has_some(self, now: float, share: float) -> bool:
        self._saved = min(MAX_SAVED_SECONDS, self._saved + (now - self._counted_to) * share)
        self._counted_to = now
        return self._saved > 0

    def spend(self, seconds: float) -> None:
        self._saved -= seconds


class _Watched:
    def __init__(self, look: Look) -> None:
        self.look = look
        # The reply, or the cause of the refusal.
        self.sent: bytes | str | None = None


class _Reader:
    def __init__(self, socket: web.WebSocketResponse) -> None:
        self.socket = socket
        self.watched: dict[str, _Watched] = {}
        self.is_asking = asyncio.Event()
        self.has_new_paths = asyncio.Event()
        self.allowance = Allowance(time.monotonic())
        self.sent_at = 0.0

    def changes(self) -> Update:
        update = Update()
        for path, watched in self.watched.items():
            reply: bytes | str
            try:
                reply = msgspec.json.encode(watched.look())
            except (InvalidValueError, NotFoundError) as error:
                reply = str(error)
            if reply != watched.sent:
                watched.sent = reply
                if isinstance(reply, str):
                    update.errors[path] = reply
                else:
                    update.replies[path] = msgspec.Raw(reply)
        return update


class Stream:
    def __init__(
        self, doorkeeper: Doorkeeper, find: Find, on_error: Callable[[Exception], None]
    ) -> None:
        self._doorkeeper = doorkeeper
        self._find = find
        self._on_error = on_error
        self._sockets: set[web.WebSocketResponse] = set()
        self._readers: list[_Reader] = []

    async def serve(self, request: web.Request) -> web.StreamResponse:
        socket = web.WebSocketResponse(
            timeout=_CLOSING_SECONDS, compress=False, max_msg_size=MAX_MESSAGE_BYTES
        )
        if not socket.can_prepare(request):
            self._doorkeeper.check_token(request)
            raise InvalidValueError((), "this route is a WebSocket, and needs a client for one")
        try:
            await socket.prepare(request)
        except ConnectionError:
            # The client has gone, and a socket that is half prepared cannot be closed.
            return web.Response()
        self._sockets.add(socket)
        try:
            await self._admit(request, socket)
        except InvalidValueError as error:
            await _refuse(socket, WSCloseCode.POLICY_VIOLATION, str(error))
        except ConnectionError:
            pass
        finally:
            self._sockets.remove(socket)
        return socket

    async def close(self, _: web.Application) -> None:
        await asyncio.gather(*(_close(each, WSCloseCode.GOING_AWAY) for each in self._sockets))

    async def _admit(self, request: web.Request, socket: web.WebSocketResponse) -> None:
        """A browser can add no header to a WebSocket, so the token may come in a message."""
        try:
            # The timeout of `receive` itself would start again at each ping.
            async with asyncio.timeout(FIRST_MESSAGE_SECONDS):
                first = _read(await socket.receive())
        except TimeoutError:
            raise InvalidValueError((), f"no message in {FIRST_MESSAGE_SECONDS:g} s") from None
        if first is None:
            return
        if problem := self._doorkeeper.token_problem(request, first.token):
            await _refuse(socket, TOKEN_CLOSE_CODE, problem)
        elif len(self._readers) >= MAX_READERS:
            cause = f"the stream already has {MAX_READERS} readers"
            await _refuse(socket, WSCloseCode.TRY_AGAIN_LATER, cause)
        else:
            await self._converse(request, _Reader(socket), first)

    async def _converse(
        self, request: web.Request, reader: _Reader, asked: StreamRequest | None
    ) -> None:
        self._readers.append(reader)
        sending = asyncio.create_task(self._send_updates(reader))
        try:
            while asked is not None and not sending.done():
                is_early = reader.is_asking.is_set()
                if asked.watch is not None:
                    await self._watch(request, reader, asked.watch)
                reader.is_asking.set()
                if is_early:
                    await asyncio.sleep(EARLY_PAUSE_SECONDS)
                asked = _read(await reader.socket.receive())
        finally:
            self._readers.remove(reader)
            sending.cancel()

    async def _watch(self, request: web.Request, reader: _Reader, paths: list[str]) -> None:
        if len(paths) > MAX_WATCHED:
            raise InvalidValueError(("watch",), f"at most {MAX_WATCHED} paths can be watched")
        reader.watched = {
            path: reader.watched.get(path) or _Watched(await self._look_at(request, path))
            for path in paths
        }
        reader.has_new_paths.set()

    async def _look_at(self, request: web.Request, path: str) -> Look:
        """One bad path is refused by itself, and the others go on."""
        try:
            return await self._find(request, path)
        except InvalidValueError as error:
            return partial(_fail, str(error))

    async def _send_updates(self, reader: _Reader) -> None:
        try:
            while await reader.is_asking.wait():
                reader.has_new_paths.clear()
                update, now = self._update_for(reader), time.monotonic()
                if update != Update() or now - reader.sent_at >= HEARTBEAT_SECONDS:
                    reader.is_asking.clear()
                    reader.sent_at = now
                    await reader.socket.send_str(msgspec.json.encode(update).decode())
                with suppress(TimeoutError):
                    async with asyncio.timeout(UPDATE_SECONDS):
                        await reader.has_new_paths.wait()
        except ConnectionError:
            pass
        except Exception as error:
            self._on_error(error)
            await _refuse(reader.socket, WSCloseCode.INTERNAL_ERROR, f"internal error: {error}")

    def _update_for(self, reader: _Reader) -> Update:
        share = TIME_SHARE / sum(each.is_asking.is_set() for each in self._readers)
        if not reader.allowance.has_some(time.monotonic(), share):
            return Update()
        started = time.thread_time()
        update = reader.changes()
        reader.allowance.spend(time.thread_time() - started + _UNTIMED_SECONDS)
        return update


def _fail(cause: str) -> NoReturn:
    raise InvalidValueError((), cause)


def _read(message: WSMessage) -> StreamRequest | None:
    """None at the end."""
    if message.type not in (WSMsgType.TEXT, WSMsgType.BINARY):
        return None
    try:
        return convert(msgspec.json.decode(message.data), StreamRequest)
    except (msgspec.DecodeError, ValueError, RecursionError) as error:
        raise InvalidValueError((), f"the message is not valid JSON: {error}") from None


async def _refuse(socket: web.WebSocketResponse, code: int, cause: str) -> None:
    with suppress(ConnectionError):
        await socket.send_str(msgspec.json.encode(Problem(cause)).decode())
    await _close(socket, code)


async def _close(socket: web.WebSocketResponse, code: int) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(_CLOSING_SECONDS):
            await socket.close(code=code)
