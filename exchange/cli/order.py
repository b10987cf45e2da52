"""`venuesim order`."""

import secrets
from collections.abc import Mapping
from contextlib import closing
from typing import Annotated

import typer

from exchange.cli.exit_statuses import FAILED
from exchange.cli.options import (
    DEFAULT_CONTROL,
    ControlOption,
    TokenOption,
    choose_port,
    open_control,
)
from exchange.control.bodies import PortView
from exchange.core.series import parse_osi
from exchange.gateways.nasdaq_codes import CROSS_LETTERS
from exchange.settings.config import ORDER_PROTOCOLS, OUCH_PROTOCOLS
from exchange.settings.convert import convert
from exchange.settings.errors import InputError, InvalidValueError
from exchange.settings.values import Symbol, WireText
from exchange.testing.clients.control import ControlClient
from exchange.testing.clients.control_http import RefusedError
from exchange.testing.clients.wire import ClientError
from exchange.testing.story_text import story_text
from exchange.testing.traders.connect import (
    connect,
    default_tif_is_day,
    simulated_time_ns,
    trader_kind,
    trades_options,
)
from exchange.testing.traders.recovery import catch_up
from exchange.testing.traders.trader import CannotCarryError, OrderView, Side, Ticket
from protocols.soup.packets import PASSWORD_WIDTH, USERNAME_WIDTH

_MAX_TOKEN_LENGTH = 14
_ARGUMENTS = ("qty", "symbol", "price")


def order(
    side: Side,
    qty: int,
    symbol: Annotated[
        str, typer.Argument(help="A stock, or an OSI symbol with or without spaces.")
    ],
    price: Annotated[
        str | None,
        typer.Argument(help="The limit. A peg, an option or an order for a cross may have none."),
    ] = None,
    post_only: Annotated[bool, typer.Option("--post-only", help="Post-Only.")] = False,
    hidden: Annotated[bool, typer.Option("--hidden", help="Non-Displayed.")] = False,
    attributable: Annotated[bool, typer.Option("--attributable", help="Show the MPID.")] = False,
    iso: Annotated[bool, typer.Option("--iso", help="An intermarket sweep.")] = False,
    trade_at_iso: Annotated[bool, typer.Option("--trade-at-iso", help="A Trade-at ISO.")] = False,
    peg: Annotated[
        str | None, typer.Option(help="midpoint, primary, market or market_maker.")
    ] = None,
    offset: Annotated[str | None, typer.Option(help="Added to the pegged price.")] = None,
    display_qty: Annotated[int | None, typer.Option(help="The rest is in reserve.")] = None,
    min_qty: Annotated[int | None, typer.Option(help="The fewest shares to trade.")] = None,
    trade_now: Annotated[bool, typer.Option("--trade-now", help="Take what locks it.")] = False,
    rpi: Annotated[bool, typer.Option("--rpi", help="Retail Price Improving.")] = False,
    retail: Annotated[int | None, typer.Option(help="A Retail Order of type 1 or 2.")] = None,
    short: Annotated[bool, typer.Option("--short", help="A short sale.")] = False,
    stop: Annotated[str | None, typer.Option(help="An option's stop price.")] = None,
    slide: Annotated[
        str | None, typer.Option(help="What an option does instead of locking a quote.")
    ] = None,
    max_remove_pct: Annotated[int | None, typer.Option(help="Partial Post Only at Limit.")] = None,
    capacity: Annotated[str, typer.Option(help="Such as customer or market_maker.")] = "firm",
    self_match: Annotated[
        str | None, typer.Option(help="An option's match prevention, such as cancel_oldest.")
    ] = None,
    tif: Annotated[
        str | None,
        typer.Option(
            help="day, system, ioc, fok or gtc, or for a cross on_open, on_close or on_reopen. "
            "By default one that suits the hour."
        ),
    ] = None,
    imbalance_only: Annotated[
        bool, typer.Option("--imbalance-only", help="Only offset the imbalance of its cross.")
    ] = False,
    mpid: Annotated[str | None, typer.Option(help="By default the port's.")] = None,
    client_id: Annotated[str | None, typer.Option("--id", help="By default a new one.")] = None,
    port: Annotated[
        str | None, typer.Option(help="By default the first whose venue lists the symbol.")
    ] = None,
    login: Annotated[str, typer.Option(help="The username or SenderCompID.")] = "CLI",
    password: Annotated[str, typer.Option(envvar="VENUESIM_PASSWORD", help="If it has one.")] = "",
    control: ControlOption = DEFAULT_CONTROL,
    token: TokenOption = None,
) -> None:
    """Send one order over FIX or OUCH, and print the replies and its story. Exit 1 on a reject."""
    symbol = _symbol(symbol)
    if price is None and peg is None and tif not in CROSS_LETTERS and not Symbol(symbol).is_option:
        raise InputError(
            "price: give one; only an option, or an order with --peg or for a cross, may have none"
        )
    with closing(open_control(control, token)) as venue:
        chosen = _port_for(venue, port, symbol)
        given = {
            "qty": qty,
            "symbol": symbol,
            "price": price,
            "post_only": post_only,
            "hidden": hidden,
            "attributable": attributable,
            "iso": iso,
            "trade_at_iso": trade_at_iso,
            "peg": peg,
            "offset": offset,
            "display_qty": display_qty,
            "min_qty": min_qty,
            "trade_now": trade_now,
            "rpi": rpi,
            "retail": retail,
            "short": short,
            "stop": stop,
            "slide": slide,
            "max_remove_pct": max_remove_pct,
            "capacity": capacity,
            "self_match": self_match,
            "imbalance_only": imbalance_only,
            "mpid": mpid,
            "tif": tif or ("day" if default_tif_is_day(venue, chosen) else "system"),
        }
        view = OrderView(_client_id(client_id, chosen.protocol), side, _ticket(given))
        try:
            kind = trader_kind(chosen.protocol, chosen.dialect)
            kind.check(side, view.ticket, simulated_time_ns(venue))
        except CannotCarryError as error:
            raise InputError(f"{chosen.protocol} cannot carry this {error.key}: {error}") from None
        _check_login(chosen.protocol, login, password)
        with closing(connect(venue, chosen, login, password)) as trader:
            trader.enter(view)
            for report in catch_up(venue, [trader]):
                typer.echo(f"{chosen.name} > {report}")
        if view.status is None:
            raise ClientError(
                f"the venue ignored the order: the id {view.client_id} is already used"
            )
        for story in venue.orders(view.client_id):
            if (story.port, story.login) == (chosen.name, trader.login):
                typer.echo("\n" + story_text(story))
    raise typer.Exit(FAILED if view.status == "rejected" else 0)


