"""The kinds of value that settings have. Each reads itself from text, or says what is wrong."""

import re
from datetime import datetime
from decimal import Decimal
from typing import ClassVar, Self

from exchange.core import times
from exchange.core.calendar import next_trading_day
from exchange.core.prices import parse_price
from exchange.core.series import parse_osi
from exchange.core.wording import AMOUNT_SCALE

_OSI_LENGTH = 21
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"


class Value:
    """`parse` raises ValueError with words for the user.

    All that it accepts matches `pattern`, which JSON Schemas publish. So a pattern keeps to what
    Python, JavaScript and Rust read alike.
    """

    example: ClassVar[str]
    pattern: ClassVar[str]

    @classmethod
    def parse(cls, text: str) -> Self:
        raise NotImplementedError


class Price(int, Value):
    example = "10.05"
    pattern = r"-?([0-9]+\.?|[0-9]*\.[0-9]{1,5}0*)"

    @classmethod
    def parse(cls, text: str) -> Self:
        return cls(parse_price(text))


class Percent(int, Value):
    """Held as a rate, in parts of AMOUNT_SCALE."""

    example = "0.30"
    pattern = r"[0-9]{1,4}(\.[0-9]{1,3})?"

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch(cls.pattern, text):
            raise ValueError(f"{text!r} is not a percentage such as 10 or 0.30")
        return cls(Decimal(text) * AMOUNT_SCALE / 100)


class Duration(int, Value):
    example = "1s"

    _UNITS: ClassVar = {
        "ns": 1,
        "us": 1_000,
        "ms": 1_000_000,
        "s": times.SECOND,
        "m": times.MINUTE,
        "h": times.HOUR,
        "d": times.DAY,
    }
    _PART: ClassVar = r"([0-9]{1,12}(?:\.[0-9]{1,9})?) ?(ns|us|ms|s|m|h|d)"
    UNSIGNED: ClassVar = rf"({_PART} ?)+"
    pattern = rf"\+?{UNSIGNED}"

    @classmethod
    def parse(cls, text: str) -> Self:
        if text.startswith("-"):
            raise ValueError(f"{text!r} is negative, and time does not go backwards")
        if not re.fullmatch(cls.pattern, text):
            raise ValueError(f"{text!r} is not a duration such as 500ms, 1s, 5m or 1h30m")
        parts = re.findall(cls._PART, text)
        return cls(sum(int(Decimal(number) * cls._UNITS[unit]) for number, unit in parts))


class TimeOfDay(int, Value):
    example = "16:00:00"
    pattern = r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:\.([0-9]{1,9}))?)?"

    @classmethod
    def parse(cls, text: str) -> Self:
        found = re.fullmatch(cls.pattern, text)
        if found is None:
            raise ValueError(f"{text!r} is not a time of day such as 16:00:00")
        hour, minute, second = (int(part or 0) for part in found.groups()[:3])
        fraction = int((found[4] or "").ljust(9, "0"))
        return cls(hour * times.HOUR + minute * times.MINUTE + second * times.SECOND + fraction)


class Moment(int, Value):
    """A date and time in New York. A time alone falls on the default date."""

    example = "2017-06-12 10:00:00"
    pattern = rf"({_DATE}[ T])?{TimeOfDay.pattern}"

    YEARS: ClassVar = range(1971, 2100)
    LAST_NS: ClassVar = times.from_datetime(datetime(YEARS[-1], 12, 31))

    @classmethod
    def parse(cls, text: str) -> Self:
        found = re.fullmatch(rf"(?:({_DATE})[ T])?([0-9:.]+)", text)
        try:
            if found is None:
                raise ValueError
            day = datetime.fromisoformat(found[1] or cls.example[:10])
            time_of_day = TimeOfDay.parse(found[2])
        except ValueError:
            raise ValueError(f"{text!r} is not a New York time such as {cls.example}") from None
        if day.year not in cls.YEARS:
            raise ValueError(f"the year must be from {cls.YEARS[0]} to {cls.YEARS[-1]}")
        return cls(times.from_datetime(day) + time_of_day)


