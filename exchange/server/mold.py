"""The sockets of a `mold` port: its destinations, and its re-request server."""

import asyncio
import time
from typing import Any, cast

from structlog.typing import FilteringBoundLogger

from exchange.control.traffic.recorder import Recorder, Recording
from exchange.feeds.mold_port import MoldPort
from exchange.server.delay_timer import DelayTimer
from exchange.server.outputs import Complaints
from exchange.server.sockets import Destination
from exchange.settings.values import Address
from exchange.simulator import Simulator
from protocols import mold
from protocols.layout import MalformedMessageError
from protocols.mold_sender import MoldSender

# How long after a reset the session before it can still be asked for, and so is kept in memory.
ENDED_SESSION_SECONDS = 5.0


class MoldOutput(asyncio.DatagramProtocol):
    """Nothing waits: a packet that a socket will not take is lost, as on any network."""

    def __init__(
        self,
        simulator: Simulator,
        port: str,
        destinations: list[Destination],
        log: FilteringBoundLogger,
        recorder: Recorder,
    ) -> None:
        self._simulator = simulator
        self._port = port
        self._destinations = destinations
        self._bad_requests = Complaints(log, "re-request ignored")
        self._losses = Complaints(log, "packet not sent")
        self._live = self._current_port()
        self._timer = DelayTimer(self._pump)
        self._ended: MoldSender | None = None
        self._forget_at = 0.0
        self._is_full = False
        self._recorder = recorder
        self._recording: Recording | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast("asyncio.DatagramTransport", transport)

    def pause_writing(self) -> None:
        self._is_full = True

    def resume_writing(self) -> None:
        self._is_full = False

    def datagram_received(self, data: bytes, addr: tuple[Any, ...]) -> None:
        try:
            answer = self._answer(data)
        except MalformedMessageError as error:
            self._bad_requests.add(peer=str(Address.of(*addr[:2])), reason=str(error))
            return
        if self._is_full:
            self._losses.add(to=str(Address.of(*addr[:2])), reason="the socket's buffer is full")
        else:
            self._transport.sendto(answer, addr)
            self._record(False, answer)

    def error_received(self, exc: Exception) -> None:
        self._losses.add(to="a requester", reason=str(exc))

    def begin_session(self) -> None:
        port = self._current_port()
        if port is not self._live:
            self.end_session()
            self._ended, self._live = self._live.sender, port
            self._forget_at = time.monotonic() + ENDED_SESSION_SECONDS
        port.feed.after_each_batch(self._pump)
        self._pump()

    def end_session(self) -> None:
        self._live.tap.is_hurried = True
        self._pump()
        self._send(self._live.sender.end())

    def tick(self) -> None:
        self._pump()
        self._bad_requests.tick()
        self._losses.tick()
        if time.monotonic() >= self._forget_at:
            self._ended = None

    def close(self) -> None:
        self._live.sender.end()
        self._timer.cancel()
        self._bad_requests.flush()
        self._losses.flush()
        self._transport.abort()

    def _answer(self, data: bytes) -> bytes:
        try:
            request = mold.decode_request(data)
        except MalformedMessageError as error:
            text = f"It sent a datagram that is no re-request: {error}."
            self._live.tally.mistake("garbled_message", "", text)
            self._record(True, f"garbled bytes: {error}")
            raise
        if self._ended is not None and self._ended.session == request.session:
            return self._ended.answer(request)
        is_current = request.session == self._live.sender.session
        self._record(True, data if is_current else "a request for another session")
        return self._live.answer(request)

    def _record(self, is_to_venue: bool, piece: bytes | str) -> None:
        if not self._recorder.is_on:
            return
        if self._recording is None or self._recording.is_dropped:
            self._recording = self._recorder.begin(self._port)
        if self._recording is not None:
            self._recording.keep(is_to_venue, piece)

    def _current_port(self) -> MoldPort:
        return cast("MoldPort", self._simulator.ports[self._port])

    def _pump(self) -> None:
        now_ns = time.monotonic_ns()
        while packet := self._live.take_packet(now_ns):
            self._send(packet)
            if len(packet) > mold.HEADER_BYTES:
                self._record(False, packet)
        if due_ns := self._live.tap.next_due_ns():
            self._timer.set(due_ns, now_ns)

    def _send(self, packet: bytes) -> None:
        for destination in self._destinations:
            try:
                destination.socket.sendto(packet, destination.address)
            except BlockingIOError:
                self._losses.add(to=str(destination.name), reason="the socket's buffer is full")
            except OSError as error:
                self._losses.add(to=str(destination.name), reason=str(error.strerror))
