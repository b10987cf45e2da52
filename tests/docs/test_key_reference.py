"""The manual's tables of configuration and scenario keys say what the code does, and no more."""

import re
from decimal import Decimal
from typing import Annotated, Literal, get_args, get_origin

import pytest
from msgspec import UNSET

from exchange.assembly.order_ports import firms_of, idle_timeout_of
from exchange.core.times import MINUTE
from exchange.rules.options.parameters import AmericanParameters, BzxParameters
from exchange.server.sockets import DEFAULT_MULTICAST_TTL
from exchange.settings import config as settings
from exchange.settings.checks import EVERY_PORT_KEYS, PORT_KEYS
from exchange.settings.config import Config, OrderChoices, PortConfig, PostOnlyChoices
from exchange.settings.convert import Table, convert, default_of, fields_of
from exchange.settings.faults import KINDS
from exchange.settings.halts import HaltReason, ResumeReason
from exchange.settings.handling import resolve_handling
from exchange.settings.rulebooks import MAKER_PEG_BANDS, build_rulebook, equity_parameters
from exchange.settings.venue_config import SETTINGS_OF, MarketMakerPeg, RuleSettings, VenueConfig
from exchange.testing.scenarios.schema import Scenario
from scripts.schemas.markdown import code_spans, first_cell, rows
from scripts.schemas.reference import SECTIONS, entries, entries_of, stated_value, tables_in

EQUITY = [name for name in SETTINGS_OF if not VenueConfig(rulebook=name).lists_options]
RULEBOOKS_UNDER = {
    "Equity venues": EQUITY,
    "`market_maker_peg`": EQUITY,
    "Cross times": ["nasdaq"],
    "Options venues": ["bzx-options", "american-options"],
    "Only `bzx-options`": ["bzx-options"],
    "Only `american-options`": ["american-options"],
}
FIX, OUCH = set(settings.FIX_PROTOCOLS), set(settings.OUCH_PROTOCOLS)
PROTOCOLS_CALLED = {
    "all": set(PORT_KEYS),
    "all but `mold`": set(PORT_KEYS) - {"mold"},
    "SoupBinTCP": OUCH | {"itch", "glimpse"},
    "FIX": FIX,
    "FIX ports": FIX,
    "Order ports": FIX | OUCH,
    "Order choices": FIX | OUCH,
}


def keys_in(table):
    for key, field in fields_of(table).items():
        yield table, key
        for inner in tables_in(field.type):
            yield from keys_in(inner)


KEYS = list(dict.fromkeys([*keys_in(Config), *keys_in(Scenario)]))
ENTRIES = [(table, key, entry) for (table, key), found in entries().items() for entry in found]


def test_every_key_has_a_row():
    """The other way round, `entries` raises if a row names a key that the code lacks."""
    assert (PostOnlyChoices, "on_book_order") in KEYS
    assert [(table, key) for table, key in KEYS if not entries_of(table, key)] == []
    assert [(table, key) for table, key, entry in ENTRIES if not entry.meaning()] == []


@pytest.mark.parametrize("page", ["configuration.md", "scenarios.md"])
def test_no_table_of_keys_goes_unread(page):
    read = [rows(page, "Key", each.heading) for each in SECTIONS if each.page == page]
    assert [row for row in rows(page, "Key") if not any(row in table for table in read)] == []


def market(rulebook="nasdaq", protocol="fix42"):
    port = {"protocol": protocol, "listen": "127.0.0.1:0"}
    config = convert({"venues": {"v": {"rulebook": rulebook}}, "ports": {"p": port}}, Config)
    return config, config.ports["p"]


def rule_default(key, rulebook):
    options = {"bzx-options": BzxParameters, "american-options": AmericanParameters}.get(rulebook)
    numbers = options() if options else equity_parameters(VenueConfig(rulebook=rulebook))
    if key in ("system_hours", "market_hours"):
        return tuple(getattr(numbers, key.replace("hours", end)) for end in ("open", "close"))
    name = key.replace("_pct", "_rate").replace("_interval", "_interval_ns")
    is_of_peg = key in fields_of(MarketMakerPeg)
    return getattr(numbers, MAKER_PEG_BANDS.get(key, f"maker_peg_{name}") if is_of_peg else name)


def default_in_effect(table, key, rulebook):
    """Many keys default to None in their table, and to a value where they are used."""
    if table in (RuleSettings, MarketMakerPeg):
        return rule_default(key, rulebook)
    if table in (OrderChoices, PostOnlyChoices):
        return getattr(resolve_handling(*market(), None), key)
    series = convert({"symbol": "ACME270115C00050000"}, settings.InstrumentConfig).series()
    scenario = Scenario(name="", rulebook="nasdaq", steps=[])
    elsewhere = {
        (settings.ClockConfig, "start"): settings.DEFAULT_START,
        (settings.InstrumentConfig, "increments"): series.increments,
        (PortConfig, "idle_timeout"): idle_timeout_of(market()[1]),
        (PortConfig, "mpid"): firms_of(*market()).default_mpid,
        (PortConfig, "multicast_ttl"): DEFAULT_MULTICAST_TTL,
        (Scenario, "via"): scenario.protocols(),
    }
    return elsewhere.get((table, key), default_of(fields_of(table)[key]))


def exact(value):
    if isinstance(value, list):
        return [exact(each) for each in value]
    return Decimal(str(value)) if isinstance(value, float) else value


def default_is_right(table, key, cell, rulebook):
    field, stated = fields_of(table)[key], stated_value(cell)
    if field.required or cell == "required":
        return field.required and cell == "required"
    if stated is None or stated in list(fields_of(table)):
        # Words will do only where there is no one value to state.
        own = default_of(field)
        return own in (None, UNSET, [], {}, "") or isinstance(own, Table)
    return convert(exact(stated), field.type) == default_in_effect(table, key, rulebook)


