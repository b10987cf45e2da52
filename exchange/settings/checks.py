"""What a configuration's keys must satisfy together."""

from exchange.core.prices import DOLLAR
from exchange.core.times import DAY
from exchange.settings.chains import with_chains
from exchange.settings.config import (
    FIX_PROTOCOLS,
    ORDER_PROTOCOLS,
    OUCH_PROTOCOLS,
    Config,
    OrderChoices,
    PortConfig,
)
from exchange.settings.control_config import check_control
from exchange.settings.errors import InvalidValueError, KeyPath, unknown
from exchange.settings.feed_checks import check_mold
from exchange.settings.flow_config import check_flow
from exchange.settings.handling import choices_of
from exchange.settings.history_checks import with_history
from exchange.settings.instrument_checks import check_instruments
from exchange.settings.venue_checks import check_venue
from exchange.settings.venue_config import VenueConfig
from protocols.soup.packets import PASSWORD_WIDTH, USERNAME_WIDTH

_ORDER_KEYS = (*OrderChoices.__struct_fields__, "mpid", "mpids", "cancel_on_disconnect", "throttle")
# A data folder stores these as text, and could not read back one of any size.
_MAX_THROTTLE_DAYS = 366
_MAX_ORDER_DOLLARS = 10**15
EVERY_PORT_KEYS = ("protocol", "listen", "venue")
_TCP_KEYS = ("max_backlog_bytes", "tls")
_SOUP_KEYS = (*_TCP_KEYS, "logins", "idle_timeout")
_FIX_SESSION_KEYS = (*_TCP_KEYS, "logins", "comp_id", "reset_on_logon", "venue_tags", "dictionary")
PORT_KEYS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(FIX_PROTOCOLS, (*_FIX_SESSION_KEYS, *_ORDER_KEYS, "drop_copy")),
    **dict.fromkeys(OUCH_PROTOCOLS, (*_SOUP_KEYS, *_ORDER_KEYS)),
    "itch": (*_SOUP_KEYS, "file"),
    "glimpse": _SOUP_KEYS,
    "mold": ("destination", "multicast_ttl", "multicast_interface", "file"),
    "json": _TCP_KEYS,
}


def check_venues(config: Config) -> None:
    if not config.venues:
        raise InvalidValueError(("venues",), "at least one venue is needed")
    for name, venue in config.venues.items():
        check_venue(name, venue, ("venues", name))


def checked_config(given: Config) -> Config:
    """With every series and every underlying among its `instruments`."""
    check_venues(given)
    if given.clock.mode == "wall" and given.clock.start is not None:
        raise InvalidValueError(
            ("clock", "start"), "a wall clock is the real time, and has no start"
        )
    config = with_history(with_chains(given))
    check_instruments(config)
    if config.flow is not None:
        symbols = [each.symbol for each in config.instruments]
        check_flow(config.flow, symbols, config.replayed_symbols(), ("flow",))
    for name, port in config.ports.items():
        check_port(config, port, ("ports", name))
    check_control(config.control)
    _check_listeners(config)
    for mpid, choices in config.mpids.items():
        _check_choices(choices, list(config.venues.values()), ("mpids", mpid))
    return config


def _check_listeners(config: Config) -> None:
    users = {("tcp", config.control.listen): "control"}
    for name, port in config.ports.items():
        key = ("udp" if port.protocol == "mold" else "tcp", port.listen)
        if port.listen.port and key in users:
            cause = f"{port.listen} is already in use by {users[key]}"
            raise InvalidValueError(("ports", name, "listen"), cause)
        users[key] = f"ports.{name}"


