"""The part of a configuration that a journal holds, and whether a later one fits what is stored.

It is a list of what goes in, so no password, token, address or path is ever stored.
"""

from typing import Any

from exchange.settings.config import FREE_PORT, ORDER_PROTOCOLS, Config, OrderChoices
from exchange.settings.convert import convert
from exchange.settings.written import as_written

Stored = dict[str, Any]

_PORT_KEYS = (*OrderChoices.__struct_fields__, "protocol", "comp_id", "mpid", "mpids", "drop_copy")
_FIXED_FOR_PORTS = ("protocol", "venue", "comp_id")
_FIXED_FOR_INSTRUMENTS = (
    "tick_pilot",
    "luld_tier",
    "prior_close",
    "increments",
    "underlying",
    "excluded",
)
_ITCH_PROTOCOLS = ("itch", "glimpse", "mold")
_MISFITS_SHOWN = 10


def to_stored(config: Config) -> Stored:
    ports = {}
    for name, port in config.ports.items():
        keys = {key: value for key, value in as_written(port).items() if key in _PORT_KEYS}
        venue = str(config.venue_of(port))
        ports[str(name)] = {**keys, "venue": venue} if venue else keys
    return {
        "venues": as_written(config.venues),
        "instruments": [
            {**as_written(each), "venues": as_written(config.venues_of(each))}
            for each in config.instruments
        ],
        "ports": ports,
        "mpids": as_written(config.mpids),
    }


def from_stored(stored: Stored) -> Config:
    """Enough to build the engine, and to resolve each port's choices."""
    ports = {name: {**keys, "listen": FREE_PORT} for name, keys in stored["ports"].items()}
    return convert({**stored, "ports": ports}, Config)


def listings(stored: Stored) -> dict[str, list[str]]:
    return {each["symbol"]: each["venues"] for each in stored["instruments"]}


def misfits_text(found: list[str]) -> str:
    """The first few, each on an indented line of its own, to follow a colon."""
    more = [f"and {len(found) - _MISFITS_SHOWN} more"] if len(found) > _MISFITS_SHOWN else []
    return "".join(f"\n  {line}" for line in found[:_MISFITS_SHOWN] + more)


def misfits(old: Stored, new: Stored) -> list[str]:
    """Things may be added, and settings changed. What the stored state rests on must stay."""
    found = []
    for name, venue in old["venues"].items():
        found += _changes(f"venues.{name}", venue, new["venues"].get(name), ("rulebook",))
    instruments = {each["symbol"]: each for each in new["instruments"]}
    for each in old["instruments"]:
        what, now = f"instrument {each['symbol']}", instruments.get(each["symbol"])
        found += _changes(what, each, now, _FIXED_FOR_INSTRUMENTS)
        if now is not None and (dropped := [v for v in each["venues"] if v not in now["venues"]]):
            found.append(f"{what} is no longer listed on {', '.join(dropped)}")
    for name, port in old["ports"].items():
        if port["protocol"] in ORDER_PROTOCOLS:
            now = new["ports"].get(name)
            found += _changes(f"ports.{name}", port, now, _FIXED_FOR_PORTS)
            if now is not None and ("drop_copy" in port) != ("drop_copy" in now):
                tense = "was" if "drop_copy" in port else "is now"
                found.append(f"ports.{name} {tense} a drop copy")
    for name in old["venues"]:
        if _has_itch(old, name) and not _has_itch(new, name):
            found.append(f"venues.{name} had an ITCH stream, and now has no port for it")
        elif _has_itch(new, name) and not _has_itch(old, name):
            found.append(f"venues.{name} now has an ITCH port, but no stream was kept for it")
    return found


def _changes(what: str, old: Stored, new: Stored | None, keys: tuple[str, ...]) -> list[str]:
    if new is None:
        return [f"{what} is gone"]
    return [
        f"{what}: {key} was {old.get(key, 'not set')}, and is now {new.get(key, 'not set')}"
        for key in keys
        if old.get(key) != new.get(key)
    ]


def _has_itch(stored: Stored, venue: str) -> bool:
    ports = stored["ports"].values()
    return any(port["protocol"] in _ITCH_PROTOCOLS and port["venue"] == venue for port in ports)
