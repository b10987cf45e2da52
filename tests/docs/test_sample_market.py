"""docs/sample-market.md lists what the default configuration has."""

import re
import tomllib

from exchange.settings.load import default_config_path
from exchange.testing import Venue
from tests.support.paths import ROOT
from tests.support.process import default_config_on_free_ports

PAGE = (ROOT / "docs" / "sample-market.md").read_text()


def rows(heading):
    table = PAGE.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    lines = re.findall(r"^\| (`.*) \|$", table, re.MULTILINE)
    return [[cell.strip("` ") for cell in line.split("|")] for line in lines]


def test_the_ports_and_quotes_are_the_default_configurations(start_venue):
    config = tomllib.loads(default_config_path().read_text())
    with Venue(start_venue(config=default_config_on_free_ports()).control) as venue:
        comp_ids = {port.name: port.comp_id or "" for port in venue.ports()}
    assert {name: rest[:3] for name, *rest in rows("Ports")} == {
        name: [port["listen"].partition(":")[2], port.get("venue", ""), comp_ids.get(name, "")]
        for name, port in {"control": config["control"], **config["ports"]}.items()
    }
    assert {symbol.partition("`")[0]: away for symbol, _, away in rows("Symbols")} == {
        each["symbol"].replace(" ", ""): " x ".join(each.get("away", {}).values()) or "none"
        for each in config["instruments"]
    }
