"""The architecture page describes the tree as it is."""

import re
import tomllib

from tests.support.paths import ROOT

PAGE = (ROOT / "docs/architecture.md").read_text()


def section(title):
    return PAGE.split(f"\n## {title}\n")[1].split("\n## ")[0]


def first_cells(text):
    return [re.findall(r"`(.+?)`", cell) for cell in re.findall(r"^\| (`.+?) \|", text, re.M)]


def test_every_package_and_loose_module_has_a_row():
    packages = [*ROOT.glob("exchange/*/**/__init__.py"), *ROOT.glob("protocols/**/__init__.py")]
    paths = [*(each.parent for each in packages), *ROOT.glob("exchange/[a-z]*.py")]
    named = {name for row in first_cells(section("Folders")) for name in row}
    assert named == {each.relative_to(ROOT).as_posix() for each in paths}


def test_the_rows_are_the_layers_that_are_enforced():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    [layers] = [each["layers"] for each in contracts["contracts"] if each["type"] == "layers"]
    rows = first_cells(section("Folders"))[: len(layers)]
    names = [{each.removeprefix("exchange/").removesuffix(".py") for each in row} for row in rows]
    assert names == [set(layer.split(" | ")) for layer in layers]


def test_an_order_passes_through_modules_that_exist():
    modules = re.findall(r"`([\w/]+\.py)`", section("One order, socket to socket"))
    places = (ROOT, ROOT / "exchange")
    assert modules
    assert [each for each in modules if not any((at / each).is_file() for at in places)] == []