def check_port(config: Config, port: PortConfig, path: KeyPath) -> None:
    if port.venue is not None and port.venue not in config.venues:
        raise InvalidValueError((*path, "venue"), unknown("venue", port.venue, config.venues))
    if port.venue is None and port.protocol != "json" and len(config.venues) > 1:
        raise InvalidValueError(path, "the key 'venue' is missing, and there are several")
    if port.protocol != "json":
        _check_protocol(config, port, path)
    for key in port.given_keys():
        if key not in EVERY_PORT_KEYS and key not in PORT_KEYS[port.protocol]:
            raise InvalidValueError((*path, key), f"does not apply to the {port.protocol} protocol")
    if port.protocol != "json":
        venues = [config.venue_settings(port)]
        _check_choices(port, venues, path)
        for mpid, choices in port.mpids.items():
            _check_choices(choices, venues, (*path, "mpids", mpid))
    if port.idle_timeout == 0:
        raise InvalidValueError((*path, "idle_timeout"), "must be longer than zero")
    if port.throttle is not None and port.throttle.per == 0:
        raise InvalidValueError((*path, "throttle", "per"), "must be longer than zero")
    if port.throttle is not None and port.throttle.per > _MAX_THROTTLE_DAYS * DAY:
        cause = f"must be at most {_MAX_THROTTLE_DAYS} days"
        raise InvalidValueError((*path, "throttle", "per"), cause)
    if port.protocol == "mold":
        check_mold(port, path)
    if port.dictionary == []:
        raise InvalidValueError((*path, "dictionary"), "name a file, or leave the key out")
    _check_logins(port, (*path, "logins"))
    _check_drop_copy(config, port, path)


def _check_drop_copy(config: Config, port: PortConfig, path: KeyPath) -> None:
    if port.drop_copy is None:
        return
    for key in port.given_keys():
        if key in _ORDER_KEYS:
            raise InvalidValueError(
                (*path, key), "does not apply to a drop copy, which takes no orders"
            )
    for key in ("mpids", "ports"):
        if getattr(port.drop_copy, key) == []:
            raise InvalidValueError(
                (*path, "drop_copy", key), "name one, or leave the key out for all"
            )
    order_ports = [
        name
        for name, each in config.ports.items()
        if each.protocol in ORDER_PROTOCOLS
        and each.drop_copy is None
        and config.venue_of(each) == config.venue_of(port)
    ]
    for index, name in enumerate(port.drop_copy.ports or []):
        if name not in order_ports:
            cause = unknown(f"order port of {config.venue_of(port)}", name, order_ports)
            raise InvalidValueError((*path, "drop_copy", "ports", index), cause)


def _check_protocol(config: Config, port: PortConfig, path: KeyPath) -> None:
    if port.protocol not in FIX_PROTOCOLS and config.venue_settings(port).lists_options:
        cause = (
            f"{port.protocol} is for stocks, and {config.venue_of(port)} is an options venue; "
            f"use {'fix42' if port.protocol in OUCH_PROTOCOLS else 'json'}"
        )
        raise InvalidValueError((*path, "protocol"), cause)


def _check_choices(choices: OrderChoices, venues: list[VenueConfig], path: KeyPath) -> None:
    """Each choice must mean something on at least one of `venues`."""
    rulebooks = list(dict.fromkeys(venue.rulebook for venue in venues))
    offered = {key for venue in venues for key in choices_of(venue)}
    for key in choices.given_keys():
        if key in OrderChoices.__struct_fields__ and key not in offered:
            cause = f"does not apply to the {' or '.join(rulebooks)} rulebook"
            raise InvalidValueError((*path, key), cause)
    if choices.max_order_value is not None and choices.max_order_value <= 0:
        raise InvalidValueError((*path, "max_order_value"), "must be above zero")
    if (choices.max_order_value or 0) > _MAX_ORDER_DOLLARS * DOLLAR:
        cause = f"must be at most {_MAX_ORDER_DOLLARS:,}, which is more than any order is worth"
        raise InvalidValueError((*path, "max_order_value"), cause)
    if "bzx-options" not in rulebooks and choices.slide not in (None, "cancel", "display_multiple"):
        cause = f"american-options offers only display_multiple and cancel, not {choices.slide}"
        raise InvalidValueError((*path, "slide"), cause)


def _check_logins(port: PortConfig, path: KeyPath) -> None:
    if port.logins == []:
        raise InvalidValueError(path, "name a login, or leave the key out to admit anybody")
    is_soup = port.protocol not in FIX_PROTOCOLS
    seen: set[str] = set()
    for index, login in enumerate(port.logins or []):
        username = login.username.upper() if is_soup else login.username
        if username in seen:
            raise InvalidValueError((*path, index, "username"), f"{username} is listed twice")
        seen.add(username)
        for key, width in (("username", USERNAME_WIDTH), ("password", PASSWORD_WIDTH)):
            if is_soup and len(getattr(login, key) or "") > width:
                cause = f"SoupBinTCP carries at most {width} characters"
                raise InvalidValueError((*path, index, key), cause)