class Expiry(int, Value):
    """The midnight that begins a date, in the one century that an OSI symbol can name."""

    example = "2027-01-15"
    pattern = r"20[0-9]{2}-[0-9]{2}-[0-9]{2}"

    @classmethod
    def parse(cls, text: str) -> Self:
        try:
            if not re.fullmatch(cls.pattern, text):
                raise ValueError
            return cls(times.from_datetime(datetime.fromisoformat(text)))
        except ValueError:
            cause = f"{text!r} is not a date from 2000 to 2099, such as {cls.example}"
            raise ValueError(cause) from None


class ClockSetting(str, Value):
    """A time on the clock's own day, a date and time, or `next_day`."""

    __slots__ = ()
    example = "16:00:00"
    pattern = f"next_day|{Moment.pattern}"

    @classmethod
    def parse(cls, text: str) -> Self:
        setting = cls(text)
        setting.time_ns(0)
        return setting

    def time_ns(self, now_ns: int) -> int:
        if self == "next_day":
            return next_trading_day(now_ns) + 10 * times.HOUR
        if "-" in self:
            return int(Moment.parse(str(self)))
        return times.midnight_before(now_ns) + TimeOfDay.parse(str(self))


class _Patterned(str, Value):
    __slots__ = ()

    description: ClassVar[str]

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch(cls.pattern, text):
            raise ValueError(f"{text!r} is not {cls.description}")
        return cls(text)


class Name(_Patterned):
    __slots__ = ()
    example = "nasdaq"
    pattern = r"[A-Za-z0-9_.-]{1,64}"
    description = "a name of letters, digits, '_', '.' and '-'"


class FileName(_Patterned):
    __slots__ = ()
    example = "pilot.csv"
    pattern = r"[^\x00-\x1f]+"
    description = "the name of a file"


class Mpid(_Patterned):
    __slots__ = ()
    example = "ABCD"
    pattern = r"[A-Z0-9]{1,4}"
    description = "an MPID of up to four capital letters or digits"


class Root(_Patterned):
    __slots__ = ()
    example = "ACME"
    pattern = r"[A-Z0-9]{1,6}"
    description = "an OSI root of up to six capital letters or digits"


class StockSymbol(_Patterned):
    __slots__ = ()
    example = "ACME"
    pattern = r"[A-Z0-9][A-Z0-9.+=^#*$~!%@-]{0,7}"
    description = "a symbol of up to eight capital letters, digits or suffix marks"


class Symbol(StockSymbol):
    """A stock's, or an option's with its padding."""

    __slots__ = ()
    pattern = StockSymbol.pattern + rf"|{Root.pattern} *[0-9]{{6}}[CP][0-9]{{8}}"
    description = StockSymbol.description + ", or an OSI symbol such as ACME270115C00050000"

    @classmethod
    def parse(cls, text: str) -> Self:
        series = parse_osi(text)
        return super().parse(text) if series is None else cls(series.symbol())

    @property
    def is_option(self) -> bool:
        return len(self) == _OSI_LENGTH


def padded(symbol: str) -> str:
    """An OSI symbol as the engine knows it. Any other text is left for the caller to look up."""
    try:
        return str(Symbol.parse(symbol))
    except ValueError:
        return symbol


class WireText(_Patterned):
    __slots__ = ()
    example = "FIRM1"
    pattern = r"[!-~]([ -~]{0,62}[!-~])?"

    @classmethod
    def parse(cls, text: str) -> Self:
        # This may be a password, so the message does not repeat it.
        if not re.fullmatch(cls.pattern, text):
            raise ValueError("must be 1 to 64 printable ASCII characters, with no space at an end")
        return cls(text)


class Address(_Patterned):
    __slots__ = ()
    example = "127.0.0.1:15000"
    pattern = r"(\[[0-9A-Fa-f:.]+\]|[A-Za-z0-9_.-]+):[0-9]{1,5}"
    description = "an address such as 127.0.0.1:15000"

    @classmethod
    def parse(cls, text: str) -> Self:
        address = super().parse(text)
        if address.port > 65535:
            raise ValueError(f"the port {address.port} is over 65535")
        return address

    @classmethod
    def of(cls, host: str, port: int) -> Self:
        return cls(f"[{host}]:{port}" if ":" in host else f"{host}:{port}")

    @property
    def host(self) -> str:
        return self.rpartition(":")[0].strip("[]")

    @property
    def port(self) -> int:
        return int(self.rpartition(":")[2])
