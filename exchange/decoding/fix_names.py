"""Names the fields and values of a FIX message: by the standard, the venue and the user."""

import re

from exchange.decoding import binary_codes
from exchange.decoding.fix_log import Found
from exchange.decoding.fix_standard import TAG_NAMES, VALUE_NAMES, in_words
from exchange.decoding.messages import MASK, Field, Message, code_table
from exchange.gateways.fix.dialect import DialectName
from exchange.gateways.fix.extensions import extensions_of
from exchange.settings.venue_config import DIALECTS, RulebookName
from protocols.fix.dictionary import Dictionary
from protocols.fix.versions import BEGIN_STRINGS

COMP_IDS: dict[str, RulebookName] = {
    "INET": "nasdaq",
    "NQBX": "bx",
    "NQTX": "bx",
    "BATS": "bzx-options",
    "AMXO": "american-options",
}
FIRST_CUSTOM_TAG = 5000

# A log may come from the real venue, which has tags and values that the simulator never sends.
_REAL_TAGS: dict[DialectName, dict[int, str]] = {
    "nasdaq": {8020: "DisplayRange"},
    "cboe": {7694: "ContraCapacity", 8020: "DisplayRange", 9882: "FeeCode"},
    "pillar": {9416: "ExtendedExecInst"},
}
_OPTION_CAPACITIES = code_table(
    "C customer; U professional; F firm; B broker-dealer; M market maker; N away market maker; "
    "J joint back office"
)
# Standard values that a venue gives a meaning of its own are here too.
_REAL_VALUES: dict[DialectName, dict[int, dict[str, str]]] = {
    "nasdaq": {
        18: code_table("B trade now; I INAV peg; N no peg"),
        47: code_table("A agency; P principal; R riskless"),
        59: code_table("5 extended hours"),
        9882: binary_codes.OUCH42["liquidity"] | code_table("X routed"),
    },
    "cboe": {
        47: _OPTION_CAPACITIES,
        7694: _OPTION_CAPACITIES,
        9303: code_table("B book only; P post only; Q partial post only at limit; R routable"),
    },
    "pillar": {47: _OPTION_CAPACITIES},
}

_MESSAGE_TYPE, _EXEC_INST, _RAW_DATA = 35, 18, 96
_PASSWORDS = frozenset([554, 925, 1402, 1404])
# Logon and UserRequest. FIX 4.2 has no Password, so its logons use RawData for one.
_LOGONS = ("A", "BE", "")
# As in a Text that quotes a Logon, or the tail of a broken message in front of the next.
_QUOTED_PASSWORD = re.compile(r"(?<![0-9])(554|925|1402|1404|96)=.*", re.DOTALL)


class _Vocabulary:
    def __init__(self, dialect: DialectName | None, dictionary: Dictionary | None) -> None:
        self.tags = dict(TAG_NAMES)
        self.values = dict(VALUE_NAMES)
        if dialect is not None:
            self._add_venue(dialect)
        if dictionary is not None:
            self._add_dictionary(dictionary)
        self.passwords = _PASSWORDS | {
            tag for tag, name in self.tags.items() if name.lower().endswith("password")
        }

    def _add_venue(self, dialect: DialectName) -> None:
        self.tags |= _REAL_TAGS[dialect]
        additions = list(_REAL_VALUES[dialect].items())
        for version in BEGIN_STRINGS:
            extensions = extensions_of(dialect, version)
            self.tags |= {tag.number: tag.name for tag in extensions.tags}
            listed = [*extensions.values.items(), *((t.number, t.values) for t in extensions.tags)]
            additions += [(tag, _worded(values)) for tag, values in listed]
        for tag, values in additions:
            self.values[tag] = self.values.get(tag, {}) | values

    def _add_dictionary(self, dictionary: Dictionary) -> None:
        """Its names win. Its values only fill gaps, as a stock one has not the venue's meanings."""
        for tag, field in dictionary.fields.items():
            is_another_field = tag >= FIRST_CUSTOM_TAG and self.tags.get(tag) != field.name
            known = {} if is_another_field else self.values.get(tag, {})
            self.tags[tag], self.values[tag] = field.name, _worded(field.values) | known
        names = {kind: layout.name for kind, layout in dictionary.messages.items()}
        self.values[_MESSAGE_TYPE] = self.values[_MESSAGE_TYPE] | names

    def field(self, tag: int, value: str, kind: str) -> Field:
        name = self.tags.get(tag, "")
        if tag in self.passwords or (tag == _RAW_DATA and kind in _LOGONS):
            return Field(name, value and MASK, "", tag)
        table = self.values.get(tag)
        if not table:
            meaning = ""
        elif tag == _EXEC_INST and " " in value:
            meaning = ", ".join(table.get(each, "?") for each in value.split())
        else:
            meaning = table.get(value, "")
        return Field(name, _readable(value), meaning, tag)


class FixNames:
    """Venues give one tag different meanings, so without `venue` the CompIDs choose whose apply."""

    def __init__(
        self, venue: RulebookName | None = None, dictionary: Dictionary | None = None
    ) -> None:
        self._venue = venue
        self._dictionary = dictionary
        self._vocabularies: dict[DialectName | None, _Vocabulary] = {}

    def describe(self, found: Found) -> Message:
        first = dict(reversed(found.pairs))
        venue = self._venue or COMP_IDS.get(first.get(49, "")) or COMP_IDS.get(first.get(56, ""))
        dialect = DIALECTS[venue] if venue else None
        if dialect not in self._vocabularies:
            self._vocabularies[dialect] = _Vocabulary(dialect, self._dictionary)
        vocabulary, kind = self._vocabularies[dialect], first.get(_MESSAGE_TYPE, "")
        return Message(
            "fix",
            _readable(kind),
            vocabulary.values[_MESSAGE_TYPE].get(kind, "Unknown"),
            [vocabulary.field(tag, value, kind) for tag, value in found.pairs],
            [_readable(problem) for problem in found.problems],
            found.cut_short,
            line=found.line,
            prefix=_readable(found.prefix),
        )


def _worded(values: dict[str, str]) -> dict[str, str]:
    return {code: in_words(name) for code, name in values.items()}


def _readable(text: str) -> str:
    """FIX does not say how text is encoded. What is valid UTF-8 is almost surely that."""
    if "=" in text:
        text = _QUOTED_PASSWORD.sub(rf"\1={MASK}", text)
    if text.isascii():
        return text
    try:
        return text.encode("latin-1").decode()
    except UnicodeDecodeError:
        return text
