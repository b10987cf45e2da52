"""What a client asked for. These objects never change once the core has seen them."""

from typing import Final, Literal

from mypy_extensions import mypyc_attr

TimeInForce = Literal[
    "ioc", "fok", "day", "system", "until", "gtc", "on_open", "on_close", "on_reopen"
]
Peg = Literal["midpoint", "primary", "market", "market_maker"]
ShortSale = Literal["no", "short", "exempt"]
AdjustOrCancel = Literal["adjust", "cancel"]
OnUnlock = Literal["stay", "cancel", "display"]
SelfMatch = Literal[
    "off", "decrement_both", "cancel_oldest", "cancel_newest", "cancel_both", "cancel_smallest"
]
# What an options order does instead of locking or crossing a quote.
Slide = Literal[
    "display", "display_multiple", "display_on_lock", "adjust", "adjust_multiple", "cancel"
]
Capacity = Literal[
    "firm",
    "customer",
    "professional",
    "broker_dealer",
    "market_maker",
    "away_market_maker",
    "joint_back_office",
]
Repricing = Literal["follow", "fixed"]

# Where the orders of the simulator's own participants come from. No port can have this name.
SIMULATED_PORT: Final = "(simulated)"
# The login, on that port, of the orders of a historical replay.
REPLAY_LOGIN: Final = "history"
# Likewise of the control API's orders. Their `echo` is the port whose choices they took, if any.
TICKET_PORT: Final = "(control)"


class Origin:
    """The session that owns an order."""

    def __init__(self, venue: str, port: str, login: str) -> None:
        self.venue = venue
        self.port = port
        self.login = login
        self.key = f"{port}/{login}"
        self.is_simulated = port == SIMULATED_PORT
        self.is_replayed = self.is_simulated and login == REPLAY_LOGIN


class Handling:
    """The standing choices of one port and MPID, which an order on an options venue can override.

    Self-match prevention is between orders of one MPID, or with `self_match_by_login` of one login
    too. It passes over two orders that each name a `self_match_group`, if the groups differ.

    Reserve size needs `repricing` to follow, or else `reserve_when_fixed`, which OUCH 5.0 has.
    """

    def __init__(
        self,
        *,
        repricing: Repricing = "follow",
        on_unlock: OnUnlock = "stay",
        on_away_quote: AdjustOrCancel = "adjust",
        on_book_order: AdjustOrCancel = "adjust",
        self_match: SelfMatch = "off",
        late_day_order: Literal["reject", "cancel"] = "reject",
        corporate_actions: AdjustOrCancel = "cancel",
        slide: Slide = "display",
        self_match_by_login: bool = False,
        self_match_group: str = "",
        max_order_qty: int = 0,
        max_order_value: int = 0,
        reserve_when_fixed: bool = False,
    ) -> None:
        self.repricing: Repricing = repricing
        self.on_unlock: OnUnlock = on_unlock
        self.on_away_quote: AdjustOrCancel = on_away_quote
        self.on_book_order: AdjustOrCancel = on_book_order
        self.self_match: SelfMatch = self_match
        self.late_day_order: Literal["reject", "cancel"] = late_day_order
        self.corporate_actions: AdjustOrCancel = corporate_actions
        self.slide: Slide = slide
        self.self_match_by_login = self_match_by_login
        self.self_match_group = self_match_group
        # 0 is no limit.
        self.max_order_qty = max_order_qty
        self.max_order_value = max_order_value
        self.reserve_when_fixed = reserve_when_fixed

    def copy(self) -> "Handling":
        return Handling(
            repricing=self.repricing,
            on_unlock=self.on_unlock,
            on_away_quote=self.on_away_quote,
            on_book_order=self.on_book_order,
            self_match=self.self_match,
            late_day_order=self.late_day_order,
            corporate_actions=self.corporate_actions,
            slide=self.slide,
            self_match_by_login=self.self_match_by_login,
            self_match_group=self.self_match_group,
            max_order_qty=self.max_order_qty,
            max_order_value=self.max_order_value,
            reserve_when_fixed=self.reserve_when_fixed,
        )


