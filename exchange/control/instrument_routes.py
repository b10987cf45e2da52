"""The handlers of the routes under /v1/instruments."""

from exchange.control import bodies
from exchange.control.route import Handlers
from exchange.control.views import instrument_view, nbbo_view
from exchange.core.calendar import next_trading_day
from exchange.core.commands import (
    AnnounceAction,
    ReportSale,
    SetAwayQuote,
    SetExclusion,
    SetHalt,
    SetLuldState,
    SetPilotGroup,
)
from exchange.core.times import format_date
from exchange.settings.config import AwayQuote, pilot_number
from exchange.settings.convert import convert
from exchange.settings.corporate_actions import Announcement, checked_action
from exchange.settings.halts import Halt, HaltRequest, ResumeRequest, check_halt, check_resume
from exchange.settings.instrument_checks import (
    check_away_market,
    check_positive,
    checked_quote,
)
from exchange.settings.interventions import ExclusionRequest, LuldRequest, series_to_exclude
from exchange.settings.values import Name


class InstrumentControl(Handlers):
    def instruments(self, underlying: str | None = None) -> list[bodies.InstrumentView]:
        if underlying is None:
            return [instrument_view(tape) for tape in self._simulator.hub.engine.tapes.values()]
        stock = self._stock(underlying, "an option cannot be an underlying")
        return [instrument_view(tape) for tape in stock.options]

    def instrument(self, symbol: str) -> bodies.InstrumentView:
        return instrument_view(self._tape(symbol))

    def set_pilot_group(self, symbol: str, body: bodies.PilotRequest) -> bodies.InstrumentView:
        tape, hub = self._stock(symbol, "the Tick Size Pilot is for stocks"), self._simulator.hub
        hub.submit(SetPilotGroup(hub.now_ns, symbol, pilot_number(body.group)))
        return instrument_view(tape)

    def announce_action(self, symbol: str, body: Announcement) -> bodies.ActionView:
        self._stock(symbol, "corporate actions are for stocks")
        hub = self._simulator.hub
        action = checked_action(body, next_trading_day(hub.now_ns), ())
        hub.submit(AnnounceAction(hub.now_ns, symbol, action))
        return bodies.ActionView(symbol, action.kind, format_date(action.ex_date_ns))

    def halt(self, symbol: str, body: HaltRequest) -> bodies.InstrumentView:
        tape, hub = self._tape(symbol), self._simulator.hub
        symbol = tape.instrument.symbol
        check_halt(symbol, body, self._halt_of(symbol), ())
        hub.submit(SetHalt(hub.now_ns, symbol, True, str(body.reason or "")))
        return instrument_view(tape)

    def resume(self, symbol: str, body: ResumeRequest) -> bodies.InstrumentView:
        tape, hub = self._tape(symbol), self._simulator.hub
        check_resume(tape.instrument, self._halt_of, ())
        hub.submit(SetHalt(hub.now_ns, tape.instrument.symbol, False, str(body.reason or "")))
        return instrument_view(tape)

    def set_luld_state(self, symbol: str, body: LuldRequest) -> bodies.InstrumentView:
        tape, hub = self._stock(symbol, "Limit Up-Limit Down is for stocks"), self._simulator.hub
        hub.submit(SetLuldState(hub.now_ns, symbol, body.state))
        return instrument_view(tape)

    def set_exclusion(self, symbol: str, body: ExclusionRequest) -> list[bodies.InstrumentView]:
        tape, hub = self._tape(symbol), self._simulator.hub
        options = [each.instrument for each in tape.options]
        for each in series_to_exclude(body, tape.instrument, options, ()):
            hub.submit(SetExclusion(hub.now_ns, each, body.excluded, body.reason.strip()))
        return [instrument_view(each) for each in tape.options or [tape]]

    def set_away_quote(self, symbol: str, market: str, body: AwayQuote) -> bodies.NbboView:
        tape, hub = self._tape(symbol), self._simulator.hub
        check_away_market(convert(market, Name, ("market",)), hub.engine.venues, ("market",))
        quote = checked_quote(body, tape.instrument.series, ())
        hub.submit(SetAwayQuote(hub.now_ns, tape.instrument.symbol, market, quote))
        return nbbo_view(tape)

    def report_sale(self, symbol: str, body: bodies.SaleRequest) -> bodies.NbboView:
        tape, hub = self._tape(symbol), self._simulator.hub
        # Rule 967NY(c) has a case for an underlying whose last sale is zero.
        if body.price != 0 or not tape.options:
            check_positive(body.price, ("price",))
        hub.submit(ReportSale(hub.now_ns, tape.instrument.symbol, int(body.price), body.size))
        return nbbo_view(tape)

    def nbbo(self, symbol: str) -> bodies.NbboView:
        return nbbo_view(self._tape(symbol))

    def _halt_of(self, symbol: str) -> Halt | None:
        tape = self._tape(symbol)
        return Halt(tape.halt_reason, tape.resume_ns) if tape.halted else None
