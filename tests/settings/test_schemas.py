"""The JSON Schemas never flag a file that the readers take, and refuse the usual mistakes."""

import json
import re
import tomllib

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft7Validator

from exchange.settings.errors import InputError
from exchange.settings.values import Value
from exchange.testing.scenarios.load import load_runs
from scripts.schemas.documents import FOLDER, rendered
from tests.docs.pages import PAGES, blocks
from tests.support.paths import ROOT, shared_file
from tests.support.process import invoke

CONFIG, SCENARIO = (
    Draft7Validator(json.loads((FOLDER / f"{name}.schema.json").read_text()))
    for name in ("config", "scenario")
)
# That guide's examples need the rule and the rulebook that it adds.
MANUAL = [page for page in PAGES if page.name != "add-a-rule.md"]
VENUE = '[venues.v]\nrulebook = "nasdaq"\n'
PORT = VENUE + '[ports.p]\nlisten = "127.0.0.1:0"\n'
OPTIONS = '[venues.v]\nrulebook = "bzx-options"\n'
HEAD = "name: x\nrulebook: nasdaq\n"
EXPECT = "steps:\n  - expect: {}\n"
STEPS = HEAD + EXPECT + "  - "


class Yaml12(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
    """Types scalars as an editor does. PyYAML's own YAML 1.1 makes a number of 16:00:00."""

    yaml_implicit_resolvers = {}


for tag, pattern in {
    "null": "~|null|Null|NULL|",
    "bool": "true|True|TRUE|false|False|FALSE",
    "int": "[-+]?[0-9]+",
    "float": r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?",
    "merge": "<<",
}.items():
    Yaml12.add_implicit_resolver(f"tag:yaml.org,2002:{tag}", re.compile(f"({pattern})$"), None)


def flagged(validator, document):
    # JSON has only text for keys, and for TOML's dates and times.
    plain = json.loads(json.dumps(document, default=lambda time: time.isoformat()))
    return [f"{error.json_path}: {error.message}" for error in validator.iter_errors(plain)]


def flagged_in_config(text):
    return flagged(CONFIG, tomllib.loads(text))


def flagged_in_scenarios(text):
    return [
        each for document in yaml.load_all(text, Yaml12) for each in flagged(SCENARIO, document)
    ]


@pytest.fixture
def load_scenarios(tmp_path):
    def load(text):
        (tmp_path / "scenario.yaml").write_text(text)
        return load_runs([tmp_path / "scenario.yaml"])

    return load


def test_the_files_are_what_the_code_and_the_manual_make():
    stale = [name for name, text in rendered().items() if (FOLDER / name).read_text() != text]
    assert stale == [], "run `python -m scripts.schemas`, and commit schemas/"


@pytest.mark.parametrize("kind", ["config", "scenario"])
def test_the_command_prints_a_valid_schema(kind):
    assert invoke("schema", kind) == (0, (FOLDER / f"{kind}.schema.json").read_text(), "")
    Draft7Validator.check_schema(json.loads(invoke("schema", kind).out))


def test_the_command_refuses_another_kind():
    status, out, err = invoke("schema", "conifg")
    assert (status, out, "conifg" in err, "scenario" in err) == (2, "", True, True)


def test_a_key_has_its_meaning_default_and_values():
    assert CONFIG.schema["definitions"]["PostOnlyChoices"]["properties"]["on_away_quote"] == {
        "description": '`"adjust"` or `"cancel"` a Post-Only that locks or crosses the away quote. '
        'Default: `"adjust"`.',
        "default": "adjust",
        "enum": ["adjust", "cancel"],
    }


def test_our_configurations_and_the_manuals_pass():
    files = [*ROOT.glob("config/*.toml"), *ROOT.glob("tests/**/*.toml")]
    shown = [block for page in MANUAL for block in blocks(page, "toml")]
    # Some show only a part of a file.
    shown = [block if "[venues" in block else block + VENUE for block in shown]
    assert ROOT / "config/default.toml" in files
    assert len(shown) > 10
    texts = [file.read_text() for file in files] + shown
    assert [each for text in texts for each in flagged_in_config(text)] == []


def test_the_manuals_scenarios_pass():
    shown = [block for page in MANUAL for block in blocks(page, "yaml") if "rulebook:" in block]
    assert len(shown) > 5
    assert [each for text in shown for each in flagged_in_scenarios(text)] == []


@pytest.mark.parametrize("whose", ["ours", "reference"])
def test_every_scenario_file_passes(whose):
    folder = ROOT / "scenarios" if whose == "ours" else shared_file("scenarios")
    found = {file.name: flagged_in_scenarios(file.read_text()) for file in folder.rglob("*.yaml")}
    assert "nasdaq-post-only.yaml" in found
    assert {name: errors for name, errors in found.items() if errors} == {}


@pytest.mark.parametrize(
    "text",
    [
        VENUE + "[clock]\nstart = 2017-06-12 10:00:00",
        VENUE + "[clock]\nstart = 09:30:00.5",
        VENUE + 'market_hours = [09:30:00, "15:00"]\ntake_fee = -0.001\nrebate = "0.002"',
        VENUE + "fees = {}",
        VENUE + '[[instruments]]\nsymbol = 3690\nluld_tier = "1"\ntick_pilot = "control"',
        VENUE + '[control]\ntoken = 123456\nallowed_hosts = ["*"]',
        OPTIONS + '[[instruments]]\nsymbol = "ACME  270115C00050000"',
        OPTIONS + '[[chains]]\nroot = "A"\nexpiries = [2027-01-15]\nstrikes = [5, 7.5, "10"]',
        PORT + 'protocol = "ouch42"\nlogins = [{username = 1, password = 2}]\nvenue_tags = false',
        PORT + 'protocol = "itch"\npost_only = {}\nmpids = {}',
    ],
)
def test_an_unusual_configuration_is_taken_by_both(text, load):
    assert load(text).venues
    assert flagged_in_config(text) == []


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "start: 2017-06-13 09:45:00\n" + EXPECT + "---\n",
        HEAD + "instrument: {symbol: TRUE, tick_pilot: '3', away: null}\n" + EXPECT,
        HEAD + "settings: {stop_trigger: ~, market_hours: [9:30, 15:00]}\n" + EXPECT,
        HEAD + "ports: {1: {self_match: off, cancel_on_disconnect: On}}\n" + EXPECT,
        STEPS + "buy: {id: 007, qty: 1_000, price: 10, hidden: yes, short: no, symbol: ON}",
        STEPS + "buy: &a {id: true, qty: 1, price: '.5'}\n  - buy: {<<: *a, id: B}",
        STEPS + "clock: 16:00:00\n  - clock: +1h 30m\n  - clock: next_day",
        STEPS + "fault: {type: hold, by: null}\n  - tick_pilot: {group: null}",
    ],
)
def test_an_unusual_scenario_is_taken_by_both(text, load_scenarios):
    assert load_scenarios(text)
    assert flagged_in_scenarios(text) == []


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("[clock]", ""),
        ("[venues]", ".venues"),
        (VENUE + "[clok]", ""),
        (VENUE.replace("nasdaq", "nyse"), ".venues.v.rulebook"),
        (VENUE + 'stop_trigger = "trade"', ".venues.v.stop_trigger"),
        (VENUE + 'take_fee = "$0.003"', ".venues.v.take_fee"),
        (VENUE + 'market_hours = ["09:30"]', ".venues.v.market_hours"),
        (VENUE + 'on_open_cutoff = "25:00"', ".venues.v.on_open_cutoff"),
        (VENUE + 'limit_order_protection = "yes"', ".venues.v.limit_order_protection"),
        (
            OPTIONS + "market_maker_peg = {nearest_pct = 5}",
            ".venues.v.market_maker_peg.nearest_pct",
        ),
        (OPTIONS + "fees = {retail = {}}", ".venues.v.fees"),
        (VENUE + "[flow]\ndepth = 11", ".flow.depth"),
        (VENUE + "[flow]\ninterval = 500", ".flow.interval"),
        (VENUE + '[[instruments]]\nsymbol = "acme"', ".instruments[0].symbol"),
        (VENUE + '[[instruments]]\nsymbol = "A"\nluld_tier = 3', ".instruments[0].luld_tier"),
        (VENUE + "[mpids.toolong]", ".mpids"),
        (PORT, ".ports.p"),
        (PORT + 'protocol = "ouch42"\ncomp_id = "INET"', ".ports.p.comp_id"),
        (PORT + 'protocol = "itch"\nreset_on_logon = true', ".ports.p.reset_on_logon"),
        (PORT + 'protocol = "fix42"\npost_only = {on_away = "cancel"}', ".ports.p.post_only"),
    ],
)
def test_a_bad_configuration_is_refused_by_both(text, place, load):
    with pytest.raises(InputError):
        load(text)
    assert [each.partition(": ")[0] for each in flagged_in_config(text)] == [f"${place}"]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (HEAD, ""),
        (HEAD + "via: [itch]\n" + EXPECT, ".via[0]"),
        (HEAD + "settings: {stop_trigger: trade}\n" + EXPECT, ".settings.stop_trigger"),
        (HEAD + "venues: {b: {rulebook: bx, low_quote: 1}}\n" + EXPECT, ".venues.b.low_quote"),
        (HEAD + "ports: {main: {listen: '127.0.0.1:0'}}\n" + EXPECT, ".ports.main"),
        (
            HEAD + "instrument: {orders: [{side: buy, qty: 1, price: 1}]}\n" + EXPECT,
            ".instrument.orders",
        ),
        (STEPS + "bid: {}", ".steps[1]"),
        (STEPS + "{}", ".steps[1]"),
        (STEPS + "{clock: +1s, expect: {}}", ".steps[1]"),
        (STEPS + "clock: 1s", ".steps[1].clock"),
        (STEPS + "buy: {id: A, price: 1}", ".steps[1].buy"),
        (STEPS + "buy: {id: A, qty: 1, price: 1, postonly: true}", ".steps[1].buy"),
        (STEPS + "buy: {id: A, qty: 1.5, price: 1}", ".steps[1].buy.qty"),
        (STEPS + "buy: {id: A, qty: 1, price: 1, tif: DAY}", ".steps[1].buy.tif"),
        (STEPS + "buy: {id: A, qty: 1, price: 1, hidden: maybe}", ".steps[1].buy.hidden"),
        (STEPS + "halt: {reason: T3}", ".steps[1].halt.reason"),
        (STEPS + "fault: {type: hold, by: 1s}", ".steps[1].fault.by"),
        (STEPS + "expect: {nbbo: [10.00]}", ".steps[1].expect.nbbo"),
    ],
)
def test_a_bad_scenario_is_refused_by_both(text, place, load_scenarios):
    with pytest.raises(InputError):
        load_scenarios(text)
    assert [each.partition(": ")[0] for each in flagged_in_scenarios(text)] == [f"${place}"]


def kinds_under(kind):
    for each in kind.__subclasses__():
        if hasattr(each, "pattern"):
            yield each
        yield from kinds_under(each)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.integers(0, 20), st.integers(0, 3), st.text("0169.:-+ TCsm", max_size=3))
def test_whatever_a_kind_of_value_reads_matches_its_pattern(start, cut, inserted):
    for kind in kinds_under(Value):
        text = kind.example[:start] + inserted + kind.example[start + cut :]
        try:
            kind.parse(text)
        except ValueError:
            continue
        assert re.fullmatch(kind.pattern, text), kind
