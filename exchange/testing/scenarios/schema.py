"""The shape of a scenario."""

import re
from typing import Literal, Self

from msgspec import UNSET, UnsetType, field

from exchange.assembly.market import DEFAULT_AWAY_MARKET
from exchange.control.flow_bodies import CancelRequest, FillRequest
from exchange.core.events import BreakReason
from exchange.core.price_watch import LuldState, ShortSaleTest
from exchange.settings.config import (
    DEFAULT_START,
    AwayQuote,
    ChainConfig,
    InstrumentConfig,
    OrderChoices,
    OrderProtocol,
    PilotGroup,
    PortSettings,
    Size,
)
from exchange.settings.convert import Table
from exchange.settings.corporate_actions import Announcement, Shares
from exchange.settings.faults import FaultRequest
from exchange.settings.halts import BreakerRequest, HaltReason, HaltRequest, ResumeRequest
from exchange.settings.interventions import ExclusionRequest, LuldRequest
from exchange.settings.values import (
    ClockSetting,
    Duration,
    Moment,
    Mpid,
    Name,
    Price,
    Symbol,
    Value,
)
from exchange.settings.venue_config import RulebookName, RuleSettings, VenueConfig
from exchange.testing.scenarios.quote_steps import MAIN_PORT, CancelQuotesStep, QuoteStep
from exchange.testing.traders.trader import Side, Status, Ticket

# In `fills`, the other side of a fill on cue.
VENUE = "venue"


class ClockMove(str, Value):
    __slots__ = ()
    example = "+1s"
    pattern = rf"\+{Duration.UNSIGNED}|{ClockSetting.pattern}"

    @classmethod
    def parse(cls, text: str) -> Self:
        move = cls(text)
        move.time_ns(0)
        return move

    def time_ns(self, now_ns: int) -> int:
        if self.startswith(("+", "-")):
            return now_ns + Duration.parse(str(self))
        return ClockSetting.parse(str(self)).time_ns(now_ns)


class LiquidityFlag(str, Value):
    __slots__ = ()
    example = "R"
    pattern = r"[A-Za-z0-9]"

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch(cls.pattern, text):
            raise ValueError(f"{text!r} is not a liquidity flag, which is one letter such as R")
        return cls(text)


class OrderStep(Ticket, kw_only=True):
    id: str
    port: Name = MAIN_PORT


class CancelStep(Table, kw_only=True):
    id: str


class ReduceStep(Table, kw_only=True):
    id: str
    qty: Size


class ReplaceStep(Table, kw_only=True):
    id: str
    qty: int | None = None
    price: Price | None = None
    stop: Price | None = None
    display_qty: int | None = None

    def changes(self) -> dict[str, int]:
        given = {
            "qty": self.qty,
            "price": self.price,
            "stop": self.stop,
            "display_qty": self.display_qty,
        }
        return {key: value for key, value in given.items() if value is not None}


class TradeNowStep(Table, kw_only=True):
    id: str


class BreakStep(Table, kw_only=True):
    """The latest trade between two orders that still stands."""

    taker: str
    maker: str
    reason: BreakReason = "erroneous"


class FillStep(FillRequest, kw_only=True):
    id: str


class VenueCancelStep(CancelRequest, kw_only=True):
    id: str


class ClearFaultsStep(Table, kw_only=True):
    pass


class AwayStep(AwayQuote, kw_only=True):
    symbol: Symbol | None = None
    market: Name = Name(DEFAULT_AWAY_MARKET)


class SaleStep(Table, kw_only=True):
    price: Price
    size: Size = 100
    symbol: Symbol | None = None


class HaltStep(HaltRequest, kw_only=True):
    symbol: Symbol | None = None


class ResumeStep(ResumeRequest, kw_only=True):
    symbol: Symbol | None = None


class LuldStep(LuldRequest, kw_only=True):
    symbol: Symbol | None = None


class ExcludeStep(ExclusionRequest, kw_only=True):
    excluded: bool = True
    symbol: Symbol | None = None


class PilotStep(Table, kw_only=True):
    group: PilotGroup | None
    symbol: Symbol | None = None


class ActionStep(Table, kw_only=True):
    """A corporate action that is neither a cash dividend nor a split."""

    symbol: Symbol | None = None

    def announcement(self) -> Announcement:
        return Announcement(type="other")


