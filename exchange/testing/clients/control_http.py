"""HTTP to the control API: the token, bodies as JSON, and every failure in words."""

import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from typing import Any, TypeVar

import msgspec

from exchange.control.bodies import Problem
from exchange.settings.control_config import Token, environment_token
from exchange.settings.convert import convert
from exchange.settings.values import Address
from exchange.testing.clients.wire import TIMEOUT_SECONDS, ClientError, is_readable

__tracebackhide__ = True

T = TypeVar("T")

_DURATION_KEYS = ("advance", "by", "interval", "per")


class RefusedError(ClientError):
    """The control API understood the request, and said no."""


class ControlHttp:
    def __init__(self, address: str, token: str | None = None) -> None:
        """Without a `token` it sends VENUESIM_TOKEN, if that is set."""
        self._headers = {"Content-Type": "application/json"}
        if secret := convert(token, Token, ("token",)) if token else environment_token():
            self._headers["Authorization"] = f"Bearer {secret}"
        self.control_address = str(address)
        self._address = Address(address)
        self._http = HTTPConnection(self._address.host, self._address.port, timeout=TIMEOUT_SECONDS)
        # A client under test may call from its own threads.
        self._lock = threading.Lock()

    def request(self, method: str, path: str, body: Mapping[str, object] | None = None) -> Any:
        """Any route, with its reply as plain JSON data."""
        return self._call(method, path, object, body)

    def close(self) -> None:
        self._http.close()

    def _call(
        self, method: str, path: str, reply: type[T], body: Mapping[str, object] | None = None
    ) -> T:
        try:
            return msgspec.json.decode(self._exchange(method, path, body), type=reply)
        except msgspec.DecodeError:
            raise self._stranger() from None

    def _exchange(self, method: str, path: str, body: Mapping[str, object] | None) -> bytes:
        request = None if body is None else msgspec.json.encode(plain(body))
        with self._lock:
            # The server has closed a connection that was left idle.
            if self._http.sock is not None and is_readable(self._http.sock):
                self._http.close()
            try:
                self._http.request(method, path, request, self._headers)
                response = self._http.getresponse()
                data = response.read()
            except BaseException as error:
                self._http.close()
                if isinstance(error, OSError):
                    raise ClientError(self._why_unreachable(error)) from None
                if isinstance(error, HTTPException):
                    raise self._stranger() from None
                raise
        if response.status == HTTPStatus.OK:
            return data
        with suppress(msgspec.DecodeError):
            cause = msgspec.json.decode(data, type=Problem).error
            # Not a RefusedError, which callers take for an answer about what they asked.
            if response.status == HTTPStatus.UNAUTHORIZED:
                raise ClientError(self._why_unauthorised(cause))
            is_shut_out = response.status == HTTPStatus.FORBIDDEN
            raise ClientError(cause) if is_shut_out else RefusedError(cause)
        raise self._stranger()

    def _why_unreachable(self, error: OSError) -> str:
        return (
            f"cannot reach the control API at {self._address}: {error.strerror or error}; "
            "is `venuesim serve` running?"
        )

    def _why_unauthorised(self, cause: str) -> str:
        return cause

    def _stranger(self) -> ClientError:
        return ClientError(f"what answers at {self._address} is not the control API")


def plain(table: Mapping[str, object]) -> dict[str, object]:
    """With each Decimal and timedelta as text. A float is refused, since 10.05 is not one."""
    return {key: _plain(key, value) for key, value in table.items()}


def _plain(key: str, value: object) -> object:
    match value:
        case float() if key in _DURATION_KEYS:
            raise TypeError(
                f'{key}: {value} has no unit; give a timedelta, or text such as "200ms"'
            )
        case float():
            raise TypeError(f'{key}: a float is not exact; write "{value}" or Decimal("{value}")')
        case Decimal():
            return f"{value:f}"
        case timedelta():
            return f"{Decimal(value // timedelta(microseconds=1)).scaleb(-6):f}s"
        case str():
            return str(value)
        case Mapping():
            return plain(value)
        case Sequence():
            return [_plain(key, each) for each in value]
    return value
