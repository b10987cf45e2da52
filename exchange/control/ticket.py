"""An order that comes through the control API, and so belongs to no session."""

from typing import Literal

from exchange.core.sides import BUY, SELL
from exchange.core.terms import Capacity, Handling, Origin, Peg, Terms
from exchange.settings.config import Size
from exchange.settings.convert import Table
from exchange.settings.errors import InvalidValueError
from exchange.settings.instrument_checks import check_positive
from exchange.settings.values import Mpid, Name, Price, Symbol, WireText

TICKET_MPID = "CTRL"

_STOCKS_ONLY = ("short", "attributable", "offset")


class OrderRequest(Table, kw_only=True):
    """The keys mean what they do in a scenario. With a `port`, the order has that port's choices.

    With neither `port` nor `venue`, it goes to the first venue that lists the symbol.
    """

    side: Literal["buy", "sell"]
    qty: Size
    symbol: Symbol
    price: Price | None = None
    client_id: WireText | None = None
    venue: Name | None = None
    port: Name | None = None
    mpid: Mpid | None = None
    tif: (
        Literal["day", "system", "ioc", "fok", "gtc", "on_open", "on_close", "on_reopen"] | None
    ) = None
    short: bool | Literal["exempt"] = False
    post_only: bool = False
    hidden: bool = False
    attributable: bool = False
    iso: bool = False
    peg: Peg | None = None
    offset: Price | None = None
    display_qty: Size | None = None
    min_qty: Size | None = None
    stop: Price | None = None
    capacity: Capacity = "firm"


def terms_of(
    request: OrderRequest, origin: Origin, handling: Handling, client_id: str, is_day: bool
) -> Terms:
    """What no gateway could have said is refused here. The rules judge the rest."""
    side = BUY if request.side == "buy" else SELL
    mpid, symbol = str(request.mpid or TICKET_MPID), str(request.symbol)
    terms = Terms(origin, handling, mpid, client_id, symbol, side, request.qty, 0)
    terms.echo = str(request.port or "")
    terms.tif = request.tif or ("day" if is_day else "system")
    terms.limit, terms.offset = int(request.price or 0), int(request.offset or 0)
    terms.short = "exempt" if request.short == "exempt" else "short" if request.short else "no"
    terms.post_only, terms.iso, terms.peg = request.post_only, request.iso, request.peg
    terms.display_qty, terms.min_qty = request.display_qty or 0, request.min_qty or 0
    terms.stop, terms.capacity = int(request.stop or 0), request.capacity
    terms.is_market = request.price is None and request.peg is None
    terms.attributable = request.attributable or request.peg == "market_maker"
    is_offset_primary = request.peg == "primary" and terms.offset != 0
    terms.hidden = (
        request.hidden
        or request.peg == "midpoint"
        or (is_offset_primary and not (terms.attributable or terms.post_only))
    )
    for key in ("price", "stop"):
        if (price := getattr(request, key)) is not None:
            check_positive(price, (key,))
    if request.symbol.is_option:
        _check_option(request)
    else:
        _check_stock(request, terms)
    return terms


def _check_option(request: OrderRequest) -> None:
    for key in request.given_keys():
        _refuse_if(key in _STOCKS_ONLY, key, "it is for stocks, and this is an option")
    _refuse_if(request.tif == "system", "tif", "options trade in Market Hours only; use day")


def _check_stock(request: OrderRequest, terms: Terms) -> None:
    _refuse_if(request.stop is not None, "stop", "only an option can have one")
    _refuse_if(request.capacity != "firm", "capacity", "it matters only for an option")
    _refuse_if(request.tif == "fok", "tif", "only an order for an option can be fok")
    _refuse_if(terms.side == BUY and terms.short != "no", "short", "a buy cannot be a short sale")
    _refuse_if(
        terms.is_market and not terms.awaits_cross(),
        "price",
        "give one; only an option, a peg or an order for a cross may have none",
    )
    _refuse_if(
        terms.hidden and terms.attributable,
        "hidden" if request.hidden else "attributable",
        "an order cannot both be hidden and show its MPID",
    )
    _refuse_if(
        terms.hidden and terms.post_only and terms.peg != "midpoint",
        "hidden",
        "only a midpoint peg can be both hidden and Post-Only",
    )


def _refuse_if(is_wrong: bool, key: str, cause: str) -> None:
    if is_wrong:
        raise InvalidValueError((key,), cause)
