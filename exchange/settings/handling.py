"""Resolves each order choice on its own: port and MPID, MPID (FIX only), port, the default."""

from collections.abc import Iterable
from typing import TypeVar

from exchange.core.terms import Handling, Repricing, Slide
from exchange.settings.config import FIX_PROTOCOLS, FREE_PORT, Config, OrderChoices, PortConfig
from exchange.settings.values import Name
from exchange.settings.venue_config import VenueConfig

T = TypeVar("T")

DEFAULT_MPID = "VSIM"


def choices_of(venue: VenueConfig) -> tuple[str, ...]:
    anywhere = ("self_match", "max_order_qty", "max_order_value")
    if venue.lists_options:
        return (*anywhere, "slide")
    return (*anywhere, "post_only", "repricing", "on_unlock", "corporate_actions")


def slide_in_effect(venue: VenueConfig, slide: Slide) -> Slide:
    """Only BZX has a choice of ways to slide."""
    return slide if venue.rulebook == "bzx-options" or slide == "cancel" else "display_multiple"


def plain_fix_port(venue: str) -> PortConfig:
    """It has no settings, and so leaves each choice to `[mpids]` and the defaults."""
    return PortConfig(protocol="fix42", venue=Name(venue), listen=FREE_PORT)


def mpids_with_choices(config: Config, port: PortConfig) -> list[str]:
    return [*port.mpids, *config.mpids]


def resolve_handling(config: Config, port: PortConfig, mpid: str | None) -> Handling:
    is_fix = port.protocol in FIX_PROTOCOLS
    layers: list[OrderChoices] = [
        *(choices for name, choices in port.mpids.items() if name == mpid),
        *(choices for name, choices in config.mpids.items() if name == mpid and is_fix),
        port,
    ]
    handling = Handling(
        self_match=_first(each.self_match for each in layers) or "off",
        max_order_qty=_first(each.max_order_qty for each in layers) or 0,
        max_order_value=int(_first(each.max_order_value for each in layers) or 0),
    )
    if config.venue_settings(port).lists_options:
        handling.slide = _first(each.slide for each in layers) or "display"
        return handling
    default_repricing: Repricing = "follow" if is_fix else "fixed"
    handling.repricing = _first(each.repricing for each in layers) or default_repricing
    handling.on_unlock = _first(each.on_unlock for each in layers) or "stay"
    handling.on_away_quote = _first(each.post_only.on_away_quote for each in layers) or "adjust"
    handling.on_book_order = _first(each.post_only.on_book_order for each in layers) or "adjust"
    handling.late_day_order = "reject" if is_fix else "cancel"
    handling.corporate_actions = _first(each.corporate_actions for each in layers) or "cancel"
    return handling


def _first(choices: Iterable[T | None]) -> T | None:
    return next((choice for choice in choices if choice is not None), None)
