"""Where the control API listens, and who may use it."""

import os
import re
from ipaddress import ip_address
from typing import Self

from exchange.settings.convert import Table, convert
from exchange.settings.errors import InvalidValueError
from exchange.settings.values import Address, Value

TOKEN_VARIABLE = "VENUESIM_TOKEN"
ANY_HOST = "*"


class Token(str, Value):
    """Neither its errors nor its repr show it."""

    __slots__ = ()
    example = "a-long-random-text"
    pattern = r"[!-~]{1,512}"

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch(cls.pattern, text):
            raise ValueError("must be 1 to 512 printable ASCII characters, with no space")
        return cls(text)

    def __repr__(self) -> str:
        return "<token>"


class HostName(str, Value):
    """In lower case, and without the dot that may end a full name."""

    __slots__ = ()
    example = "venuesim"
    pattern = rf"{re.escape(ANY_HOST)}|[A-Za-z0-9_][A-Za-z0-9_.-]{{0,253}}"

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch(cls.pattern, text):
            raise ValueError(
                f"{text!r} is not a host name such as venuesim, with no scheme or port, or '*'"
            )
        return cls(text.lower().removesuffix("."))


class ControlConfig(Table, kw_only=True):
    listen: Address = Address("127.0.0.1:8080")
    token: Token | None = None
    open: bool = False
    allowed_hosts: list[HostName] = []

    def required_token(self) -> Token | None:
        """The environment's wins, even over `open`, so that it can lock a ready-made image."""
        return environment_token() or self.token


def environment_token() -> Token | None:
    """An empty variable is no token: Compose passes one for a variable that is not set."""
    text = os.environ.get(TOKEN_VARIABLE)
    return convert(text, Token, (TOKEN_VARIABLE,)) if text else None


def check_control(control: ControlConfig) -> None:
    if control.open and control.token is not None:
        raise InvalidValueError(("control", "open"), "give either a token or open = true, not both")
    is_exposed = control.required_token() is None and not is_loopback(control.listen.host)
    if is_exposed and not control.open:
        raise InvalidValueError(
            ("control", "listen"),
            f"{control.listen} is not on loopback, and whoever reaches it could reset the venue; "
            f"set control.token or {TOKEN_VARIABLE}, or control.open = true to admit anybody",
        )


def is_loopback(host: str) -> bool:
    """Any name but localhost may come to stand for another address."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
