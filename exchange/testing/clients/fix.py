"""A FIX initiator. It uses simplefix, and so shares no code with the acceptor."""

import re
import time
from collections import deque
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple

import simplefix

from exchange.hub.session_days import NEW_DAY
from exchange.testing.clients.wire import (
    TIMEOUT_SECONDS,
    ClientError,
    ConnectionLostError,
    NewDayError,
    Wire,
)

Fields = dict[int, str]
# For a message with repeating groups.
Pairs = list[tuple[int, str]]

MAX_KEPT_FOR_RESEND = 10_000
# Past this, messages from beyond a gap are dropped, and come again with the resend.
MAX_HELD_MESSAGES = 100_000

# The one header field that callers give, and so must come before the body.
_ON_BEHALF_OF = 115
_BEGIN_STRINGS = {"fix42": "FIX.4.2", "fix44": "FIX.4.4", "fix50sp2": "FIXT.1.1"}
_FIX50SP2 = "9"
_SESSION_TYPES = ("0", "1", "2", "4", "5", "A")
_HEAD = re.compile(rb"8=[^\x01]+\x019=([0-9]{1,8})\x01")
_TRAILER_BYTES = len("10=000|")


class _Sent(NamedTuple):
    seq: int
    type: str
    time: str
    body: Pairs


class _Received(NamedTuple):
    pairs: Pairs
    raw: bytes


