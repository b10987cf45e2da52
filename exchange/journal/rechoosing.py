"""Gives a recorded order the port and MPID choices of another configuration."""

from exchange.assembly.order_ports import firms_of
from exchange.core.records import HANDLING_FIELDS, read_fields
from exchange.core.terms import TICKET_PORT, Handling, Terms
from exchange.gateways.firms import Firms
from exchange.settings.config import ORDER_PROTOCOLS, Config
from exchange.settings.handling import plain_fix_port


class Rechooser:
    def __init__(self, recorded: Config, other: Config) -> None:
        self.recorded = recorded
        self._firms: dict[str, tuple[Firms, Firms]] = {
            str(name): (firms_of(recorded, port), firms_of(other, other.ports[name]))
            for name, port in recorded.ports.items()
            if port.protocol in ORDER_PROTOCOLS
        }
        self._plain_firms: dict[str, tuple[Firms, Firms]] = {}
        for venue in map(str, recorded.venues):
            plain = plain_fix_port(venue)
            self._plain_firms[venue] = (firms_of(recorded, plain), firms_of(other, plain))

    def handling(self, terms: Terms) -> Handling:
        """A choice that is not what its port had is the order's own, and stays."""
        if (both := self._firms_for(terms)) is None:
            return terms.handling
        old, new = (firms.handling(terms.mpid) for firms in both)
        choices = read_fields(terms.handling, HANDLING_FIELDS)
        own = _known_to_be_own(terms)
        for name in HANDLING_FIELDS:
            if name != own and choices[name] == getattr(old, name):
                choices[name] = getattr(new, name)
        return Handling(**choices)

    def _firms_for(self, terms: Terms) -> tuple[Firms, Firms] | None:
        if terms.origin.port != TICKET_PORT:
            return self._firms.get(terms.origin.port)
        return self._firms[terms.echo] if terms.echo else self._plain_firms[terms.origin.venue]


def with_handling(terms: Terms, handling: Handling) -> Terms:
    """A copy, since the recorded events share these terms."""
    copy = terms.amended(terms.client_id, terms.qty, terms.limit)
    copy.handling = handling
    return copy


def _known_to_be_own(terms: Terms) -> str | None:
    """OUCH 5.0 marks the orders that choose, so these are known even if the port chose alike."""
    if not terms.handling.reserve_when_fixed:
        return None
    if terms.peg not in (None, "midpoint"):
        return "repricing"
    return None if terms.display_qty or terms.handling.self_match_group else "self_match"
