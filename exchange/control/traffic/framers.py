"""Cut one direction of a connection into messages, however its reads and writes fell.

What is not a whole message of the port's protocol might hold a password anywhere, so only a note
of it is given.
"""

import re

from exchange.control.traffic.masks import Secrets, masked_fix, masked_login
from exchange.settings.config import FIX_PROTOCOLS
from protocols.fix.framing import FramingError, Garbled, Parser
from protocols.layout import MalformedMessageError
from protocols.soup import packets
from protocols.soup.packets import PacketReader, packet

# A message's bytes, or a note in their place.
Piece = bytes | str

_HEARTBEATS = (packets.CLIENT_HEARTBEAT, packets.SERVER_HEARTBEAT)
_FIX_END = re.compile(rb"\x0110=[0-9]{3}\x01")
_FIX_END_BYTES = 8
_MAY_HOLD_PASSWORD = "a message that may hold a password"


class Framer:
    """This one is for a client that has nothing to say."""

    def feed(self, data: bytes) -> list[Piece]:
        return [f"{len(data):,} bytes that the port ignores"]

    def skip(self, data: bytes) -> None:
        """Bytes that nobody wants. They may end inside a message."""

    def unfinished_bytes(self) -> int:
        return 0


def framer_for(protocol: str, is_to_venue: bool, secrets: Secrets) -> Framer:
    if protocol in FIX_PROTOCOLS:
        return _FixFramer(secrets, is_to_venue)
    if protocol == "json":
        return Framer() if is_to_venue else _LineFramer()
    return _ClientSoupFramer(secrets) if is_to_venue else _SoupFramer(secrets, protocol)


class _LineFramer(Framer):
    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[Piece]:
        *lines, self._unfinished = (self._unfinished + data).split(b"\n")
        return [line + b"\n" for line in lines]

    def skip(self, data: bytes) -> None:
        self._unfinished = (self._unfinished + data).rpartition(b"\n")[2]


class _FixFramer(Framer):
    def __init__(self, secrets: Secrets, is_to_venue: bool) -> None:
        self._secrets = secrets
        self._parser: Parser | None = Parser()
        self._awaits_logon = is_to_venue
        # After a skip, the latest bytes in which no message has yet been seen to end.
        self._adrift: bytes | None = None

    def feed(self, data: bytes) -> list[Piece]:
        pieces: list[Piece] = []
        if self._parser is None:
            return pieces
        if self._adrift is not None:
            data = self._adrift + data
            end = _FIX_END.search(data)
            self._adrift = None if end else data[-_FIX_END_BYTES:]
            data = data[end.end() :] if end else b""
        self._parser.feed(data)
        try:
            while (message := self._parser.next_message()) is not None:
                if isinstance(message, Garbled):
                    pieces.append(f"garbled bytes: {message.why}")
                else:
                    pieces.append(masked_fix(message, self._secrets, self._awaits_logon))
                    self._awaits_logon &= message.type != "A"
        except FramingError as error:
            pieces.append(f"garbled bytes: {error}")
            self._parser = None
        return pieces

    def skip(self, data: bytes) -> None:
        if self._parser is not None:
            self._parser, self._adrift = Parser(), data[-_FIX_END_BYTES:]

    def unfinished_bytes(self) -> int:
        return 0 if self._parser is None else self._parser.unfinished_bytes()


class _SoupFramer(Framer):
    """Heartbeats are left out, or at one a second they would soon be all that is kept."""

    def __init__(self, secrets: Secrets, protocol: str) -> None:
        self._secrets = secrets
        self._may_echo = protocol.startswith("ouch")
        self._reader = PacketReader()

    def feed(self, data: bytes) -> list[Piece]:
        whole = self._reader.feed(data)
        return [self._piece(each[:1], each[1:]) for each in whole if each not in _HEARTBEATS]

    def skip(self, data: bytes) -> None:
        self._reader.skip(data)

    def unfinished_bytes(self) -> int:
        return len(self._reader.unfinished)

    def _piece(self, kind: bytes, payload: bytes) -> Piece:
        if self._may_echo and self._secrets.are_in(payload.decode("latin-1")):
            return _MAY_HOLD_PASSWORD
        return packet(kind, payload)


class _ClientSoupFramer(_SoupFramer):
    def __init__(self, secrets: Secrets) -> None:
        super().__init__(secrets, "ouch")
        self._has_logged_in = False
        self._is_lost = False

    def _piece(self, kind: bytes, payload: bytes) -> Piece:
        is_request = kind == packets.UNSEQUENCED or (kind == packets.LOGOUT_REQUEST and not payload)
        if not self._is_lost:
            if is_request and self._has_logged_in:
                return super()._piece(kind, payload)
            if kind == packets.DEBUG:
                return f"a Debug packet of {len(payload):,} bytes"
            if kind == packets.LOGIN_REQUEST:
                return self._login(payload)
        self._is_lost = True
        return f"{len(kind + payload):,} bytes that are not a packet that is due"

    def _login(self, payload: bytes) -> Piece:
        try:
            login = packets.decode_login(payload)
        except MalformedMessageError as error:
            self._is_lost = True
            return f"garbled bytes: {error}"
        self._has_logged_in = True
        return masked_login(login, self._secrets)
