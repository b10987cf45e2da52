"""Settings back into the plain values that a person would write, which `convert` reads."""

from collections.abc import Callable
from typing import Any

from exchange.core.prices import format_price
from exchange.core.times import format_date, format_time
from exchange.core.wording import format_percent
from exchange.settings.convert import Table
from exchange.settings.values import Duration, Expiry, Moment, Percent, Price, TimeOfDay

_TEXT: dict[type, Callable[[int], str]] = {
    Price: format_price,
    Percent: lambda rate: format_percent(rate).removesuffix("%"),
    Duration: lambda span: f"{span // 10**9}.{span % 10**9:09}s",
    TimeOfDay: lambda time_ns: format_time(time_ns).partition("T")[2],
    Moment: format_time,
    Expiry: format_date,
}


def as_written(value: object) -> Any:
    """Keys that have their defaults are left out."""
    if isinstance(value, Table):
        names = dict(zip(value.__struct_encode_fields__, value.__struct_fields__, strict=True))
        return {key: as_written(getattr(value, names[key])) for key in value.given_keys()}
    if isinstance(value, dict):
        return {str(key): as_written(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [as_written(each) for each in value]
    for kind, to_text in _TEXT.items():
        if isinstance(value, int) and isinstance(value, kind):
            return to_text(int(value))
    return str(value) if isinstance(value, str) else value


def short_duration(time_ns: int) -> str:
    """In the largest unit, up to a second, that keeps it whole."""
    for unit, size_ns in (("s", 10**9), ("ms", 10**6), ("us", 10**3)):
        if time_ns % size_ns == 0:
            return f"{time_ns // size_ns}{unit}"
    return f"{time_ns}ns"
