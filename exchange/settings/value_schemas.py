"""Each kind of value in JSON Schema, for the OpenAPI description and the editors' schemas."""

from typing import Any

from exchange.settings.halts import HaltReason, ResumeReason
from exchange.settings.values import Percent, Price, Value

Schema = dict[str, Any]


def value_schema(kind: type[Value]) -> Schema:
    if issubclass(kind, HaltReason | ResumeReason):
        return {"type": "string", "enum": list(kind.codes), "examples": [kind.example]}
    return {
        "type": ["string", "number"] if kind in (Price, Percent) else "string",
        "pattern": f"^({kind.pattern})$",
        "examples": [kind.example],
    }
