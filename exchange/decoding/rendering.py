"""A message as text for a terminal, or as one line of JSON. Neither has a control character."""

import json

from exchange.decoding.messages import Field, Message


def escaped(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def as_text(message: Message) -> str:
    """FIX takes a line for each field. The binary protocols' messages fit on one."""
    lines = _fix_lines(message) if message.protocol == "fix" else [_binary_line(message)]
    lines += [f"  ! {problem}" for problem in message.problems]
    return "\n".join(map(escaped, lines))


def _fix_lines(message: Message) -> list[str]:
    prefix = f"  [{message.prefix}]" if message.prefix else ""
    return [
        f"{message.place}: {message.name}{prefix}",
        *(f"{each.tag:>7} {each.name or '?':<24} {_shown(each)}" for each in message.fields),
    ]


def _binary_line(message: Message) -> str:
    number = "" if message.sequence is None else f" #{message.sequence}"
    fields = "".join(f" {each.name}={_shown(each)}" for each in message.fields)
    return f"{message.protocol}{number} {message.name}{fields and ':'}{fields}"


def _shown(field: Field) -> str:
    return f"{field.value} ({field.meaning})" if field.meaning else str(field.value)


def as_record(message: Message) -> dict[str, object]:
    """FIX fields are a list, because tags repeat and their order matters."""
    record: dict[str, object] = {
        "protocol": message.protocol,
        "type": message.type,
        "name": message.name,
    }
    if message.protocol == "fix":
        record |= {"line": message.line, "prefix": message.prefix}
        record["fields"] = [
            {"tag": tag, "name": name or None, "value": value, "meaning": meaning or None}
            for name, value, meaning, tag in message.fields
        ]
    else:
        record |= {"offset": message.offset, "sequence": message.sequence}
        record["fields"] = {each.name: each.value for each in message.fields}
        record["meanings"] = {each.name: each.meaning for each in message.fields if each.meaning}
    record["problems"] = message.problems
    return record


def as_json(message: Message) -> str:
    return json.dumps(as_record(message))
