"""A venue's rulebook, with its settings applied."""

from typing import TypeVar

from exchange.core.rulebook import Rulebook
from exchange.rules.bx import bx, bx_parameters
from exchange.rules.equity_parameters import EquityParameters
from exchange.rules.nasdaq import nasdaq, nasdaq_parameters
from exchange.rules.options.american import american_options
from exchange.rules.options.bzx import bzx_options
from exchange.rules.options.parameters import AmericanParameters, BzxParameters, OptionsParameters
from exchange.settings.venue_config import SETTINGS_OF, MarketMakerPeg, VenueConfig

Numbers = TypeVar("Numbers", bound=OptionsParameters)

# What composes each equity rulebook, and what gives its default numbers.
_EQUITY_RULEBOOKS = {
    "nasdaq": (nasdaq, nasdaq_parameters),
    "bx": (bx, bx_parameters),
}

MAKER_PEG_BANDS = {
    "tier1": "maker_peg_tier1",
    "tier1_wide": "maker_peg_tier1_wide",
    "tier2": "maker_peg_tier2",
    "sub_dollar": "maker_peg_sub_dollar",
}


def build_rulebook(venue: VenueConfig) -> Rulebook:
    if venue.rulebook == "bzx-options":
        return bzx_options(options_parameters(venue, BzxParameters()))
    if venue.rulebook == "american-options":
        return american_options(_american_parameters(venue))
    compose, _ = _EQUITY_RULEBOOKS[venue.rulebook]
    return compose(equity_parameters(venue))


def equity_parameters(venue: VenueConfig) -> EquityParameters:
    _, defaults = _EQUITY_RULEBOOKS[venue.rulebook]
    numbers = defaults()
    _apply_single_values(numbers, venue)
    if venue.system_hours is not None:
        numbers.system_open, numbers.system_close = _plain(venue.system_hours)
    if venue.market_hours is not None:
        numbers.market_open, numbers.market_close = _plain(venue.market_hours)
    _apply_maker_peg(numbers, venue.market_maker_peg)
    return numbers


def options_parameters(venue: VenueConfig, numbers: Numbers) -> Numbers:
    _apply_single_values(numbers, venue)
    if venue.market_hours is not None:
        numbers.market_open, numbers.market_close = _plain(venue.market_hours)
    for capacity, fees in venue.fees.items():
        if fees.take_fee is not None:
            numbers.take_fees_by_capacity[capacity] = int(fees.take_fee)
        if fees.rebate is not None:
            numbers.rebates_by_capacity[capacity] = int(fees.rebate)
    return numbers


def _american_parameters(venue: VenueConfig) -> AmericanParameters:
    numbers = options_parameters(venue, AmericanParameters())
    if venue.collar_bands is not None:
        numbers.collar_bands = [_plain(band) for band in venue.collar_bands]
    return numbers


def _apply_single_values(numbers: EquityParameters | OptionsParameters, venue: VenueConfig) -> None:
    """A setting and its parameter share a name, but for the unit at its end."""
    for key in SETTINGS_OF[venue.rulebook]:
        value = getattr(venue, key)
        parameter = key.replace("_pct", "_rate").replace("_interval", "_interval_ns")
        if isinstance(value, bool | str):
            setattr(numbers, parameter, value)
        elif isinstance(value, int):
            setattr(numbers, parameter, int(value))


def _apply_maker_peg(numbers: EquityParameters, peg: MarketMakerPeg) -> None:
    for key, parameter in MAKER_PEG_BANDS.items():
        if (band := getattr(peg, key)) is not None:
            setattr(numbers, parameter, _plain(band))
    if peg.nearest_pct is not None:
        numbers.maker_peg_nearest_rate = int(peg.nearest_pct)
    if peg.narrow_hours is not None:
        numbers.maker_peg_narrow_hours = _plain(peg.narrow_hours)


def _plain(pair: tuple[int, int]) -> tuple[int, int]:
    return int(pair[0]), int(pair[1])
