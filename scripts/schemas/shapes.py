"""The readers' types as JSON Schema. It mirrors `exchange.settings.convert`, case by case.

msgspec's own generator refuses a union that has one of our values in it. An editor sees a file
after TOML or YAML 1.2 has typed its scalars, and the readers see their text, so whatever could be
typed as a number or a boolean is allowed as one.
"""

import re
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from msgspec import UnsetType

from exchange.settings.convert import BOOLEANS, Table, fields_of
from exchange.settings.value_schemas import Schema, value_schema
from exchange.settings.values import Value
from scripts.schemas.reference import entries_of, stated_value

# Beyond this an editor's own numbers are not exact.
_MAX_EXACT = 2**53


class UndescribedKeyError(Exception):
    """The code has a key that the manual's tables lack."""


class Shapes:
    """`definitions` gathers each table that is met."""

    def __init__(self, is_yaml: bool) -> None:
        self.is_yaml = is_yaml
        self.definitions: dict[str, Schema] = {}

    def table(self, table: type[Table]) -> Schema:
        fields = fields_of(table)
        required = [key for key, field in fields.items() if field.required]
        return {
            "type": "object",
            "properties": {
                key: _notes(table, key) | self._of(field.type) for key, field in fields.items()
            },
            **({"required": required} if required else {}),
            "additionalProperties": False,
        }

    def _of(self, kind: Any) -> Schema:
        origin, arguments = get_origin(kind), get_args(kind)
        if origin in (Union, UnionType):
            return self._union(arguments)
        if origin is Annotated:
            least, most = arguments[1].ge, arguments[1].le
            bounds = {"minimum": least} | ({"maximum": most} if most < _MAX_EXACT else {})
            return self._of(int) | bounds
        if origin is Literal:
            return _choice(arguments)
        if origin is dict:
            return self._mapping(*arguments)
        if origin is list:
            return {"type": "array", "items": self._of(arguments[0])}
        if origin is tuple:
            items = [self._of(each) for each in arguments]
            return {"type": "array", "items": items, "minItems": len(items), "maxItems": len(items)}
        if issubclass(kind, Table):
            if kind.__name__ not in self.definitions:
                self.definitions[kind.__name__] = self.table(kind)
            return {"$ref": f"#/definitions/{kind.__name__}"}
        return self._value(kind) if issubclass(kind, Value) else self._plain(kind)

    def _union(self, kinds: tuple[Any, ...]) -> Schema:
        options = [self._of(kind) for kind in kinds if kind not in (NoneType, UnsetType)]
        options = [each for option in options for each in option.get("anyOf", [option])]
        # TOML has no null.
        if self.is_yaml and NoneType in kinds:
            if "type" in options[0] and "enum" not in options[0]:
                options[0]["type"] = [*_types(options[0]), "null"]
            else:
                options.append({"type": "null"})
        return options[0] if len(options) == 1 else {"anyOf": options}

    def _mapping(self, key: Any, value: Any) -> Schema:
        if get_origin(key) is Literal:
            properties = dict.fromkeys(get_args(key), self._of(value))
            return {"type": "object", "properties": properties, "additionalProperties": False}
        names = {} if key is str else {"propertyNames": self._pattern(key)}
        return {"type": "object", **names, "additionalProperties": self._of(value)}

    def _value(self, kind: type[Value]) -> Schema:
        schema = value_schema(kind)
        if "enum" in schema:
            return {"enum": schema["enum"]}
        samples = {"number": "1"} | ({"boolean": "TRUE"} if self.is_yaml else {})
        also = [name for name, text in samples.items() if re.fullmatch(kind.pattern, text)]
        return {"type": ["string", *also] if also else "string", **self._pattern(kind)}

    def _pattern(self, kind: type[Value]) -> Schema:
        pattern = {"pattern": value_schema(kind)["pattern"]}
        return pattern | self._complaint(f"Expected a value such as {kind.example}")

    def _plain(self, kind: type) -> Schema:
        if kind is str:
            return {"type": ["string", "number", "boolean"]}
        name = {bool: "boolean", int: "integer"}[kind]
        if not self.is_yaml:
            return {"type": name}
        # YAML 1.2 leaves `yes` and `1_000` as text, which the reader takes.
        if kind is int:
            pattern, wanted = "-?[0-9]+(_[0-9]{3})+", "a whole number"
        else:
            words = [word for word in BOOLEANS if word not in ("true", "false")]
            pattern, wanted = "|".join(map(_in_any_case, words)), "true or false"
        spelt = {"type": [name, "string"], "pattern": f"^({pattern})$"}
        return spelt | self._complaint(f"Expected {wanted}")

    def _complaint(self, text: str) -> Schema:
        """yaml-language-server shows this in place of the pattern."""
        return {"patternErrorMessage": text} if self.is_yaml else {}


def _choice(choices: tuple[object, ...]) -> Schema:
    """A number may be quoted, but is not offered so."""
    numbers = "|".join(str(each) for each in choices if isinstance(each, int))
    listed = {"enum": list(choices)}
    quoted = {"type": "string", "pattern": f"^({numbers})$"}
    return {"anyOf": [listed, quoted]} if numbers else listed


def _notes(table: type[Table], key: str) -> Schema:
    found = entries_of(table, key)
    if not found:
        raise UndescribedKeyError(f"no table in docs/ has the key {key} of {table.__name__}")
    texts = [
        f"{each.section.heading}: {each.description()}" if len(found) > 1 else each.description()
        for each in found
    ]
    cells = {cell for each in found for cell in each.defaults().values()}
    default = stated_value(cells.pop()) if len(cells) == 1 else None
    # Such as `on_open_cutoff`, where the default is another key's value.
    is_value = default is not None and default not in list(fields_of(table))
    return {"description": "\n\n".join(texts)} | ({"default": default} if is_value else {})


def _types(schema: Schema) -> list[str]:
    return schema["type"] if isinstance(schema["type"], list) else [schema["type"]]


def _in_any_case(word: str) -> str:
    return "".join(f"[{letter.upper()}{letter}]" for letter in word)