def _symbol(given: str) -> str:
    """Any other text is sent as it is, for the venue to judge."""
    try:
        series = parse_osi(given)
    except ValueError as error:
        raise InputError(f"symbol: {error}") from None
    return given if series is None else series.symbol()


def _port_for(control: ControlClient, name: str | None, symbol: str) -> PortView:
    """An unknown symbol goes to a venue of its asset class, for that to reject."""
    try:
        venues = control.instrument(symbol).venues
    except RefusedError:
        is_option = Symbol(symbol).is_option
        ports = control.ports()
        venues = [each.venue or "" for each in ports if trades_options(each) == is_option]
    return choose_port(control, name, ORDER_PROTOCOLS, venues)


def _ticket(given: Mapping[str, object]) -> Ticket:
    try:
        return convert(given, Ticket)
    except InvalidValueError as invalid:
        [key] = invalid.path
        name = key if key in _ARGUMENTS else f"--{key}".replace("_", "-")
        raise InputError(f"{name}: {invalid.cause}") from None


def _check_login(protocol: str, login: str, password: str) -> None:
    for flag, text, width in (
        ("--login", login, USERNAME_WIDTH),
        ("--password", password, PASSWORD_WIDTH),
    ):
        if text or flag == "--login":
            convert(text, WireText, (flag,))
        if protocol in OUCH_PROTOCOLS and len(text) > width:
            raise InvalidValueError((flag,), f"SoupBinTCP carries at most {width} characters")


def _client_id(given: str | None, protocol: str) -> str:
    if given is None:
        return secrets.token_hex(4).upper()
    if protocol in OUCH_PROTOCOLS and len(given) > _MAX_TOKEN_LENGTH:
        name = "token" if protocol == "ouch42" else "ClOrdID"
        raise InvalidValueError(
            ("--id",), f"an OUCH {name} has at most {_MAX_TOKEN_LENGTH} characters"
        )
    return str(convert(given, WireText, ("--id",)))