class DividendStep(ActionStep, kw_only=True):
    amount: Price

    def announcement(self) -> Announcement:
        return Announcement(type="dividend", amount=self.amount)


class SplitStep(ActionStep, kw_only=True):
    new_shares: Shares
    old_shares: Shares

    def announcement(self) -> Announcement:
        return Announcement(type="split", new_shares=self.new_shares, old_shares=self.old_shares)


class OrderExpectation(Table, kw_only=True):
    status: Literal["pending", Status] | UnsetType = UNSET
    leaves: int | UnsetType = UNSET
    filled: int | UnsetType = UNSET
    ranked: Price | UnsetType | None = UNSET
    displayed: Price | UnsetType | None = UNSET
    reserve_ranked: Price | UnsetType | None = UNSET
    liquidity: list[LiquidityFlag] | UnsetType = UNSET
    rule: str | list[str] | UnsetType = UNSET


class Expectation(Table, kw_only=True):
    fills: list[tuple[str, str, int, Price]] = []
    cross: tuple[int, Price] | list[tuple[int, Price]] = []
    orders: dict[str, OrderExpectation] = {}
    nbbo: tuple[Price | None, Price | None] | None = None
    bands: tuple[Price | None, Price | None] | UnsetType | None = UNSET
    luld: LuldState | UnsetType = UNSET
    short_sale_test: ShortSaleTest | UnsetType = UNSET
    halt: bool | HaltReason | UnsetType = UNSET
    symbol: Symbol | None = None


class Step(Table, kw_only=True):
    """Exactly one of these."""

    buy: OrderStep | UnsetType = UNSET
    sell: OrderStep | UnsetType = UNSET
    cancel: CancelStep | UnsetType = UNSET
    reduce: ReduceStep | UnsetType = UNSET
    replace: ReplaceStep | UnsetType = UNSET
    trade_now: TradeNowStep | UnsetType = UNSET
    break_trade: BreakStep | UnsetType = field(default=UNSET, name="break")
    fill: FillStep | UnsetType = UNSET
    venue_cancel: VenueCancelStep | UnsetType = UNSET
    fault: FaultRequest | UnsetType = UNSET
    clear_faults: ClearFaultsStep | UnsetType = UNSET
    quote: QuoteStep | UnsetType = UNSET
    mass_quote: list[QuoteStep] | UnsetType = UNSET
    cancel_quotes: CancelQuotesStep | UnsetType = UNSET
    away: AwayStep | UnsetType = UNSET
    sale: SaleStep | UnsetType = UNSET
    halt: HaltStep | UnsetType = UNSET
    resume: ResumeStep | UnsetType = UNSET
    circuit_breaker: BreakerRequest | UnsetType = UNSET
    luld: LuldStep | UnsetType = UNSET
    exclude: ExcludeStep | UnsetType = UNSET
    tick_pilot: PilotStep | UnsetType = UNSET
    dividend: DividendStep | UnsetType = UNSET
    split: SplitStep | UnsetType = UNSET
    corporate_action: ActionStep | UnsetType = UNSET
    clock: ClockMove | UnsetType = UNSET
    expect: Expectation | UnsetType = UNSET

    def actions(self) -> list[tuple[str, object]]:
        keys = zip(self.__struct_encode_fields__, self.__struct_fields__, strict=True)
        given = [(key, getattr(self, attribute)) for key, attribute in keys]
        return [(key, action) for key, action in given if action is not UNSET]

    def side(self) -> Side:
        return "sell" if self.buy is UNSET else "buy"


class ScenarioInstrument(InstrumentConfig, kw_only=True):
    symbol: Symbol = Symbol("ACME")


class ScenarioPort(PortSettings, kw_only=True):
    protocol: OrderProtocol | None = None
    venue: Name | None = None


class Scenario(Table, kw_only=True):
    name: str
    rulebook: RulebookName
    via: list[OrderProtocol] = []
    start: Moment = DEFAULT_START
    settings: RuleSettings = field(default_factory=RuleSettings)
    venues: dict[Name, VenueConfig] = {}
    instrument: ScenarioInstrument = field(default_factory=ScenarioInstrument)
    instruments: list[InstrumentConfig] = []
    chains: list[ChainConfig] = []
    mpids: dict[Mpid, OrderChoices] = {}
    ports: dict[Name, ScenarioPort] = {}
    steps: list[Step]

    def protocols(self) -> list[OrderProtocol]:
        return self.via or ["fix42"]
