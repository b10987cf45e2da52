"""Each instrument's latest trades on any market, and bars of its prices through the day."""

from collections import deque
from typing import Final

from mypy_extensions import mypyc_attr

from exchange.core.events import Event
from exchange.core.market_events import AuctionHeld, SaleReported, Traded, TradePrinted
from exchange.core.times import DAY, SECOND
from exchange.hub.hub import Feed

MAX_TRADES: Final = 50
MAX_BARS: Final = 120
# Each divides the next, so that bars merge whole. A day has fewer than MAX_BARS of the last.
_BAR_SECONDS: Final = [1, 5, 15, 30, 60, 120, 240, 480, 960]


@mypyc_attr(acyclic=True)
class Bar:
    __slots__ = ("close", "high", "low", "open", "start_ns", "volume")

    def __init__(self, start_ns: int, price: int) -> None:
        self.start_ns = start_ns
        self.open = price
        self.high = price
        self.low = price
        self.close = price
        self.volume = 0

    def extend(self, high: int, low: int, close: int, volume: int) -> None:
        self.high = max(self.high, high)
        self.low = min(self.low, low)
        self.close = close
        self.volume += volume


class DayOfTrades:
    """A time with no trade has no bar. When there are too many, all become longer."""

    def __init__(self, time_ns: int) -> None:
        self.ends_ns = time_ns - time_ns % DAY + DAY
        self.trades: deque[Event] = deque(maxlen=MAX_TRADES)
        self.bars: list[Bar] = []
        self.bar_seconds = _BAR_SECONDS[0]
        self._bar_ends_ns = 0

    def add(self, trade: Event, price: int, qty: int) -> None:
        self.trades.append(trade)
        if trade.time_ns >= self._bar_ends_ns:
            self.bars.append(Bar(self._start_of(trade.time_ns), price))
            while len(self.bars) > MAX_BARS:
                self._lengthen()
            self._bar_ends_ns = self.bars[-1].start_ns + self.bar_seconds * SECOND
        self.bars[-1].extend(price, price, price, qty)

    def _start_of(self, time_ns: int) -> int:
        return time_ns - time_ns % (self.bar_seconds * SECOND)

    def _lengthen(self) -> None:
        self.bar_seconds = _BAR_SECONDS[_BAR_SECONDS.index(self.bar_seconds) + 1]
        longer: list[Bar] = []
        for bar in self.bars:
            start_ns = self._start_of(bar.start_ns)
            if not longer or longer[-1].start_ns != start_ns:
                longer.append(Bar(start_ns, bar.open))
            longer[-1].extend(bar.high, bar.low, bar.close, bar.volume)
        self.bars = longer


class RecentTrades(Feed):
    """`days` has, for each instrument, the latest day on which it traded."""

    def __init__(self) -> None:
        self.days: dict[str, DayOfTrades] = {}

    def publish(self, events: list[Event]) -> None:
        for event in events:
            # Apart, so that the compiled code of each knows its event's class.
            if isinstance(event, Traded):  # noqa: SIM114
                self._add(event.symbol, event, event.price, event.qty)
            elif isinstance(event, (AuctionHeld, TradePrinted)):
                self._add(event.symbol, event, event.price, event.qty)
            elif isinstance(event, SaleReported):
                self._add(event.symbol, event, event.price, event.size)

    def _add(self, symbol: str, trade: Event, price: int, qty: int) -> None:
        """A configured last sale and an empty cross have no size, and a faulty sale no price."""
        if qty == 0 or price == 0:
            return
        day = self.days.get(symbol)
        if day is None or trade.time_ns >= day.ends_ns:
            day = self.days[symbol] = DayOfTrades(trade.time_ns)
        day.add(trade, price, qty)
