"""One TCP connection, joined to its conversation."""

import asyncio
import time
from collections.abc import Callable
from typing import cast

from exchange.control.traffic.recorder import Recorder
from exchange.server.delay_timer import DelayTimer
from exchange.server.inbox import Inbox
from exchange.server.meter import Meter
from exchange.server.rationed_log import RationedLog
from exchange.server.sockets import peer_of
from exchange.simulator import Simulator

# A long replay goes out in pieces of this size, with everybody else served in between.
WRITE_BYTES = 64 << 10
# A write counts for this much at least, since a short one, such as a gap fill, may cost as much.
_LEAST_WRITE_BYTES = WRITE_BYTES // 4
# How long a finished connection may take to read its last messages and close.
LINGER_SECONDS = 5.0


class Connection(asyncio.Protocol):
    def __init__(
        self,
        simulator: Simulator,
        meter: Meter,
        max_backlog_bytes: int,
        log: RationedLog,
        on_error: Callable[[Exception], None],
        everyone: set["Connection"],
        recorder: Recorder,
    ) -> None:
        self._simulator = simulator
        self.meter = meter
        self._max_backlog_bytes = max_backlog_bytes
        self._log = log
        self._on_error = on_error
        self._everyone = everyone
        self._recorder = recorder
        self._loop = asyncio.get_running_loop()
        self._paused = False
        self._pump_scheduled = False
        self._linger: asyncio.Handle | None = None
        self._delay_timer = DelayTimer(self.pump)
        self._peer_finished = False
        self.is_finished = False

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast("asyncio.Transport", transport)
        self._log = self._log.of_peer(peer_of(transport))
        self._inbox = Inbox(self._transport, self._take_turn)
        self._everyone.add(self)
        self.meter.connections += 1
        self._recording = self._recorder.begin(self.meter.port)
        self._simulator.begin()
        self._conversation = self._simulator.converse(self.meter.port, self)
        self._simulator.hub.flush()

    def data_received(self, data: bytes) -> None:
        if self._recording is not None:
            self._recording.add(True, data)
        if self._inbox.is_idle():
            self._conversation.note_read()
        self._inbox.add(data)

    def _take_turn(self, data: bytes) -> bool:
        if self._conversation.ended():
            self._inbox.discard()
            return False
        hub = self._simulator.hub
        self._conversation.turn.begin()
        try:
            self._simulator.begin()
            self._conversation.receive(data)
        except Exception as error:
            self._conversation.end("internal error")
            self._on_error(error)
        hub.wake(self._conversation)
        hub.flush()
        self.meter.note_turn(time.time_ns() - hub.real_ns)
        return self._conversation.turn.was_cut_short

    def eof_received(self) -> bool:
        self._inbox.when_empty(self._after_eof)
        return not self.is_finished

    def _after_eof(self) -> None:
        self._peer_finished = True
        self._end("the client closed the connection")
        if self.is_finished and not self._transport.is_closing():
            self._transport.close()

    def connection_lost(self, exc: Exception | None) -> None:
        self.is_finished = True
        self._inbox.when_empty(self._after_loss)

    def _after_loss(self) -> None:
        self._end("the connection was lost")
        self._simulator.conversations.pop(self._conversation, None)
        self._everyone.discard(self)
        self._delay_timer.cancel()
        if self._linger is None:
            self._log_end()
        else:
            self._linger.cancel()

    def pause_writing(self) -> None:
        self._paused = True

    def resume_writing(self) -> None:
        self._paused = False
        self._schedule_pump()

    def log(self, event: str, **details: object) -> None:
        if event == "refused":
            self.meter.refusals["logon"] += 1
        self._log.info(event, **details)

    def unread_bytes(self) -> int:
        return self._inbox.unhandled_bytes()

    def unsent_bytes(self) -> int:
        return max(0, self._conversation.backlog_bytes())

    def pump(self) -> None:
        conversation = self._conversation
        if conversation.hub.failure is not None:
            return
        if self.is_finished or self._transport.is_closing():
            # What it sent before it went is still being answered, and nobody will read that.
            if conversation.backlog_bytes() > self._max_backlog_bytes:
                conversation.end("the connection was lost")
            return
        if conversation.backlog_bytes() > self._max_backlog_bytes and self._is_stalled():
            conversation.end(f"slow reader: more than {self._max_backlog_bytes} bytes behind")
            self.abort()
            return
        room = WRITE_BYTES
        while room > 0 and not self._paused:
            data = conversation.take_output(time.time_ns(), room)
            if not data:
                break
            self._transport.write(data)
            if self._recording is not None:
                self._recording.login = conversation.tally.login if conversation.tally else ""
                self._recording.add(False, data)
            room -= max(len(data), _LEAST_WRITE_BYTES)
        if conversation.ended():
            self._wind_down(drained=room > 0 and not self._paused)
        if room <= 0 and not self._paused:
            self._schedule_pump()
        elif conversation.tap is not None and not self._paused:
            self._delay_timer.set(conversation.tap.next_due_ns(), time.time_ns())

    def abort(self) -> None:
        self.is_finished = True
        self._inbox.discard()
        self._transport.abort()

    def _is_stalled(self) -> bool:
        tap = self._conversation.tap
        return self._paused or (tap is not None and tap.is_stalled())

    def _end(self, why: str) -> None:
        """In a batch of its own, because the end may cancel the session's orders."""
        self._conversation.end(why)
        if self._simulator.hub.failure is None:
            self._simulator.begin()
            self._conversation.hub.wake(self._conversation)
            self._conversation.hub.flush()
            self._simulator.hub.flush()

    def _schedule_pump(self) -> None:
        if not self._pump_scheduled:
            self._pump_scheduled = True
            self._loop.call_soon(self._pump_on)

    def _pump_on(self) -> None:
        self._pump_scheduled = False
        self.pump()

    def _wind_down(self, drained: bool) -> None:
        """Half-close: a full close with input unread would reset, and could lose our last words."""
        if self._linger is None:
            self._log_end()
            # Not from now: the batch in hand may be a jump of the clock with days still to go.
            self._linger = self._loop.call_soon(self._start_lingering)
        if drained:
            self.is_finished = True
            if self._peer_finished or self._transport.is_closing():
                self._transport.close()
            else:
                self._transport.write_eof()

    def _start_lingering(self) -> None:
        self._linger = self._loop.call_later(LINGER_SECONDS, self.abort)

    def _log_end(self) -> None:
        if self._recording is not None:
            self._recording.ended = self._conversation.ended()
        self._log.last_line("disconnected", reason=self._conversation.ended())
