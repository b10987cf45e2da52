"""Keeps the latest messages of the latest connections. No password is ever given out.

To cut a stream into messages and mask them costs more than to handle them. So once a client has
logged on, its latest bytes wait as they are until somebody asks, and older ones are passed over.
"""

import time
from collections import deque
from typing import NamedTuple

from exchange.control.traffic.framers import Piece, framer_for
from exchange.control.traffic.masks import Secrets
from exchange.settings.config import Config

MAX_CONNECTIONS = 100
MAX_MESSAGES = 100
MAX_MESSAGE_BYTES = 4 << 10
# When more than this waits, the older half is passed over.
MAX_WAITING_BYTES = 64 << 10

# Heartbeats are not kept, and must not push out what is. So many short reads or writes are cut.
_SHORT_BYTES = 8
_MAX_SHORT_WAITING = 64


class Passage(NamedTuple):
    """A later one has a higher `place`, on whichever connection."""

    place: int
    real_ns: int
    is_to_venue: bool
    piece: Piece


class _Places:
    """Each byte takes one, so that there are enough for its messages before they are counted."""

    def __init__(self) -> None:
        self.next = 1


class Recording:
    """One connection's. `count` is of the messages that were not passed over."""

    def __init__(self, port: str, protocol: str, secrets: Secrets, places: _Places) -> None:
        self.port = port
        self.protocol = protocol
        self.login = ""
        self.ended = ""
        self.is_dropped = False
        self.count = 0
        self.passed_over_bytes = 0
        self._messages: deque[Passage] = deque(maxlen=MAX_MESSAGES)
        self._places = places
        self._framers = {way: framer_for(protocol, way, secrets) for way in (True, False)}
        self._waiting: list[tuple[int, int, bool, bytes]] = []
        self._waiting_bytes = 0
        self._short_waiting = 0
        self._logon_bytes = 0

    def add(self, is_to_venue: bool, data: bytes) -> None:
        """Any part of a stream."""
        if self.is_dropped:
            return
        if not self.login and (room := MAX_MESSAGE_BYTES - self._logon_bytes) > 0:
            # A logon is cut at once: it may have a password that later messages must not show.
            self._logon_bytes += len(data)
            self._wait(is_to_venue, data[:room])
            self._cut()
            data = data[room:]
        if data:
            self._wait(is_to_venue, data)

    def keep(self, is_to_venue: bool, piece: Piece) -> None:
        """A whole datagram."""
        self._keep(self._places.next, time.time_ns(), is_to_venue, [piece])
        self._places.next += 1

    def messages(self) -> deque[Passage]:
        self._cut()
        return self._messages

    def unfinished_bytes(self) -> int:
        self._cut()
        return self._framers[True].unfinished_bytes()

    def drop(self) -> None:
        self.is_dropped = True
        self._waiting.clear()
        self._messages.clear()

    def _wait(self, is_to_venue: bool, data: bytes) -> None:
        size, places = len(data), self._places
        self._waiting.append((places.next, time.time_ns(), is_to_venue, data))
        places.next += size
        self._waiting_bytes += size
        if self._waiting_bytes > MAX_WAITING_BYTES:
            self._pass_over()
        elif size < _SHORT_BYTES:
            self._short_waiting += 1
            if self._short_waiting >= _MAX_SHORT_WAITING:
                self._cut()

    def _pass_over(self) -> None:
        excess = left = self._waiting_bytes - MAX_WAITING_BYTES // 2
        older: dict[bool, list[bytes]] = {True: [], False: []}
        for index, (place, real_ns, is_to_venue, data) in enumerate(self._waiting):
            older[is_to_venue].append(data[:left])
            if len(data) > left:
                self._waiting[: index + 1] = [(place + left, real_ns, is_to_venue, data[left:])]
                break
            left -= len(data)
        for is_to_venue, parts in older.items():
            if skipped := b"".join(parts):
                self._framers[is_to_venue].skip(skipped)
        self._waiting_bytes -= excess
        self.passed_over_bytes += excess
        self._messages.clear()

    def _cut(self) -> None:
        for place, real_ns, is_to_venue, data in self._waiting:
            self._keep(place, real_ns, is_to_venue, self._framers[is_to_venue].feed(data))
        self._waiting.clear()
        self._waiting_bytes = self._short_waiting = 0

    def _keep(self, first_place: int, real_ns: int, is_to_venue: bool, pieces: list[Piece]) -> None:
        self.count += len(pieces)
        for place, piece in enumerate(pieces[-MAX_MESSAGES:], first_place):
            is_long = len(piece) > MAX_MESSAGE_BYTES
            kept = f"a message of {len(piece):,} bytes" if is_long else piece
            self._messages.append(Passage(place, real_ns, is_to_venue, kept))


class Recorder:
    """It follows only connections that it has seen from their start."""

    def __init__(self, config: Config) -> None:
        self._protocols = {str(name): port.protocol for name, port in config.ports.items()}
        self._secrets = Secrets.of(config)
        self._places = _Places()
        self.is_on = True
        self.recordings: list[Recording] = []

    def begin(self, port: str) -> Recording | None:
        if not self.is_on:
            return None
        if len(self.recordings) >= MAX_CONNECTIONS:
            oldest = next((each for each in self.recordings if each.ended), self.recordings[0])
            oldest.drop()
            self.recordings.remove(oldest)
        secrets = self._secrets.for_connection()
        self.recordings.append(Recording(port, self._protocols[port], secrets, self._places))
        return self.recordings[-1]

    def clear(self) -> None:
        while self.recordings:
            self.recordings.pop().drop()
        self._places = _Places()