@mypyc_attr(acyclic=True)
class Terms:
    """One version of an order. `qty` is the total, shares already filled included.

    A peg may have no limit, which is a `limit` of 0; its `offset` is added to the price that it
    follows, on either side. A `display_qty` or `min_qty` of 0 asks for none. `retail` is the type
    of a Retail Order, or 0. A `trade_at_iso` is an `iso` too.

    An order that `is_market` has a `limit` of 0 too. One with a `stop` waits until the venue gives
    it terms that say `is_elected`. A `max_remove_pct` makes a `post_only` order Partial Post Only
    at Limit. One side of a market maker's quote `is_quote`.

    A `tif` that begins with "on_" is for one cross alone. Only such an order is `imbalance_only`.

    `echo` belongs to the gateway: fields that its reports repeat and that no rule reads.
    """

    __slots__ = (
        "attributable",
        "capacity",
        "client_id",
        "display_qty",
        "echo",
        "expire_ns",
        "handling",
        "hidden",
        "imbalance_only",
        "is_elected",
        "is_market",
        "is_quote",
        "iso",
        "limit",
        "max_remove_pct",
        "min_qty",
        "mpid",
        "offset",
        "origin",
        "peg",
        "post_only",
        "qty",
        "retail",
        "rpi",
        "short",
        "side",
        "stop",
        "symbol",
        "tif",
        "trade_at_iso",
        "trade_now",
    )

    def __init__(
        self,
        origin: Origin,
        handling: Handling,
        mpid: str,
        client_id: str,
        symbol: str,
        side: int,
        qty: int,
        limit: int,
    ) -> None:
        self.origin = origin
        self.handling = handling
        self.mpid = mpid
        self.client_id = client_id
        self.symbol = symbol
        self.side = side
        self.qty = qty
        self.limit = limit
        self.tif: TimeInForce = "day"
        self.expire_ns = 0
        self.short: ShortSale = "no"
        self.hidden = False
        self.attributable = False
        self.post_only = False
        self.iso = False
        self.trade_at_iso = False
        self.peg: Peg | None = None
        self.offset = 0
        self.display_qty = 0
        self.min_qty = 0
        self.trade_now = False
        self.retail = 0
        self.rpi = False
        self.is_market = False
        self.stop = 0
        self.is_elected = False
        self.max_remove_pct: int | None = None
        self.capacity: Capacity = "firm"
        self.is_quote = False
        self.imbalance_only = False
        self.echo = ""

    def amended(self, client_id: str, qty: int, limit: int) -> "Terms":
        """A copy, as the starting point of a replace."""
        terms = Terms(
            self.origin, self.handling, self.mpid, client_id, self.symbol, self.side, qty, limit
        )
        terms.tif = self.tif
        terms.expire_ns = self.expire_ns
        terms.short = self.short
        terms.hidden = self.hidden
        terms.attributable = self.attributable
        terms.post_only = self.post_only
        terms.iso = self.iso
        terms.trade_at_iso = self.trade_at_iso
        terms.peg = self.peg
        terms.offset = self.offset
        terms.display_qty = self.display_qty
        terms.min_qty = self.min_qty
        terms.trade_now = self.trade_now
        terms.retail = self.retail
        terms.rpi = self.rpi
        terms.is_market = self.is_market
        terms.stop = self.stop
        terms.is_elected = self.is_elected
        terms.max_remove_pct = self.max_remove_pct
        terms.capacity = self.capacity
        terms.is_quote = self.is_quote
        terms.imbalance_only = self.imbalance_only
        terms.echo = self.echo
        return terms

    def has_attributes(self) -> bool:
        """Whether anything but `tif` and `echo` has been set since it was made."""
        return bool(
            self.expire_ns
            or self.short != "no"
            or self.hidden
            or self.attributable
            or self.post_only
            or self.iso
            or self.trade_at_iso
            or self.peg is not None
            or self.offset
            or self.display_qty
            or self.min_qty
            or self.trade_now
            or self.retail
            or self.rpi
            or self.is_market
            or self.stop
            or self.is_elected
            or self.max_remove_pct is not None
            or self.capacity != "firm"
            or self.is_quote
            or self.imbalance_only
        )

    def awaits_election(self) -> bool:
        return self.stop != 0 and not self.is_elected

    def awaits_cross(self) -> bool:
        return self.tif.startswith("on_")

    def differs_only_in_size(self, old: "Terms") -> bool:
        """Dropping an ISO flag is no difference, because the flag speaks only of the entry."""
        return (
            self.limit == old.limit
            and self.tif == old.tif
            and self.hidden == old.hidden
            and self.attributable == old.attributable
            and self.post_only == old.post_only
            and (old.iso or not self.iso)
            and (old.trade_at_iso or not self.trade_at_iso)
            and self.peg == old.peg
            and self.offset == old.offset
            and self.display_qty == old.display_qty
            and self.min_qty == min(old.min_qty, self.qty)
            and self.trade_now == old.trade_now
            and self.retail == old.retail
            and self.rpi == old.rpi
            and self.is_market == old.is_market
            and self.stop == old.stop
            and self.imbalance_only == old.imbalance_only
            and self.max_remove_pct == old.max_remove_pct
        )
