"""How one port handles the orders of each MPID."""

from exchange.core.terms import Handling


class Firms:
    def __init__(self, default_mpid: str, default: Handling, by_mpid: dict[str, Handling]) -> None:
        self.default_mpid = default_mpid
        self._default = default
        self._by_mpid = by_mpid

    def become(self, other: "Firms") -> None:
        """In place, since every session of the port shares this."""
        self._default, self._by_mpid = other._default, other._by_mpid

    def handling(self, mpid: str) -> Handling:
        return self._by_mpid.get(mpid, self._default)
