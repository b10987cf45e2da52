import re
from pathlib import Path

import pytest

import exchange.gateways.fix
import protocols.fix
from exchange.decoding.fix_names import COMP_IDS, FIRST_CUSTOM_TAG
from exchange.decoding.fix_standard import TAG_NAMES
from exchange.settings.rulebooks import build_rulebook
from exchange.settings.venue_config import DIALECTS, VenueConfig
from exchange.testing.dictionary_file import DictionaryFile
from tests.decoding.samples import fix
from tests.support.paths import shared_file

OWN = """<fix major="4" minor="2">
<messages><message name="Ping" msgtype="U1"/></messages>
<fields>
 <field number="9882" name="Colour" type="CHAR"><value enum="B" description="DARK_BLUE"/></field>
 <field number="7000" name="DeskPassword" type="STRING"/>
</fields></fix>"""


def last_field(record):
    return record["fields"][-2]["name"], record["fields"][-2]["meaning"]


def test_the_comp_ids_of_each_message_choose_the_venue(records):
    parties = ["49=INET|56=ME", "49=BATS|56=ME", "49=ME|56=NQBX", "49=ME|56=YOU"]
    log = b"".join(fix(f"35=8|{each}|9882=A") for each in parties)
    flag, fee = ("LiquidityFlag", "added"), ("FeeCode", None)
    assert list(map(last_field, records(log))) == [flag, fee, flag, (None, None)]
    assert list(map(last_field, records(log, "--venue", "bzx-options"))) == [fee] * 4


@pytest.mark.parametrize("rulebook", DIALECTS)
def test_each_venues_comp_id_is_known(rulebook):
    assert COMP_IDS[build_rulebook(VenueConfig(rulebook=rulebook)).comp_id] == rulebook


def test_a_venue_gives_standard_values_its_own_meanings(records):
    found = records(fix("35=D|56=INET|18=B f ~") + fix("35=D|56=OTHER|18=B"))
    assert [last_field(each)[1] for each in found] == [
        "trade now, intermarket sweep, ?",
        "ok to cross",
    ]


def test_a_dictionary_names_the_users_own_tags(records, tmp_path):
    (tmp_path / "own.xml").write_text(OWN)
    log = fix("35=U1|49=INET|7000=hunter2|9882=B") + fix("35=8|49=INET|9882=A")
    ping, report = records(log, "--dictionary", tmp_path / "own.xml")
    assert (ping["name"], ping["fields"][-3]["value"]) == ("Ping", "********")
    assert [last_field(ping), last_field(report)] == [("Colour", "dark blue"), ("Colour", None)]


def test_our_names_agree_with_quickfix():
    files = [
        shared_file(f"fix/dictionaries/FIX{each}.xml") for each in ("42", "44", "50SP2", "T11")
    ]
    theirs = {
        (tag, field.name.lower())
        for file in files
        for tag, field in DictionaryFile(file).parsed.fields.items()
    }
    differing = {tag for tag, name in TAG_NAMES.items() if (tag, name.lower()) not in theirs}
    assert differing == set()


def test_every_standard_tag_that_the_venue_writes_has_a_name():
    folders = [Path(each.__path__[0]) for each in (exchange.gateways.fix, protocols.fix)]
    source = "".join(file.read_text() for each in folders for file in each.rglob("*.py"))
    written = {int(tag) for tag in re.findall(r'(?:\\x01|["}])([1-9][0-9]+)=', source)}
    assert 797 in written
    assert {tag for tag in written if tag < FIRST_CUSTOM_TAG} - set(TAG_NAMES) == set()
