"""The `[history]` table: a recorded day to replay."""

import re
from decimal import Decimal
from typing import Self

from exchange.hub.clock import REAL_RATE
from exchange.settings.convert import Table
from exchange.settings.values import FileName, Name, StockSymbol, Value


class Speed(str, Value):
    """Simulated seconds in a real one, or `max`."""

    __slots__ = ()
    example = "10"
    pattern = r"max|[0-9]{1,6}(\.[0-9]{1,3})?"

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch(cls.pattern, text) or (text != "max" and not Decimal(text)):
            raise ValueError(f"{text!r} is not max, or a speed from 0.001 to 999999, such as 10")
        return cls(text)

    def rate(self) -> int | None:
        """As the clock has it. None is as fast as can be."""
        return None if self == "max" else int(Decimal(self) * REAL_RATE)


class HistoryConfig(Table, kw_only=True):
    """Once it has been checked, it has its `symbols` and its `venue`."""

    file: FileName
    symbols: list[StockSymbol] | None = None
    venue: Name | None = None
    speed: Speed = Speed("1")
    paused: bool = False
