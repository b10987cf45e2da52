"""The routes that show a market at a glance."""

from msgspec.structs import asdict

from exchange.control import market_bodies as bodies
from exchange.control.bodies import QuoteView
from exchange.control.depth import depth_view
from exchange.control.route import Handlers, NotFoundError, Route, count_in
from exchange.control.views import nbbo_view, quote_view
from exchange.core.events import Event
from exchange.core.market_events import AuctionHeld, SaleReported, Traded, TradePrinted
from exchange.core.prices import format_price
from exchange.core.tape import Tape
from exchange.core.times import format_date, format_time, midnight_before
from exchange.feeds.recent_trades import Bar, DayOfTrades
from exchange.settings.errors import unknown

MAX_LEVELS = 100
MAX_QUOTES = 1_000


class MarketControl(Handlers):
    def quotes(self, prefix: str = "", limit: str = "100") -> bodies.QuotesList:
        most = count_in("limit", limit, MAX_QUOTES)
        stocks = [
            tape
            for symbol, tape in self._simulator.hub.engine.tapes.items()
            if tape.underlying is None and symbol.startswith(prefix)
        ]
        return bodies.QuotesList([_row(each) for each in stocks[:most]], max(0, len(stocks) - most))

    def away_quotes(self, symbol: str) -> dict[str, QuoteView]:
        return {market: quote_view(quote) for market, quote in self._tape(symbol).markets.items()}

    def depth(self, venue: str, symbol: str, levels: str = "10") -> bodies.DepthView:
        return depth_view(self._desk(venue, symbol), count_in("levels", levels, MAX_LEVELS))

    def trades(self, symbol: str) -> bodies.TradesView:
        symbol = self._tape(symbol).instrument.symbol
        day = self._simulator.recent_trades.days.get(symbol) or DayOfTrades(0)
        broken = self._simulator.hub.history.broken_matches
        trades = [_trade(each, broken) for each in day.trades]
        return bodies.TradesView(symbol, trades, day.bar_seconds, [_bar(b) for b in day.bars])

    def chain(self, symbol: str, expiry: str | None = None) -> bodies.ChainView:
        stock = self._stock(symbol, "an option cannot be an underlying")
        options = [(series, tape) for tape in stock.options if (series := tape.instrument.series)]
        days = {format_date(ns): ns for ns in sorted({series.expiry_ns for series, _ in options})}
        if expiry is None:
            today_ns = midnight_before(self._simulator.hub.now_ns)
            to_come = (day for day, ns in days.items() if ns >= today_ns)
            expiry = next(to_come, max(days, default=None))
        elif expiry not in days:
            raise NotFoundError(unknown("expiry", expiry, days))
        rows: dict[tuple[int, str], bodies.StrikeRow] = {}
        for series, tape in options:
            if series.expiry_ns == days[expiry or ""]:
                blank = bodies.StrikeRow(series.root, format_price(series.strike), None, None)
                row = rows.setdefault((series.strike, series.root), blank)
                setattr(row, "call" if series.is_call else "put", _row(tape))
        strikes = [rows[key] for key in sorted(rows)]
        return bodies.ChainView(stock.instrument.symbol, list(days), expiry, strikes)


def _row(tape: Tape) -> bodies.QuoteRow:
    luld_state = (tape.underlying or tape).luld_state
    return bodies.QuoteRow(
        **asdict(nbbo_view(tape)), halted=tape.is_halted(), luld_state=luld_state
    )


def _trade(event: Event, broken: set[int]) -> bodies.TradeView:
    time = format_time(event.time_ns)
    if isinstance(event, SaleReported):
        price = format_price(event.price)
        return bodies.TradeView(time, None, price, event.size, None, None, False)
    assert isinstance(event, Traded | AuctionHeld | TradePrinted)
    price, match = format_price(event.price), event.match
    view = bodies.TradeView(time, event.venue, price, event.qty, match, None, match in broken)
    if not isinstance(event, Traded) and event.cross != "none":
        view.cross = event.cross
    elif isinstance(event, AuctionHeld):
        view.cross = "auction"
    return view


def _bar(bar: Bar) -> bodies.BarView:
    first, high, low, last = map(format_price, (bar.open, bar.high, bar.low, bar.close))
    return bodies.BarView(format_time(bar.start_ns), first, high, low, last, bar.volume)


_SYMBOL = "/v1/instruments/{symbol}"
_DEPTH = "/v1/venues/{venue}/depth/{symbol}"
MARKET_ROUTES = (
    Route("GET", "/v1/quotes", MarketControl.quotes, "Each stock's NBBO", ("prefix", "limit")),
    Route("GET", _SYMBOL + "/away", MarketControl.away_quotes, "Each other market's quote"),
    Route("GET", _SYMBOL + "/trades", MarketControl.trades, "The latest trades, and price bars"),
    Route("GET", _SYMBOL + "/chain", MarketControl.chain, "Its options, by strike", ("expiry",)),
    Route("GET", _DEPTH, MarketControl.depth, "The book by price", ("levels",)),
)