def test_every_default_is_the_codes():
    cells = [
        (table, key, cell, rulebook)
        for table, key, entry in ENTRIES
        for column, cell in entry.defaults().items()
        for rulebook in ([column] if column else RULEBOOKS_UNDER.get(entry.section.heading, [""]))
    ]
    assert (RuleSettings, "take_fee", "`-0.0006`", "bx") in cells
    assert [each for each in cells if not default_is_right(*each)] == []


def test_the_defaults_that_depend_on_something_are_the_codes():
    def cell(table, key):
        return entries_of(table, key)[0].row["Default"]

    fix, ouch = (resolve_handling(*market(protocol=each), None) for each in ("fix42", "ouch42"))
    repricing = f'`"{fix.repricing}"` on FIX, `"{ouch.repricing}"` on OUCH'
    assert cell(OrderChoices, "repricing") == repricing

    ids = {name: build_rulebook(VenueConfig(rulebook=name)).comp_id for name in SETTINGS_OF}
    usual = ids.pop("nasdaq")
    others = ", ".join(f'`"{comp_id}"` on `{name}`' for name, comp_id in ids.items())
    assert cell(PortConfig, "comp_id") == f'`"{usual}"`; {others}'

    numbers = equity_parameters(VenueConfig(rulebook="nasdaq"))
    for cross, cutoff in (("open", numbers.open_cutoff()), ("close", numbers.close_cutoff())):
        lead = (getattr(numbers, f"market_{cross}") - cutoff) // MINUTE
        time = "{:02}:{:02}".format(*divmod(cutoff // MINUTE, 60))
        stated = cell(RuleSettings, f"on_{cross}_cutoff")
        assert stated == f'{lead} minutes before the {cross}: `"{time}"`'


def values_of(kind):
    if get_origin(kind) is Literal:
        return {str(choice) for choice in get_args(kind)}
    if kind in (HaltReason, ResumeReason):
        return set(kind.codes)
    return {value for inner in get_args(kind) for value in values_of(inner)}


def words_in(*cells):
    spans = (span.strip('"') for cell in cells for span in code_spans(cell))
    return {span for span in spans if re.fullmatch(r"\w[\w-]*", span)}


def listed_apart():
    """Values that have a table to themselves, to which a key's row links."""
    codes = rows("control-api.md", "Route", "Halts and Limit Up-Limit Down")
    return [
        words_in(*map(first_cell, rows("configuration.md", "`protocol`"))),
        words_in(*map(first_cell, rows("faults.md", "`type`", "The faults"))),
        *(words_in(list(row.values())[1]) for row in codes),
    ]


def test_a_choice_has_all_its_values_in_its_row_or_a_link_away_and_no_other():
    choices = {
        (table, key): (values, " ".join(entry.meaning() for entry in found))
        for (table, key), found in entries().items()
        if (values := values_of(fields_of(table)[key].type))
    }
    in_full = [values for values, text in choices.values() if values <= words_in(text)]
    in_full += listed_apart()
    other_words = {key for _, key in KEYS} | {*SETTINGS_OF, *KINDS, "true", "false"}
    wrong = {}
    for name, (values, text) in choices.items():
        missing = set() if "](" in text and values in in_full else values - words_in(text)
        if problems := missing | (words_in(text) - values - other_words):
            wrong[name] = problems
    assert (OrderChoices, "self_match") in choices
    assert wrong == {}


def bounds_of(kind):
    if get_origin(kind) is Annotated:
        return [(kind.__metadata__[0].ge, kind.__metadata__[0].le)]
    return [bounds for inner in get_args(kind) for bounds in bounds_of(inner)]


def test_a_stated_range_of_whole_numbers_is_the_codes():
    stated, in_the_code = {}, {}
    for table, key, entry in ENTRIES:
        text = entry.meaning().replace("2^63 - 1", str(2**63 - 1))
        found = re.search(r"[Ff]rom ([0-9]+) to ([0-9]+)", text)
        if found and (bounds := bounds_of(fields_of(table)[key].type)):
            stated[key], in_the_code[key] = [(int(found[1]), int(found[2]))], bounds
    assert "multicast_ttl" in stated
    assert stated == in_the_code


def test_each_rule_setting_stands_under_its_rulebooks():
    stated = {
        (rulebook, key)
        for table, key, entry in ENTRIES
        if table is RuleSettings
        for rulebook in RULEBOOKS_UNDER[entry.section.heading]
    }
    assert stated == {(rulebook, key) for rulebook, keys in SETTINGS_OF.items() for key in keys}


def test_each_key_of_a_port_is_said_to_apply_where_it_does():
    stated = {
        (protocol, key)
        for key in fields_of(PortConfig)
        for entry in entries_of(PortConfig, key)
        for words in entry.row.get("Applies to", entry.section.heading).split(", ")
        for protocol in PROTOCOLS_CALLED.get(words, code_spans(words))
    }
    assert stated == {
        (protocol, key) for protocol, keys in PORT_KEYS.items() for key in (*EVERY_PORT_KEYS, *keys)
    }


def test_each_fault_has_the_keys_that_are_listed_for_it():
    listed = rows("faults.md", "`type`", "The faults")
    stated = {first_cell(row).strip("`"): words_in(row["Keys"]) for row in listed}
    assert stated == {name: set(kind.keys) for name, kind in KINDS.items()}
    in_scenarios = words_in(*map(first_cell, rows("scenarios.md", "`type`")))
    over_tcp = {name for name, kind in KINDS.items() if kind.protocols != ("mold",)}
    assert in_scenarios == over_tcp