class FixClient:
    """Its first logon starts both sides' numbers again. It asks for no heartbeats.

    It gives each application message once and in order, whatever is lost, damaged or repeated.
    `latest` has the bytes of the one that it gave last.
    """

    def __init__(
        self,
        address: str,
        sender: str,
        target: str,
        password: str = "",
        protocol: str = "fix42",
    ) -> None:
        self._begin_string = _BEGIN_STRINGS[protocol]
        self._address, self._sender, self._target = address, sender, target
        self._logon = {98: "0", 108: "0"}
        if password:
            self._logon[554] = password
        if protocol == "fix50sp2":
            self._logon[1137] = _FIX50SP2
        self._ready: deque[_Received] = deque()
        self.latest = b""
        self._restart_numbers()
        self._log_on({141: "Y"})

    def reconnect(self) -> bool:
        """Goes on from the numbers that it had. False if the port restarted them instead."""
        self._wire.close()
        if self._log_on({}):
            return True
        # That Logon had an old number, for which the venue now waits.
        self.close()
        self._restart_numbers()
        return self._log_on({141: "Y"})

    def begin_day(self) -> None:
        """Log on to the session that a new trading day has begun."""
        self._wire.close()
        self._restart_numbers()
        self._log_on({141: "Y"})

    def send(self, message_type: str, fields: Fields | Pairs) -> None:
        """If the connection has gone, a read says so, and the venue will ask for this again."""
        pairs = fields.items() if isinstance(fields, dict) else fields
        body = sorted(pairs, key=lambda pair: pair[0] != _ON_BEHALF_OF)
        message = _Sent(self._next_seq, message_type, _sending_time(), body)
        self._next_seq += 1
        if message_type not in _SESSION_TYPES:
            self._sent.append(message)
        with suppress(ConnectionLostError):
            self._write(message)

    def receive(self) -> Fields:
        """The next application message."""
        return dict(self.receive_pairs())

    def receive_pairs(self) -> Pairs:
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not self._ready:
            if time.monotonic() > deadline:
                raise ClientError(f"message {self._expected} never came whole from {self._address}")
            self._take_in(self._next_frame("a report"))
        pairs, self.latest = self._ready.popleft()
        _check_not_refused(dict(pairs))
        return pairs

    def has_message(self, seconds: float = 0) -> bool:
        """Whether `receive` would not wait. Meanwhile it answers what the session layer asks."""
        while not self._ready:
            if (frame := self._whole_frame()) is not None:
                self._take_in(frame)
            elif self._wire.has_input(seconds):
                self._buffer += self._wire.receive("a report")
                seconds = 0
            else:
                return False
        return True

    def take_in_waiting(self) -> None:
        """All that has come, so that a gap behind unread messages is asked for too."""
        while True:
            while (frame := self._whole_frame()) is not None:
                self._take_in(frame)
            if len(self._ready) >= MAX_HELD_MESSAGES or not self._wire.has_input():
                return
            self._buffer += self._wire.receive("a report")

    def close(self) -> None:
        with suppress(ClientError):
            self.take_in_waiting()
        with suppress(ClientError):
            self.send("5", {})
            while b"\x0135=5\x01" not in self._next_frame("a Logout"):
                pass
        self._wire.close()

    def _restart_numbers(self) -> None:
        self._next_seq = self._expected = 1
        self._sent: deque[_Sent] = deque(maxlen=MAX_KEPT_FOR_RESEND)
        self._ahead: dict[int, _Received] = {}

    def _log_on(self, more: Fields) -> bool:
        self._wire = Wire(self._address)
        self._buffer = bytearray()
        self._asked_up_to = 0
        try:
            self.send("A", self._logon | more)
            frame = self._next_frame("a Logon (the venue's log says why it refused)")
            reply = dict(_parse(frame))
            _check_not_refused(reply)
            has_restarted = reply[34] == "1"
            if has_restarted:
                self._expected = 1
            self._take_in(frame)
        except ClientError:
            self._wire.close()
            raise
        return not has_restarted

    def _write(self, sent: _Sent, is_resend: bool = False) -> None:
        header = {8: self._begin_string, 35: sent.type, 34: str(sent.seq), 49: self._sender}
        header |= {52: sent.time, 56: self._target}
        if is_resend:
            header |= {52: _sending_time(), 43: "Y", 122: sent.time}
        message = simplefix.FixMessage()
        for tag, value in (*header.items(), *sent.body):
            message.append_pair(tag, value)
        self._wire.send(message.encode())

    def _next_frame(self, wanted: str) -> bytes:
        while (frame := self._whole_frame()) is None:
            self._buffer += self._wire.receive(wanted)
        return frame

    def _whole_frame(self) -> bytes | None:
        head = _HEAD.search(self._buffer)
        if head is None or len(self._buffer) < (end := head.end() + int(head[1]) + _TRAILER_BYTES):
            return None
        frame = bytes(self._buffer[head.start() : end])
        del self._buffer[:end]
        return frame

    def _take_in(self, frame: bytes) -> None:
        if frame[-_TRAILER_BYTES:] != b"10=%03d\x01" % (sum(frame[:-_TRAILER_BYTES]) % 256):
            # No later message may come to show the gap that this leaves.
            self._ask_for_resend(self._expected)
            return
        pairs = _parse(frame)
        message = dict(pairs)
        kind, seq = message[35], int(message[34])
        if kind == "5":
            _check_not_refused(message)
        if kind == "4" and message.get(123) != "Y":
            self._skip_to(int(message[36]))
        elif seq < self._expected:
            if message.get(43) != "Y":
                raise ClientError(f"message {seq} came again without PossDupFlag")
            if kind == "4":
                self._skip_to(int(message[36]))
        elif seq == self._expected or len(self._ahead) < MAX_HELD_MESSAGES:
            self._ahead[seq] = _Received(pairs, frame)
            # At once, even beyond a gap, or each side could wait for the other.
            if kind == "2":
                self._resend(int(message[7]))
        self._take_in_order()

    def _take_in_order(self) -> None:
        while (received := self._ahead.pop(self._expected, None)) is not None:
            message = dict(received.pairs)
            self._expected += 1
            if message[35] == "4":
                self._skip_to(int(message[36]))
            elif message[35] == "1":
                self.send("0", {112: message[112]})
            elif message[35] not in _SESSION_TYPES:
                self._ready.append(received)
        if self._ahead and self._expected > self._asked_up_to:
            self._ask_for_resend(max(self._ahead))

    def _ask_for_resend(self, known_up_to: int) -> None:
        self._asked_up_to = known_up_to
        self.send("2", {7: str(self._expected), 16: "0"})

    def _skip_to(self, seq: int) -> None:
        self._expected = max(self._expected, seq)
        self._ahead = {key: each for key, each in self._ahead.items() if key >= self._expected}

    def _resend(self, seq: int) -> None:
        with suppress(ConnectionLostError):
            for message in self._sent:
                if message.seq >= seq:
                    self._fill_gap(seq, message.seq)
                    self._write(message, is_resend=True)
                    seq = message.seq + 1
            self._fill_gap(seq, self._next_seq)

    def _fill_gap(self, start: int, end: int) -> None:
        if start < end:
            body = [(123, "Y"), (36, str(end))]
            self._write(_Sent(start, "4", _sending_time(), body), is_resend=True)


def _sending_time() -> str:
    message = simplefix.FixMessage()
    # Left to itself it calls utcnow, which warns from Python 3.12.
    message.append_utc_timestamp(52, datetime.now(UTC))
    return str(message.get(52).decode())


def _parse(frame: bytes) -> Pairs:
    parser = simplefix.FixParser()
    parser.append_buffer(frame)
    return [(int(tag), value.decode("latin-1")) for tag, value in parser.get_message().pairs]


def _check_not_refused(message: Fields) -> None:
    if message[35] in ("3", "5"):
        kind = "Reject" if message[35] == "3" else "Logout"
        error = NewDayError if message.get(58) == NEW_DAY else ClientError
        raise error(f"the venue sent a {kind}: {message.get(58, 'no reason given')}")
