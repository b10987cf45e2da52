"""What a request must satisfy beyond its Python types, in JSON Schema."""

from exchange.settings.faults import KINDS, MAX_SKIPPED_NUMBERS, OPTIONAL_KEYS
from exchange.settings.interventions import MAX_REASON_LENGTH
from exchange.settings.value_schemas import Schema, value_schema
from exchange.settings.values import Duration, Name


def parameter_schema(name: str) -> Schema:
    """Any other parameter is looked up, and what is not found gets a 404."""
    return value_schema(Name) | {"examples": ["arca"]} if name == "market" else {"type": "string"}


def add_rules(components: dict[str, Schema]) -> None:
    """Those that tie one key to another."""
    components["ClockRequest"] |= {
        "oneOf": [_keys(["advance"], ["set"]), _keys(["set"], ["advance"])],
        "examples": [{"advance": Duration.example}],
    }
    shares = ["new_shares", "old_shares"]
    components["Announcement"] |= {
        "oneOf": [
            _keys(["amount"], shares, type={"const": "dividend"}),
            _keys(shares, ["amount"], type={"const": "split"}),
            _keys([], ["amount", *shares], type={"const": "other"}),
        ],
        "examples": [{"type": "dividend", "amount": "0.25"}],
    }
    components["FaultRequest"] |= {
        "oneOf": [_fault(name, kind.keys) for name, kind in KINDS.items()],
        "examples": [{"type": "disconnect", "port": "fix", "login": "FIRM1", "after": 2}],
    }
    exclusion = components["ExclusionRequest"]
    # As in a configuration, a number will do for text.
    exclusion["properties"]["reason"] |= {
        "type": ["string", "number"],
        "maxLength": MAX_REASON_LENGTH,
    }
    exclusion["if"] = {"properties": {"excluded": {"const": True}}}
    exclusion["then"] = {"required": ["reason"], "properties": {"reason": {"pattern": r"\S"}}}


def _fault(name: str, keys: tuple[str, ...]) -> Schema:
    barred = [key for key in OPTIONAL_KEYS if key not in keys]
    limits = {"count": {"maximum": MAX_SKIPPED_NUMBERS}} if name == "skip_sequence" else {}
    return _keys(["by"] if name == "delay" else [], barred, type={"const": name}, **limits)


def _keys(needed: list[str], barred: list[str], **others: Schema) -> Schema:
    """A key that is null counts as left out."""
    given = {key: {"not": {"type": "null"}} for key in needed}
    absent = {key: {"type": "null"} for key in barred}
    return {"required": needed, "properties": {**given, **absent, **others}}
