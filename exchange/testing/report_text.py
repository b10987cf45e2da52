"""The session report, as text."""

from collections.abc import Iterator

from exchange.control.report_bodies import Report, SessionReport
from exchange.decoding.fix_standard import VALUE_NAMES
from exchange.testing.story_text import printable

NO_CLIENT = "No client has logged on since the venue started or was last reset."

_MESSAGE_TYPE = 35


def report_text(report: Report) -> str:
    parts = [_text([_title(each), *_exercised(each), *_mistakes(each)]) for each in report.sessions]
    if not has_met_a_client(report):
        parts.append(NO_CLIENT)
    return "\n\n".join([*parts, verdict(report)] if report.sessions else parts)


def has_met_a_client(report: Report) -> bool:
    """A Mold receiver never logs on, and is known only by what it asks for."""
    return any(each.logons or each.recoveries for each in report.sessions)


def mistakes_text(report: Report) -> str:
    """Empty if there are none, allowed or not."""
    guilty = [each for each in report.sessions if each.mistakes]
    return "\n".join(_text([_title(each), *_mistakes(each)]) for each in guilty)


def verdict(report: Report) -> str:
    if report.mistakes:
        return f"Mistakes: {_listed(report.mistakes)}"
    has_any = any(each.mistakes for each in report.sessions)
    return "No mistakes but those that are allowed." if has_any else "No mistakes."


def _title(session: SessionReport) -> str:
    return f"{session.login or '(no login)'} on {session.port} ({session.protocol})"


def _exercised(session: SessionReport) -> Iterator[str]:
    names = VALUE_NAMES[_MESSAGE_TYPE] if session.protocol.startswith("fix") else {}
    messages = {names.get(kind, kind): count for kind, count in session.messages.items()}
    for label, text in (
        ("logons", session.logons),
        ("messages", _listed(messages)),
        ("order types", _listed(session.order_types)),
        ("times in force", _listed(session.times_in_force)),
        ("attributes", _listed(session.attributes)),
        ("fills", session.fills and f"{session.fills:,}, for {session.filled_qty:,}"),
        ("cancels", _listed(session.cancels)),
        ("rejects", _listed(session.rejects)),
        ("fair races", session.races),
        ("recoveries", _listed(session.recoveries)),
        ("faults met", _listed(session.faults)),
    ):
        if text:
            yield f"  {label:<15} {text}"


def _mistakes(session: SessionReport) -> Iterator[str]:
    for mistake in session.mistakes:
        yield f"  {'allowed' if mistake.allowed else 'MISTAKE'} {mistake.kind}: {mistake.count:,}"
        for each in mistake.first:
            yield f"    {each.time[11:23]}  {each.text}"
        if more := mistake.count - len(mistake.first):
            yield f"    and {more:,} more"


def _listed(counts: dict[str, int]) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in counts.items())


def _text(lines: list[str]) -> str:
    return "\n".join(printable(line) for line in lines)
