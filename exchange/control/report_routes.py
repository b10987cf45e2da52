"""The route for the session report."""

from collections import Counter
from datetime import UTC, datetime

from exchange.control.report_bodies import (
    InstanceView,
    MistakeView,
    Report,
    SessionReport,
    checked_kinds,
)
from exchange.control.route import Handlers, NotFoundError, Route, switch_in
from exchange.core.times import SECOND, format_time
from exchange.ports.mistakes import MAX_INSTANCES, Instance, MistakeKind
from exchange.ports.tally import Tally
from exchange.settings.config import Protocol
from exchange.settings.errors import InvalidValueError, unknown
from exchange.settings.faults import session_name
from protocols import ouch42, ouch50

_OUCH_REQUESTS = {"ouch42": ouch42.INBOUND, "ouch50": ouch50.INBOUND}


class ReportControl(Handlers):
    def report(
        self,
        port: str | None = None,
        login: str | None = None,
        allow: str = "",
        strict: str | None = None,
    ) -> Report:
        try:
            allowed = checked_kinds([allow])
        except ValueError as error:
            raise InvalidValueError(("allow",), str(error)) from None
        is_manual = self._simulator.clock.mode == "manual"
        is_strict = is_manual if strict is None else switch_in("strict", strict)
        real_ns = self._simulator.hub.real_ns
        sessions = [
            _session(name, protocol, tally, is_strict, allowed, real_ns)
            for name, protocol, tally in self._tallies(port, login)
        ]
        totals: Counter[str] = Counter()
        for session in sessions:
            totals.update({each.kind: each.count for each in session.mistakes if not each.allowed})
        return Report(is_strict, dict(totals), sessions)

    def _tallies(self, port: str | None, login: str | None) -> list[tuple[str, Protocol, Tally]]:
        """A login that is misspelt must not pass for one with no mistakes."""
        ports, configs = self._simulator.ports, self._simulator.config.ports
        if port is not None and port not in ports:
            raise NotFoundError(unknown("port", port, ports))
        found: list[tuple[str, Protocol, Tally]] = [
            (str(name), config.protocol, tally)
            for name, config in configs.items()
            if port in (None, name)
            for tally in ports[name].tallies.by_login.values()
            if tally.logons or tally.faults or tally.recoveries or tally.mistakes.counts
        ]
        if login is None:
            return found
        named = [each for each in found if each[2].login == session_name(login, each[1])]
        if not named:
            raise NotFoundError(unknown("login", login, {each[2].login for each in found} - {""}))
        return named


def _session(
    port: str, protocol: str, tally: Tally, is_strict: bool, allowed: list[str], real_ns: int
) -> SessionReport:
    orders = tally.orders
    requests = {
        layout.name: tally.letters[layout.letter_code]
        for layout in _OUCH_REQUESTS.get(protocol, {}).values()
        if tally.letters and tally.letters[layout.letter_code]
    }
    return SessionReport(
        port=port,
        protocol=protocol,
        login=tally.login or None,
        logons=tally.logons,
        messages=requests | tally.messages,
        order_types=_with_rest("limit", orders.types, orders.entered),
        times_in_force=_with_rest("day", orders.times_in_force, orders.entered),
        attributes=orders.attributes,
        fills=orders.fills,
        filled_qty=orders.filled_qty,
        cancels=orders.cancels,
        rejects=orders.rejects,
        races=tally.races + (0 if is_strict else sum(tally.close_calls.counts.values())),
        recoveries=tally.recoveries,
        faults=tally.faults,
        open_gaps=sum(gap.due_ns > real_ns for gap in tally.gaps.open),
        mistakes=_mistakes(tally, is_strict, allowed),
    )


def _with_rest(name: str, counts: dict[str, int], total: int) -> dict[str, int]:
    rest = total - sum(counts.values())
    return {name: rest, **counts} if rest else counts


def _mistakes(tally: Tally, is_strict: bool, allowed: list[str]) -> list[MistakeView]:
    counts: Counter[MistakeKind] = Counter()
    first: dict[MistakeKind, list[Instance]] = {}
    for found in [tally.mistakes, tally.close_calls] if is_strict else [tally.mistakes]:
        counts.update(found.counts)
        for kind, instances in found.first.items():
            first.setdefault(kind, []).extend(instances)
    for instance in tally.overdue_gaps():
        counts["unrequested_gap"] += 1
        first.setdefault("unrequested_gap", []).append(instance)
    return [
        MistakeView(kind, count, kind in allowed, _earliest(first[kind]))
        for kind, count in counts.items()
    ]


def _earliest(instances: list[Instance]) -> list[InstanceView]:
    return [
        InstanceView(format_time(each.time_ns), _utc(each.real_ns), each.about or None, each.text)
        for each in sorted(instances, key=lambda each: each.real_ns)[:MAX_INSTANCES]
    ]


def _utc(real_ns: int) -> str:
    return datetime.fromtimestamp(real_ns / SECOND, UTC).isoformat(timespec="milliseconds")


_QUERY = ("port", "login", "allow", "strict")
REPORT_ROUTES = (
    Route("GET", "/v1/report", ReportControl.report, "What clients did, and did wrong", _QUERY),
)
