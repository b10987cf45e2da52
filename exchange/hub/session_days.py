"""Which trading day each venue's sessions belong to, and when the next ones begin."""

from typing import Final

from exchange.core.calendar import is_trading_day, next_trading_day
from exchange.core.engine import Engine
from exchange.core.times import NEVER_NS, midnight_before, to_datetime

# Why a connection ends when its venue begins another trading day.
NEW_DAY: Final = "a new trading day has begun"


class SessionDays:
    """A session lasts until its venue opens on a later day. `next_roll_ns` is the soonest such.

    The dates follow from the engine's state, so the journal keeps none.
    """

    def __init__(self, engine: Engine) -> None:
        self._venues = engine.venues
        self._start_day_ns = midnight_before(engine.ledger.now_ns)
        self._dates: dict[str, int] = {}
        self._rolls: dict[str, int] = {}
        self.next_roll_ns = NEVER_NS
        self.resume(engine.ledger.now_ns)

    def resume(self, now_ns: int) -> None:
        """Once the engine has been filled from a journal."""
        for name, venue in self._venues.items():
            day = venue.day
            if day.phase != "closed":
                self._set(name, day.midnight_ns())
            elif day.since_ns != self._start_day_ns:
                # A venue may close at midnight itself.
                self._set(name, midnight_before(day.since_ns - 1))
            else:
                self._set_first(name, now_ns)

    def date_ns(self, venue: str) -> int:
        return self._dates[venue]

    def name(self, venue: str, number: int = 1) -> str:
        """Ten characters, so that no client has to guess which side is padded."""
        return f"{to_datetime(self._dates[venue]).strftime('%Y%m%d')}{number:02}"

    def next_to_roll(self) -> list[str]:
        return [name for name, roll_ns in self._rolls.items() if roll_ns == self.next_roll_ns]

    def roll(self, venue: str) -> None:
        self._set(venue, next_trading_day(self._dates[venue]))

    def _set_first(self, venue: str, now_ns: int) -> None:
        """One that is added at a restart catches up on the days that it missed, in one session."""
        start_ns = self._start_day_ns
        self._set(venue, start_ns if is_trading_day(start_ns) else next_trading_day(start_ns))
        while self._rolls[venue] <= now_ns:
            self.roll(venue)

    def _set(self, venue: str, date_ns: int) -> None:
        self._dates[venue] = date_ns
        self._rolls[venue] = next_trading_day(date_ns) + self._venues[venue].day.hours.system_open
        self.next_roll_ns = min(self._rolls.values())
