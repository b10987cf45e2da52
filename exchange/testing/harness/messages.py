"""A message from the venue, in one shape for every protocol, and the queue that a test reads."""

import json
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import TracebackType
from typing import Any, Self

from exchange.decoding.connection import decode_fix
from exchange.decoding.payloads import OUTBOUND
from exchange.testing.clients.wire import ClientError

__tracebackhide__ = True

MAX_UNREAD_MESSAGES = 1_000_000

_FIX_ENVELOPE = ("8", "9", "10", "35", "49", "52", "56", "1128")


@dataclass(frozen=True)
class Message:
    """`type` is its code on the wire, such as "8" or "E". `raw` is its bytes, without framing.

    A FIX message's `fields` are named by their tags, and have the first value of one that repeats.
    """

    type: str
    name: str
    fields: Mapping[str, Any]
    raw: bytes = field(repr=False)

    def __getitem__(self, key: str | int) -> Any:
        if str(key) not in self.fields:
            raise KeyError(f"there is no field {key} in {self}")
        return self.fields[str(key)]

    def __contains__(self, key: str | int) -> bool:
        return str(key) in self.fields

    def __str__(self) -> str:
        shown = (f"{key}={value}" for key, value in self.fields.items() if key not in _FIX_ENVELOPE)
        return " ".join([self.name, *shown])


def message_of(protocol: str, raw: bytes) -> Message:
    if protocol == "json":
        line = json.loads(raw)
        kind = line.pop("type")
        return Message(kind, kind, line, raw)
    if protocol.startswith("fix"):
        decoded = decode_fix(raw)
    else:
        decoded = OUTBOUND.get(protocol, OUTBOUND["itch"]).read(raw)
    fields: dict[str, Any] = {}
    for each in decoded.fields:
        fields.setdefault(str(each.tag or each.name), each.value)
    return Message(decoded.type, decoded.name, fields, raw)


class Reader:
    """What clients and feeds share."""

    def __init__(self, port: str, protocol: str) -> None:
        self.port = port
        self._protocol = protocol
        self._unread: deque[bytes] = deque()
        self._lost = 0
        self._is_closed = False

    def read(self) -> list[Message]:
        """Every message that the venue has sent and that has not been read yet. It may be none."""
        self._refresh()
        return list(iter(self._take, None))

    def close(self) -> None:
        if not self._is_closed:
            self._is_closed = True
            self._disconnect()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.close()

    def _refresh(self) -> None:
        if not self._is_closed:
            self._catch_up()

    def _ask_for_gaps(self) -> None:
        """As a client that runs all the time would have done by now."""

    def _take(self) -> Message | None:
        if self._lost:
            lost, self._lost = self._lost, 0
            raise ClientError(
                f"port {self.port}: {lost:,} messages were dropped, as only the latest "
                f"{MAX_UNREAD_MESSAGES:,} are kept unread; read more often"
            )
        return message_of(self._protocol, self._unread.popleft()) if self._unread else None

    def _put(self, raw: bytes) -> None:
        self._unread.append(raw)
        if len(self._unread) > MAX_UNREAD_MESSAGES:
            self._unread.popleft()
            self._lost += 1

    def _catch_up(self) -> None:
        raise NotImplementedError

    def _disconnect(self) -> None:
        raise NotImplementedError
