"""Simulated time: nanoseconds since 1970-01-01 00:00 on a New York wall clock.

Every rule is stated in New York time, so the core needs no time zone. Edges that speak UTC convert.
"""

from datetime import datetime, timedelta
from typing import Final

SECOND: Final = 1_000_000_000
MINUTE: Final = 60 * SECOND
HOUR: Final = 60 * MINUTE
DAY: Final = 24 * HOUR
# Later than any time.
NEVER_NS: Final = 1 << 63

_EPOCH: Final = datetime(1970, 1, 1)


class Present:
    """The time of the command in hand."""

    def __init__(self, now_ns: int) -> None:
        self.now_ns = now_ns


def from_datetime(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(microseconds=1) * 1_000


def to_datetime(time_ns: int) -> datetime:
    return _EPOCH + timedelta(microseconds=time_ns // 1_000)


def midnight_before(time_ns: int) -> int:
    return time_ns - time_ns % DAY


def format_time(time_ns: int) -> str:
    """ISO 8601 without a zone, to the nanosecond."""
    fraction = str(time_ns % SECOND).rjust(9, "0")
    return f"{to_datetime(time_ns).isoformat(timespec='seconds')}.{fraction}"


def format_date(time_ns: int) -> str:
    return to_datetime(time_ns).date().isoformat()


def format_time_of_day(time_ns: int) -> str:
    return to_datetime(time_ns).time().isoformat(timespec="seconds")
