"""What the manual's tables say of each key. They are the one place where a key is described.

A row's first cell names its keys. A dot leads into a table of keys, and a word in capitals stands
for a name of the user's choice, as in `fees.CAPACITY.rebate`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, get_args

import yaml

from exchange.settings import config
from exchange.settings.convert import Table, fields_of
from exchange.settings.faults import FaultRequest
from exchange.settings.flow_config import FlowConfig
from exchange.settings.history_config import HistoryConfig
from exchange.settings.journal_config import JournalConfig
from exchange.settings.venue_config import MarketMakerPeg, RuleSettings, VenueConfig
from exchange.testing.scenarios import schema as scenario
from scripts.schemas.markdown import Row, code_spans, first_cell, rows, without_links

# A table of keys, and one of its keys.
Key = tuple[type[Table], str]


class Section(NamedTuple):
    """The tables under `heading` describe the keys of `table`."""

    page: str
    heading: str
    table: type[Table]


SECTIONS = (
    Section("configuration.md", "Keys", config.Config),
    Section("configuration.md", "`[control]` and `[clock]`", config.Config),
    Section("configuration.md", "`[flow]`", FlowConfig),
    Section("configuration.md", "`[history]`", HistoryConfig),
    Section("configuration.md", "`[venues.NAME]`", VenueConfig),
    Section("configuration.md", "Equity venues", RuleSettings),
    Section("configuration.md", "Cross times", RuleSettings),
    Section("configuration.md", "`market_maker_peg`", MarketMakerPeg),
    Section("configuration.md", "Options venues", RuleSettings),
    Section("configuration.md", "Only `bzx-options`", RuleSettings),
    Section("configuration.md", "Only `american-options`", RuleSettings),
    Section("configuration.md", "`[[instruments]]`", config.InstrumentConfig),
    Section("configuration.md", "`[[chains]]`", config.ChainConfig),
    Section("configuration.md", "`[ports.NAME]`", config.PortConfig),
    Section("configuration.md", "Order ports", config.PortConfig),
    Section("configuration.md", "FIX ports", config.PortConfig),
    Section("configuration.md", "Feeds", config.PortConfig),
    Section("configuration.md", "Order choices", config.OrderChoices),
    Section("journal.md", "Settings", JournalConfig),
    Section("limits.md", "Those you can change", config.Config),
    Section("tls.md", "TLS", config.TlsConfig),
    Section("scenarios.md", "Keys", scenario.Scenario),
    Section("scenarios.md", "Orders", scenario.Step),
    Section("scenarios.md", "The venue", scenario.Step),
    Section("scenarios.md", "The market", scenario.Step),
    Section("scenarios.md", "Quotes", scenario.Step),
    Section("scenarios.md", "Order fields", scenario.OrderStep),
    Section("scenarios.md", "Order fields of options", scenario.OrderStep),
    Section("scenarios.md", "Expectations", scenario.Expectation),
    Section("faults.md", "Routes", FaultRequest),
)
# A key with no row of its own is as in this other table.
_AS_IN: dict[type[Table], type[Table]] = {
    VenueConfig: RuleSettings,
    config.PortConfig: config.OrderChoices,
    scenario.ScenarioPort: config.PortConfig,
    scenario.ScenarioInstrument: config.InstrumentConfig,
}
# A port's key, which the page of limits repeats among those of `[limits]`.
_REPEATED = ("limits.md", "max_backlog_bytes")
_DEFAULT_TITLES = ("Default", "Default on `nasdaq`", "Default on `bzx-options`")
_OTHER_RULEBOOKS_TITLES = ("On `bx`", "On `american-options`")
_NOT_THE_MEANING = ("Applies to", *_DEFAULT_TITLES, *_OTHER_RULEBOOKS_TITLES)


class UnknownKeyError(Exception):
    """The manual names a key that the code lacks."""


@dataclass(frozen=True)
class Entry:
    section: Section
    row: Row

    def meaning(self) -> str:
        return self.row[self._meaning_title()]

    def defaults(self) -> dict[str, str]:
        """By rulebook, or under "" if the table has one column for all."""
        titles = [title for title in _DEFAULT_TITLES if title in self.row]
        if not titles:
            return {}
        first = self.row[titles[0]]
        titles += [title for title in _OTHER_RULEBOOKS_TITLES if title in self.row]
        return {
            "".join(code_spans(title)): first if self.row[title] == "the same" else self.row[title]
            for title in titles
        }

    def description(self) -> str:
        """The whole row, as sentences."""
        sentences = [self.meaning()]
        defaults = self.defaults()
        if len(set(defaults.values())) > 1:
            each = (f"{cell} on `{rulebook}`" for rulebook, cell in defaults.items())
            sentences.append(f"Default: {', '.join(each)}")
        elif (cell := next(iter(defaults.values()), "")) not in ("", "none"):
            sentences.append("Required" if cell == "required" else f"Default: {cell}")
        for title, cell in list(self.row.items())[1:]:
            is_default = defaults and title in (*_DEFAULT_TITLES, *_OTHER_RULEBOOKS_TITLES)
            if cell and not is_default and title != self._meaning_title():
                sentences.append(f"{title}: {cell}")
        return " ".join(without_links(each).removesuffix(".") + "." for each in sentences)

    def _meaning_title(self) -> str:
        return next(title for title in list(self.row)[1:] if title not in _NOT_THE_MEANING)


def entries_of(table: type[Table], key: str) -> list[Entry]:
    """Two, if the key means one thing for stocks and another for options."""
    found = entries().get((table, key), [])
    return entries_of(_AS_IN[table], key) if not found and table in _AS_IN else found


@cache
def entries() -> dict[Key, list[Entry]]:
    found: dict[Key, list[Entry]] = {}
    for section in SECTIONS:
        for row in rows(section.page, "Key", section.heading):
            for path in code_spans(first_cell(row)):
                if (section.page, path) != _REPEATED:
                    found.setdefault(_resolve(section, path), []).append(Entry(section, row))
    return found


def stated_value(cell: str) -> Any:
    """What a Default cell gives as a value, or None if it is in words."""
    if re.fullmatch(r"`[^`]+`", cell):
        return yaml.safe_load(cell.strip("`"))
    if figure := re.fullmatch(r"([0-9,]+)(| s| MiB)", cell):
        number = int(figure[1].replace(",", ""))
        return {"": number, " s": f"{number}s", " MiB": number << 20}[figure[2]]
    return None


def tables_in(kind: Any) -> Iterator[type[Table]]:
    """Those that a value of this type is, or is a list or a choice of."""
    if isinstance(kind, type) and issubclass(kind, Table):
        yield kind
    for inner in get_args(kind):
        yield from tables_in(inner)


def _resolve(section: Section, path: str) -> Key:
    *parents, last = [part for part in path.split(".") if not part.isupper()]
    table = section.table
    for part in parents:
        field = fields_of(table).get(part)
        table = next(tables_in(field and field.type), Table)
    if last not in fields_of(table):
        raise UnknownKeyError(f"docs/{section.page} has {path}, under {section.heading}")
    return table, last
