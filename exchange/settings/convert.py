"""Turns parsed TOML, YAML or JSON into typed settings, with errors that a person can act on.

msgspec's own conversion names neither the table that a bad key is in nor the nearest good key.
"""

import re
from datetime import date, time
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, cast, get_args, get_origin

import msgspec

from exchange.settings.errors import InvalidValueError, KeyPath, unknown
from exchange.settings.values import Value

T = TypeVar("T")

BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
# What is under these keys may be a password or a token, so no error repeats it.
_SECRET_KEYS = frozenset(("logins", "token"))
_SURROGATE = re.compile(r"[\ud800-\udfff]")


class Bare(str):
    """An unquoted YAML scalar. It means whatever its key needs: `ON` can be a symbol."""

    __slots__ = ()


class Table(msgspec.Struct, kw_only=True, forbid_unknown_fields=True):
    def given_keys(self) -> list[str]:
        """Those that are required, and those that differ from their defaults."""
        return [
            key
            for key, field in fields_of(type(self)).items()
            if getattr(self, field.name) != default_of(field)
        ]


@cache
def fields_of(kind: type) -> dict[str, msgspec.structs.FieldInfo]:
    """By the key that a person writes."""
    return {field.encode_name: field for field in msgspec.structs.fields(kind)}


def default_of(field: msgspec.structs.FieldInfo) -> object:
    return field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()


def convert(raw: object, kind: type[T], path: KeyPath = ()) -> T:
    return cast("T", _convert(raw, kind, path))


def _convert(raw: object, kind: Any, path: KeyPath) -> object:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return _convert_union(raw, arguments, path)
    if origin is Annotated:
        return _convert_bounded(raw, arguments[1], path)
    if origin is Literal:
        return _convert_choice(raw, arguments, path)
    if origin is dict:
        return {
            _convert(key, arguments[0], (*path, key)): _convert(value, arguments[1], (*path, key))
            for key, value in _as_table(raw, path).items()
        }
    if origin in (list, tuple):
        return _convert_list(raw, origin, arguments, path)
    if issubclass(kind, Table):
        return _convert_table(_as_table(raw, path), kind, path)
    return _convert_scalar(raw, kind, path)


def _convert_table(raw: dict[str, object], kind: type[Table], path: KeyPath) -> Table:
    fields = fields_of(kind)
    values = {}
    for key, value in raw.items():
        if key not in fields and _may_be_secret(key, value, path):
            raise InvalidValueError(
                path, f"a key is not {' or '.join(fields)}; write `key: value`, and quote the value"
            )
        if key not in fields:
            raise InvalidValueError((*path, key), unknown("key", key, fields))
        values[fields[key].name] = _convert(value, fields[key].type, (*path, key))
    for name, field in fields.items():
        if field.required and field.name not in values:
            raise InvalidValueError(path, f"the key {name!r} is missing")
    return kind(**values)


def _may_be_secret(key: str, value: object, path: KeyPath) -> bool:
    """In YAML, `{password:abc}` and `{password: a,bc}` make a key of it, which has no value."""
    return not _SECRET_KEYS.isdisjoint(path) and (value is None or not key.isidentifier())


def _convert_union(raw: object, options: tuple[Any, ...], path: KeyPath) -> object:
    if raw is None and NoneType in options:
        return None
    errors = []
    # A list or a table can only be meant as one, so the other options' complaints are noise.
    for option in [each for each in options if _has_shape(raw, each)] or options:
        if option not in (NoneType, msgspec.UnsetType):
            try:
                return _convert(raw, option, path)
            except InvalidValueError as error:
                errors.append(error)
    if len(errors) == 1:
        raise errors[0]
    raise InvalidValueError(path, "; or ".join(error.cause for error in errors))


def _has_shape(raw: object, kind: Any) -> bool:
    if isinstance(raw, list):
        return get_origin(kind) in (list, tuple)
    return isinstance(raw, dict) and isinstance(kind, type) and issubclass(kind, Table)


def _convert_list(raw: object, origin: type, kinds: tuple[Any, ...], path: KeyPath) -> object:
    if not isinstance(raw, list):
        raise InvalidValueError(path, f"expected a list, found {_describe(raw, path)}")
    if origin is list:
        return [_convert(item, kinds[0], (*path, index)) for index, item in enumerate(raw)]
    if len(raw) != len(kinds):
        raise InvalidValueError(path, f"expected {len(kinds)} items, found {len(raw)}")
    return tuple(_convert(item, kinds[index], (*path, index)) for index, item in enumerate(raw))


def _convert_choice(raw: object, choices: tuple[object, ...], path: KeyPath) -> object:
    by_text = {str(choice): choice for choice in choices}
    text = _as_text(raw, f"one of {', '.join(by_text)}", path)
    if text not in by_text:
        raise InvalidValueError(path, unknown("value", text, by_text))
    return by_text[text]


def _convert_bounded(raw: object, bounds: msgspec.Meta, path: KeyPath) -> int:
    number = convert(raw, int, path)
    if bounds.ge is not None and number < bounds.ge:
        raise InvalidValueError(path, f"{number} is under {bounds.ge}")
    if bounds.le is not None and number > bounds.le:
        raise InvalidValueError(path, f"{number} is over {bounds.le}")
    return number


def _convert_scalar(raw: object, kind: type, path: KeyPath) -> object:
    if issubclass(kind, Value):
        try:
            return kind.parse(_as_text(raw, f"a value such as {kind.example}", path))
        except ValueError as error:
            raise InvalidValueError(path, str(error)) from None
    if kind is bool:
        if isinstance(raw, Bare) and raw.lower() in BOOLEANS:
            return BOOLEANS[raw.lower()]
        if isinstance(raw, bool):
            return raw
        raise InvalidValueError(path, f"expected true or false, found {_describe(raw, path)}")
    if kind is int:
        if isinstance(raw, Bare) and re.fullmatch(r"-?[0-9]{1,18}(_[0-9]{3}){0,6}", raw):
            return int(raw)
        if type(raw) is int:
            return raw
        raise InvalidValueError(path, f"expected a whole number, found {_describe(raw, path)}")
    return _as_text(raw, "text", path)


def _as_table(raw: object, path: KeyPath) -> dict[str, object]:
    if not isinstance(raw, dict):
        raise InvalidValueError(path, f"expected a table of keys, found {_describe(raw, path)}")
    return raw


def _as_text(raw: object, wanted: str, path: KeyPath) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int | Decimal | date | time):
        raise InvalidValueError(path, f"expected {wanted}, found {_describe(raw, path)}")
    # JSON and YAML can write one as an escape, but UTF-8, and so the journal, cannot hold it.
    if isinstance(raw, str) and _SURROGATE.search(raw):
        raise InvalidValueError(path, "the text is not valid Unicode: it has a lone surrogate")
    return str(raw)


def _describe(raw: object, path: KeyPath) -> str:
    if raw is None:
        return "nothing"
    if isinstance(raw, dict | list):
        return "a table" if isinstance(raw, dict) else "a list"
    if isinstance(raw, bool):
        return str(raw).lower()
    if not _SECRET_KEYS.isdisjoint(path):
        return "a single value"
    return f"the text {raw!r}" if type(raw) is str else str(raw)
