import re

from playwright.sync_api import expect

from benchmarks.driver.page import market_paths, messages_paths
from tests.support.raw_fix import RawFix

SCRIPT = "<script>alert(1)</script><b>x"


def enter(venue, side, qty, price, **keys):
    order = {"side": side, "qty": qty, "symbol": "ZVZZT", "price": price, **keys}
    return venue.call("POST", "/v1/orders", order)


def test_the_market_view_sets_hidden_size_apart_and_follows_trades(open_page, venue):
    enter(venue, "sell", 1000, "10.05", display_qty=200, client_id="ICE")
    enter(venue, "buy", 300, "10.00", hidden=True, client_id="DARK")
    venue.away("9.99", "10.06", "ZVZZT")
    board = open_page(venue, "market?symbol=ZVZZT")
    expect(board.level("Offers", "10.05")).to_have_text(["10.05", "200", "", "800", "ICE"])
    expect(board.level("Bids", "10.00")).to_have_text(["10.00", "", "", "300", "DARK"])
    expect(board.level("Bids", "9.99", "bx").last).to_contain_text("arca 100")
    expect(board.row("Away quotes", "arca").get_by_role("cell")).to_have_text(
        ["arca", "100", "9.99", "10.06", "100"]
    )
    enter(venue, "buy", 100, "10.05")
    venue.call("POST", "/v1/clock", {"advance": "2s"})
    venue.sale("10.01", "ZVZZT")
    expect(board.panel("Trades").get_by_role("row")).to_have_text(
        ["TimePriceSizeVenue", "10:00:02.010.01▼100away", "10:00:00.010.05100nasdaq"]
    )
    expect(board.panel("Price").get_by_role("img")).to_have_accessible_name(
        "From 10.05 at 10:00:00 to 10.01 at 10:00:02"
    )
    benchmarked = {*market_paths("nasdaq", "ZVZZT"), *market_paths("bx", "ZVZZT")}
    assert set(board.watched()) == benchmarked

    board.panel("Stocks").get_by_role("link", name="LULD").click()
    expect(board.level("Offers", "21.00").last).to_contain_text("upper band")
    board.panel("Stocks").get_by_role("link", name="ACME").click()
    board.panel("Option chain").get_by_role("link", name="ACME170721P00010000").click()
    expect(board.level("Bids", "0.38", "bzx-options").nth(1)).to_have_text("100")
    board.go("market?symbol=ACMF")
    expect(board.page.get_by_role("main")).to_contain_text("did you mean 'ACME'?")


def test_a_clients_text_is_shown_as_text(open_page, venue, keep):
    firm = keep(RawFix(venue.address("fix"), sender="<img/src=x>"))
    firm.log_on()
    firm.order(SCRIPT, "1", 100, "10.00", "55=ZVZZT")
    firm.order("B", "1", 100, "10.00", "55=<i>X")
    board = open_page(venue, "market?symbol=ZVZZT")
    expect(board.level("Bids", "10.00").last).to_have_text(SCRIPT)
    assert_no_markup(board)
    board.page.get_by_role("search").get_by_role("searchbox").fill(SCRIPT)
    board.page.keyboard.press("Enter")
    expect(board.panel("Story").get_by_role("heading", level=3)).to_contain_text(SCRIPT)
    assert_no_markup(board)
    board.panel("Story").get_by_role("link", name="Messages").click()
    expect(board.row("Messages", "NewOrderSingle").last).to_contain_text(f"ClOrdID={SCRIPT}")
    board.row("Messages", "NewOrderSingle").first.click()
    expect(board.panel("Message")).to_contain_text("<i>X")
    assert_no_markup(board)


def assert_no_markup(board):
    assert board.page.locator("#page script, #page img, #page i").count() == 0


def test_sessions_show_numbers_refusals_and_earlier_messages(open_page, venue, keep, log_in):
    firm = keep(RawFix(venue.address("fix")))
    firm.log_on("554=hunter2")
    firm.send("D", "11=A|21=1|55=ZVZZT|54=1|60=20170612-14:00:00|38=100|40=2|44=10.00")
    firm.read()
    assert keep(RawFix(venue.address("fix"), sender="LOST", target="NYSE")).log_on() is None
    maker = log_in(venue, "MAKER")
    maker.enter("M1", "B", 100, 99_900)
    board = open_page(venue, "sessions")
    expect(board.row("Sessions", "FIRM").get_by_role("cell")).to_have_text(
        ["FIRM", "fix", "fix42", "● connected", "3", "3", "1", "1", ""]
    )
    expect(board.row("Sessions", "LOST")).to_contain_text("TargetCompID (56) is 'NYSE'")
    board.row("Sessions", "LOST").click()
    expect(board.row("Message", "TargetCompID")).to_contain_text("NYSE")

    board.page.get_by_label("Filter the sessions").fill("fir")
    expect(board.panel("Sessions").get_by_role("link")).to_have_text(["FIRM"])
    board.row("Sessions", "FIRM").click()
    names = board.panel("Messages").get_by_role("button")
    expect(names).to_have_text(["ExecutionReport", "NewOrderSingle", "Logon", "Logon"])
    names.last.click()
    expect(board.row("Message", "Password")).to_contain_text("********")
    assert "hunter2" not in board.page.content()

    board.panel("Ports").get_by_role("link", name="ouch", exact=True).click()
    expect(board.row("Messages", "Enter Order").last).to_contain_text(
        "token=M1  side=buy  shares=100"
    )
    board.row("Messages", "Accepted").first.click()
    expect(board.panel("Message").get_by_label("Bytes")).to_have_text(re.compile("^00 43 53 41 "))
    assert set(board.watched()) == set(messages_paths("ouch"))


