"""docs/ouch-layouts.md gives the codecs' own layouts."""

import re

import pytest

from protocols import ouch42, ouch50
from protocols.ouch50_tags import TAGS, encode_tags
from protocols.soup import packets
from tests.support.paths import ROOT

PAGE = (ROOT / "docs" / "ouch-layouts.md").read_text()
FIELD = r"(\d+) `(\w+)` ([ANS])(\d+)"


def section(heading):
    return PAGE.partition(f"# {heading}\n")[2].partition("\n#")[0]


def row(layout, is_counted):
    fields = layout.decode(bytes(layout.size))
    del fields["type"]
    offsets = [layout.offset_of(name) for name in fields]
    cells = [
        f"{start} `{name}` {'A' if isinstance(fields[name], str) else 'N'}{end - start}"
        for name, start, end in zip(fields, offsets, [*offsets[1:], layout.size], strict=False)
    ]
    size = f"{layout.size} +" if is_counted else layout.size
    return f"| `{layout.letter}` {layout.name} | {size} | {', '.join(cells)}".rstrip() + " |"


@pytest.mark.parametrize(
    ("heading", "layouts"),
    [
        ("4.2 requests", ouch42.INBOUND),
        ("4.2 reports", ouch42.OUTBOUND),
        ("5.0 requests", ouch50.INBOUND),
        ("5.0 reports", ouch50.OUTBOUND),
    ],
)
def test_a_table_has_every_message_as_it_is_encoded(heading, layouts):
    assert re.findall(r"^\| `.*", section(heading), re.MULTILINE) == [
        row(each, is_counted=ouch50.ending(each, {}) != b"") for each in layouts.values()
    ]


def test_the_appendage_has_every_tag():
    def kind(tag):
        return "A" if tag.is_text else "S" if tag.shape.format.islower() else "N"

    assert re.findall(FIELD, section("The appendage")) == [
        (str(tag.number), tag.name, kind(tag), str(tag.shape.size)) for tag in TAGS.values()
    ]
    assert f"`{encode_tags({'PostOnly': 'P'}).hex(' ').upper()}`" in section("The appendage")


@pytest.mark.parametrize(
    ("name", "packet", "fields"),
    [
        (
            "Login Request",
            packets.encode_login(packets.Login("ME", "secret", "DAY", 7)),
            {"username": "ME    ", "password": "secret    ", "session": "DAY".rjust(10)},
        ),
        ("Login Accepted", packets.encode_login_accepted("DAY", 7), {"session": "DAY".rjust(10)}),
    ],
)
def test_a_login_is_laid_out_as_the_page_says(name, packet, fields):
    text = packet[2:].decode()
    [line] = re.findall(rf"^\| `{text[0]}` {name} .*", section("SoupBinTCP"), re.MULTILINE)
    assert {
        field: text[int(start) :][: int(width)]
        for start, field, _, width in re.findall(FIELD, line)
    } == fields | {"sequence": "7".rjust(20)}
