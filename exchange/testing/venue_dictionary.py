"""Adds a venue's tags and values to a QuickFIX dictionary."""

from dataclasses import dataclass, field

from exchange.decoding.fix_names import FIRST_CUSTOM_TAG
from exchange.gateways.fix.dialect import DialectName
from exchange.gateways.fix.extensions import Values, VenueTag, extensions_of
from exchange.testing.dictionary_file import DictionaryFile, Element
from protocols.fix.dictionary import DictionaryError
from protocols.fix.versions import BEGIN_STRINGS, FixVersion


@dataclass
class Additions:
    """With any `clashes`, the result is not fit to use. `notes` only inform."""

    tags: int = 0
    values: int = 0
    message_fields: int = 0
    notes: list[str] = field(default_factory=list)
    clashes: list[str] = field(default_factory=list)


def add_venue(file: DictionaryFile, dialect: DialectName) -> Additions:
    """Adds only what is missing, so a second run changes nothing."""
    extensions = extensions_of(dialect, _version_of(file))
    editor = _Editor(file)
    for tag in extensions.tags:
        editor.add_tag(tag, extensions.values.get(tag.number, {}))
    for number in extensions.values.keys() - {tag.number for tag in extensions.tags}:
        editor.add_values(number, extensions.values[number])
    return editor.additions


def _version_of(file: DictionaryFile) -> FixVersion:
    stated = file.parsed.version
    if stated.startswith("FIXT"):
        raise DictionaryError(
            "this is FIXT's transport dictionary, which needs no change; "
            "give the application dictionary, FIX50SP2.xml"
        )
    for version in BEGIN_STRINGS:
        if stated == f"FIX.{version}":
            return version
    hint = "; for SP2, <fix> needs servicepack='2'" if stated == "FIX.5.0" else ""
    raise DictionaryError(f"it is for {stated}, and ports speak FIX 4.2, 4.4 or 5.0 SP2{hint}")


class _Editor:
    def __init__(self, file: DictionaryFile) -> None:
        self.additions = Additions()
        self._file = file
        self._known = file.parsed.fields
        self._numbers = {each.name: each.tag for each in self._known.values()}
        self._section = file.root.find("fields")[-1]
        self._definitions = {
            int(each.attributes["number"]): each
            for section in file.root.find("fields")
            for each in section.find("field")
        }

    def add_tag(self, tag: VenueTag, more_values: Values) -> None:
        values = tag.values | more_values
        known = self._known.get(tag.number)
        if known is None:
            self._add_to_messages(tag, self._define(tag, values))
        elif tag.number < FIRST_CUSTOM_TAG or (
            known.name in (tag.name, _other_name(tag)) and known.type in (tag.fix_type, "STRING")
        ):
            self.add_values(tag.number, values)
            self._add_to_messages(tag, known.name)
        else:
            self.additions.clashes.append(
                f"tag {tag.number} is {known.name} ({known.type}) here, "
                f"but {tag.name} ({tag.fix_type}) at the venue"
            )

    def add_values(self, number: int, values: Values) -> None:
        known = self._known.get(number)
        # A field that lists no value takes any, and to list some would forbid the rest.
        if known is None or not known.values:
            return
        for code, name in values.items():
            if code not in known.values:
                # Code generators make a constant of each description, so none may repeat.
                unique = f"{name}_{code}" if name in known.values.values() else name
                self._file.append(self._definitions[number], _value(code, unique))
                self.additions.values += 1

    def _define(self, tag: VenueTag, values: Values) -> str:
        name = tag.name
        if name in self._numbers:
            name = _other_name(tag)
            taken = f"the name {tag.name} belongs to tag {self._numbers[tag.name]}"
            if name in self._numbers:
                self.additions.clashes.append(f"{taken}, and {name} to tag {self._numbers[name]}")
            self.additions.notes.append(f"{taken}, so tag {tag.number} is called {name}")
        attributes = {"number": str(tag.number), "name": name, "type": tag.fix_type}
        listed = [_value(*each) for each in values.items()]
        self._file.append(self._section, Element("field", attributes, listed))
        self.additions.tags += 1
        return name

    def _add_to_messages(self, tag: VenueTag, name: str) -> None:
        for section in self._file.root.find("messages"):
            for kind in tag.messages:
                for message in section.find("message", msgtype=kind):
                    if tag.number not in self._file.parsed.messages[kind].members:
                        member = Element("field", {"name": name, "required": "N"})
                        self._file.append(message, member)
                        self.additions.message_fields += 1


def _other_name(tag: VenueTag) -> str:
    return f"{tag.name}{tag.number}"


def _value(code: str, name: str) -> Element:
    return Element("value", {"enum": code, "description": name})
