"""The routes for an order port's settings."""

from typing import Any

from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from exchange.control.route import Handlers, Route
from exchange.control.views import optional_price
from exchange.core.terms import AdjustOrCancel, OnUnlock, Repricing, SelfMatch, Slide
from exchange.settings.config import OrderChoices, PortConfig, Size, ThrottleConfig
from exchange.settings.convert import Table, default_of, fields_of
from exchange.settings.handling import choices_of, resolve_handling, slide_in_effect
from exchange.settings.values import Duration, Mpid, Price
from exchange.settings.written import as_written, short_duration


class ThrottleChange(Table, kw_only=True):
    """Without `per`, in any second."""

    messages: Size
    per: Duration | None = None

    def as_config(self) -> ThrottleConfig:
        return ThrottleConfig(**{key: getattr(self, key) for key in self.given_keys()})


class PostOnlyChange(Table, kw_only=True):
    on_away_quote: AdjustOrCancel | UnsetType | None = UNSET
    on_book_order: AdjustOrCancel | UnsetType | None = UNSET


class PortChange(Table, kw_only=True):
    """The keys of a port. One that is left out keeps its value, and null is its default."""

    post_only: PostOnlyChange | UnsetType | None = UNSET
    repricing: Repricing | UnsetType | None = UNSET
    on_unlock: OnUnlock | UnsetType | None = UNSET
    self_match: SelfMatch | UnsetType | None = UNSET
    corporate_actions: AdjustOrCancel | UnsetType | None = UNSET
    slide: Slide | UnsetType | None = UNSET
    max_order_qty: Size | UnsetType | None = UNSET
    max_order_value: Price | UnsetType | None = UNSET
    mpids: dict[Mpid, OrderChoices] | UnsetType | None = UNSET
    cancel_on_disconnect: bool | UnsetType | None = UNSET
    throttle: ThrottleChange | UnsetType | None = UNSET

    def applied_to(self, port: PortConfig) -> PortConfig:
        keys = {key: getattr(self, key) for key in self.given_keys()}
        for key in [key for key, value in keys.items() if value is None]:
            keys[key] = default_of(fields_of(PortConfig)[key])
        if isinstance(self.post_only, PostOnlyChange):
            given = {key: getattr(self.post_only, key) for key in self.post_only.given_keys()}
            keys["post_only"] = replace(port.post_only, **given)
        if isinstance(self.throttle, ThrottleChange):
            keys["throttle"] = self.throttle.as_config()
        return replace(port, **keys)


class PostOnlyView(Struct):
    on_away_quote: AdjustOrCancel
    on_book_order: AdjustOrCancel


class ThrottleView(Struct):
    messages: int
    per: str


class PortSettingsView(Struct):
    """It can be sent back as a change. A choice that the port's rulebook lacks is null.

    The choices are those of an MPID that has none of its own.
    """

    post_only: PostOnlyView | None
    repricing: Repricing | None
    on_unlock: OnUnlock | None
    self_match: SelfMatch
    corporate_actions: AdjustOrCancel | None
    slide: Slide | None
    max_order_qty: int | None
    max_order_value: str | None
    mpids: dict[str, dict[str, Any]]
    cancel_on_disconnect: bool
    throttle: ThrottleView | None


class PortControl(Handlers):
    def port_settings(self, port: str) -> PortSettingsView:
        chosen, config = self._order_port(port), self._simulator.config
        handling, throttle = resolve_handling(config, chosen, None), chosen.throttle
        venue = config.venue_settings(chosen)
        offered = choices_of(venue)
        post_only = PostOnlyView(handling.on_away_quote, handling.on_book_order)
        return PortSettingsView(
            post_only if "post_only" in offered else None,
            handling.repricing if "repricing" in offered else None,
            handling.on_unlock if "on_unlock" in offered else None,
            handling.self_match,
            handling.corporate_actions if "corporate_actions" in offered else None,
            slide_in_effect(venue, handling.slide) if "slide" in offered else None,
            handling.max_order_qty or None,
            optional_price(handling.max_order_value or None),
            as_written(chosen.mpids),
            chosen.cancel_on_disconnect,
            None
            if throttle is None
            else ThrottleView(throttle.messages, short_duration(throttle.per)),
        )

    def set_port_settings(self, port: str, body: PortChange) -> PortSettingsView:
        self._simulator.port_switch.choose(port, body.applied_to(self._order_port(port)))
        return self.port_settings(port)


_PATH = "/v1/ports/{port}/settings"
PORT_ROUTES = (
    Route("GET", _PATH, PortControl.port_settings, "An order port's choices"),
    Route("PUT", _PATH, PortControl.set_port_settings, "Change them, for later orders"),
)
