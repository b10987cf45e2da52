// The Market view: one instrument, on every venue that lists it.

import { path } from "./api.js";
import { chain } from "./chain.js";
import { chart } from "./chart.js";
import { h } from "./dom.js";
import { aligner, compact, count, size, timeOfDay, visible, words } from "./format.js";
import { ladders } from "./ladder.js";
import { latestOrders, statusBadge } from "./order-list.js";
import { badge, choiceRow, empty, facts, filterBox, num, panel, sideMark, table } from "./parts.js";
import { linkTo } from "./place.js";
import { refusalOf, watch } from "./stream.js";

const LEVELS = ["8", "25", "100"];

let prefix = "";

/** The one that was chosen, or else the first. */
export function symbolAt(here) {
  return here.symbol || watch("/v1/quotes?limit=1")?.quotes[0]?.symbol;
}

export function marketView(here) {
  const symbol = symbolAt(here);
  const route = symbol && path`/v1/instruments/${symbol}`;
  const instrument = route && watch(route);
  const stock = instrument?.series?.underlying ?? symbol;
  const left = h("div.column.left", { key: "left" }, stocks(stock, here.levels), orders());
  if (!instrument) return [left, h("div.column", empty(refusalOf(route)))];
  const levels = LEVELS.includes(here.levels) ? here.levels : LEVELS[0];
  const trades = watch(`${route}/trades`);
  return [
    left,
    h(
      "div.column.middle",
      { key: "middle" },
      headline(instrument, watch(`${route}/nbbo`), { ...here, symbol }, levels),
      h("div.row.ladders", ladders(instrument, instrument.venues, Number(levels))),
      h("div.row.lower", chart(trades, instrument.bands), chain(stock, instrument, here)),
    ),
    h("div.column.right", { key: "right" }, awayQuotes(watch(`${route}/away`)), tape(trades)),
  ];
}

export function stateBadges(instrument) {
  const { halted, halt_reason: reason, resumes_at: until, luld_state: luld } = instrument;
  const halt = ["Halted", reason, until && `until ${timeOfDay(until)}`].filter(Boolean).join(" ");
  return [
    halted && badge(halt, "alarm"),
    luld !== "normal" && badge(`LULD ${luld}${instrument.luld_forced ? ", forced" : ""}`, "alarm"),
    instrument.short_sale_test !== "none" && badge("Short sale test", "alarm"),
    instrument.tick_pilot !== null && badge(`Tick pilot ${instrument.tick_pilot || "control"}`),
    instrument.excluded && badge("No price checks"),
  ];
}

function headline(instrument, nbbo, { view: _, ...here }, levels) {
  const { bands, symbol } = instrument;
  const quoted = (side, price, shares) =>
    price ? [h(`b.${side}`, price), h("span.quiet", ` ×${count(shares)}`)] : "–";
  const depth = (each) =>
    h(
      "a",
      {
        href: linkTo("market", { ...here, levels: each }),
        "aria-current": each === levels && "true",
      },
      each,
    );
  return h(
    "section.panel.headline",
    { "aria-label": "Quote" },
    h("div.name", h("h2", compact(symbol)), h("div", stateBadges(instrument))),
    nbbo &&
      facts(
        ["NBB", quoted("buy", nbbo.bid, nbbo.bid_size)],
        ["NBO", quoted("sell", nbbo.ask, nbbo.ask_size)],
        ["Last", nbbo.last_sale ?? "–"],
        ["Volume", count(nbbo.volume)],
        bands && ["Bands", `${bands.lower ?? "none"} – ${bands.upper}`],
      ),
    h(
      "div.tools",
      h("span.switch", "Levels", LEVELS.map(depth)),
      h("a", { href: linkTo("controls", { symbol }) }, "Ticket"),
    ),
  );
}

function stocks(chosen, levels) {
  const list = watch(path`/v1/quotes?limit=100&prefix=${prefix.trim().toUpperCase()}`);
  const price = aligner(list?.quotes.flatMap((quote) => [quote.bid, quote.ask]) ?? [], "\u00a0");
  const row = ({ symbol, bid, ask, halted }) =>
    choiceRow(
      { key: symbol, href: linkTo("market", { symbol, levels }), isChosen: symbol === chosen },
      symbol,
      halted
        ? h("td.num", { colspan: 2 }, badge("Halted", "alarm"))
        : [num(price(bid)), num(price(ask))],
    );
  const none = prefix.trim() ? "No stock begins like that." : "None is configured.";
  return panel(
    "Stocks",
    { aside: filterBox("Filter the stocks", prefix, (text) => (prefix = text)) },
    list && table(["Symbol", ">NBB", ">NBO"], list.quotes.map(row), none),
    list?.omitted > 0 && empty(`${count(list.omitted)} more. Type to find one.`),
  );
}

function orders() {
  const latest = latestOrders();
  const row = (order) =>
    choiceRow(
      { key: order.order_id, href: linkTo("orders", { id: order.order_id }) },
      visible(order.client_id),
      h(
        "td.clip",
        { title: order.symbol },
        sideMark(order.side),
        " ",
        visible(compact(order.symbol)),
      ),
      h("td", statusBadge(order.status)),
    );
  const rows = latest?.map(row);
  const none = "No client has sent one yet.";
  return panel(
    "Latest orders",
    { kind: "grow" },
    rows && table(["Client id", "Order", "Status"], rows, none),
  );
}

function awayQuotes(markets) {
  const quotes = Object.entries(markets ?? {});
  const price = aligner(quotes.flatMap(([, quote]) => [quote.bid, quote.ask]));
  const row = ([market, quote]) =>
    h(
      "tr",
      { key: market },
      h("td.clip", market),
      num(size(quote.bid_size)),
      h("td.num.buy", price(quote.bid)),
      h("td.num.sell", price(quote.ask)),
      num(size(quote.ask_size)),
    );
  const headings = ["Market", ">Size", ">Bid", ">Ask", ">Size"];
  return panel(
    "Away quotes",
    {},
    markets && table(headings, quotes.map(row), "No other market quotes it."),
  );
}

function tape(view) {
  const trades = view?.trades ?? [];
  const price = aligner(trades.map((trade) => trade.price));
  const row = (trade, index) => {
    const move = index && Math.sign(trade.price - trades[index - 1].price);
    const note = trade.broken ? "broken" : trade.cross && words(trade.cross);
    return h(
      "tr",
      { class: trade.broken && "broken", title: trade.match && `Match ${trade.match}` },
      h("td.time", timeOfDay(trade.time, 1)),
      num(
        price(trade.price),
        h("span.move", { class: ["sell", "", "buy"][move + 1] }, ["▼", "", "▲"][move + 1]),
      ),
      num(count(trade.qty)),
      h("td.clip", note && [badge(note), " "], trade.venue ?? "away"),
    );
  };
  const rows = trades.map(row).reverse();
  return panel(
    "Trades",
    { kind: "grow" },
    view && table(["Time", ">Price", ">Size", "Venue"], rows, "None yet."),
  );
}