def test_it_can_be_used_without_a_mouse(open_page, venue):
    enter(venue, "buy", 100, "10.00", client_id="K1")
    board = open_page(venue, color_scheme="light")
    keys = board.page.keyboard
    expect(board.row("Stocks", "ACME")).to_have_class(re.compile("chosen"))
    keys.press("j")
    expect(board.panel("Quote").get_by_role("heading")).to_have_text("BOLT")
    keys.press("/")
    keys.type("K1")
    keys.press("Enter")
    expect(board.panel("Story")).to_contain_text("Buy 100 ZVZZT at 10.00")
    keys.press("Escape")
    keys.press("d")
    expect(board.page.locator("body")).to_have_css("background-color", "rgb(12, 15, 20)")
    keys.press("4")
    expect(board.form("Order ticket").get_by_label("Symbol")).to_have_value("BOLT")
    board.form("Order ticket").get_by_label("Price", exact=True).focus()
    keys.type("24")
    # An update in the middle of typing takes neither the focus nor the text.
    venue.call("POST", "/v1/clock", {"advance": "1s"})
    expect(board.page.get_by_role("banner")).to_contain_text("10:00:01")
    keys.type(".50")
    keys.press("Enter")
    expect(board.panel("Order ticket")).to_contain_text("100 ranked 24.50")
    venue.call("POST", f"/v1/orders/{venue.call('GET', '/v1/orders')[-1]['order_id']}/fill", {})
    expect(board.panel("Order ticket")).to_contain_text("● filled")

    board.form("Halt").get_by_label("Symbol").fill("PENY")
    board.form("Reset").get_by_role("button").press("Enter")
    expect(board.page.get_by_role("button", name="Keep it")).to_be_focused()
    # Neither waits for a reader who has gone on to another stock.
    board.go("controls?symbol=ACME")
    expect(board.form("Halt").get_by_label("Symbol")).to_have_value("ACME")
    expect(board.form("Reset").get_by_role("button")).to_have_text(["Reset…"])
    keys.press("1")
    board.page.get_by_label("Expiry").press("ArrowDown")
    expect(board.page.get_by_role("link", name="ACME270115C00010000")).to_be_visible()
    expect(board.page.get_by_label("Expiry")).to_be_focused()


def test_a_paused_page_asks_for_nothing(open_page, venue):
    board = open_page(venue, "orders")
    expect(board.panel("Orders")).to_contain_text("No client has sent an order yet")
    board.page.get_by_role("button", name="Pause").click()
    expect(board.connection()).to_contain_text("Paused")
    asked = len(board.asked)
    # One update was asked for before the pause. Another page shows that it, and more, were due.
    other = open_page(venue, "orders")
    for name in ("FIRST", "SECOND", "THIRD"):
        enter(venue, "buy", 100, "10.00", client_id=name)
        expect(other.panel("Orders")).to_contain_text(name)
    assert (len(board.asked), board.row("Orders", "THIRD").count()) == (asked, 0)
    board.page.get_by_role("button", name="Resume").click()
    expect(board.panel("Orders")).to_contain_text("THIRD")


def test_a_search_follows_a_busy_venue_and_a_reset(open_page, venue):
    board = open_page(venue, "orders?search=MINE")
    expect(board.panel("Orders")).to_contain_text("No order that the venue remembers")
    mine = enter(venue, "buy", 100, "10.00", client_id="MINE")
    expect(board.row("Orders", "MINE")).to_contain_text("open")
    # It is then no longer among the latest.
    for _ in range(50):
        enter(venue, "buy", 100, "9.00")
    venue.call("POST", f"/v1/orders/{mine['order_id']}/cancel", {})
    expect(board.row("Orders", "MINE")).to_contain_text("cancelled")
    venue.call("POST", "/v1/reset")
    expect(board.panel("Orders")).to_contain_text("No order that the venue remembers")
    # An address is cut short between two characters, not inside one.
    board.go("orders?search=a" + "\N{ROCKET}" * 300)
    expect(board.panel("Orders").get_by_role("heading")).to_contain_text("\N{ROCKET}")


def test_a_deep_ladder_opens_at_its_best_prices_and_has_room_for_large_ones(open_page, venue):
    for cents in range(25):
        enter(venue, "sell", 999_999, f"189100.{cents:02}")
    board = open_page(venue, "market?symbol=ZVZZT&levels=25")
    best = board.level("Offers", "189100.00")
    expect(best.first).to_be_in_viewport()
    assert best.evaluate_all("cells => cells.filter(c => c.scrollWidth > c.clientWidth)") == []
