import re

from exchange.control.report_bodies import MISTAKE_KINDS
from exchange.control.traffic import recorder
from exchange.ports import gaps, mistakes, tally
from tests.support.paths import ROOT

PAGE = (ROOT / "docs" / "session-report.md").read_text()


def section(title):
    return PAGE.split(f"\n## {title}\n")[1].split("\n#")[0]


def test_it_lists_every_mistake():
    assert re.findall(r"^\| `(\w+)` \|", section("Mistakes"), re.MULTILINE)[1:] == [*MISTAKE_KINDS]


def test_its_limits_are_the_codes():
    stated = re.findall(r"^\| [^|]+ \| ([0-9,]+)", section("Limits"), re.MULTILINE)
    assert [int(each.replace(",", "")) for each in stated] == [
        mistakes.MAX_INSTANCES,
        mistakes.MAX_CHARACTERS,
        gaps.MAX_OPEN_GAPS,
        tally.MAX_VOID_IDS,
        tally.MAX_REFUSED_NAMES,
        recorder.MAX_CONNECTIONS,
        recorder.MAX_MESSAGES,
        recorder.MAX_WAITING_BYTES >> 10,
        recorder.MAX_MESSAGE_BYTES >> 10,
    ]
