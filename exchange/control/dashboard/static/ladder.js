// One venue's book by price: offers above, bids below, and the best of each at the middle.

import { path } from "./api.js";
import { h } from "./dom.js";
import { aligner, count, difference, size, visible, words } from "./format.js";
import { badge, button, empty, headingRow, num, panel } from "./parts.js";
import { linkTo } from "./place.js";
import { redraw } from "./redraw.js";
import { watch } from "./stream.js";

const HEADINGS = [">Price", ">Displayed", ">Ranked only", ">Hidden", "Orders"];
const NOT_CLIENTS = ["(simulated)", "(config)"];
const MAX_CHIPS = 3;
// Empty rows keep the middle still while levels come and go.
const STEADY_ROWS = 8;
const NO_SIZE = { displayed: 0, displayed_only: 0, ranked_only: 0, hidden: 0, orders: [] };

// The level whose queue is shown.
let opened = "";

export function ladders(instrument, venues, levels) {
  const { symbol, bands } = instrument;
  const away = Object.entries(watch(path`/v1/instruments/${symbol}/away`) ?? {});
  const marks = (side, band) =>
    [
      ...away.map(([market, quote]) => [quote[side], `${market} ${count(quote[`${side}_size`])}`]),
      [bands?.[band], `${band} band`],
    ].filter(([price]) => price);
  const ladder = (venue) => {
    const depth = watch(path`/v1/venues/${venue}/depth/${symbol}?levels=${levels}`);
    const aside = depth && [
      depth.held > 0 && badge(`${count(depth.held)} held off the book`),
      depth.state !== "trading" && badge(words(depth.state), "alarm"),
    ];
    const sides = depth && [
      merged(depth.bids, marks("bid", "lower"), -1, levels),
      merged(depth.asks, marks("ask", "upper"), 1, levels),
    ];
    return panel(
      venue,
      { name: `${venue} ladder`, kind: "ladder", aside },
      depth && book(depth, levels, ...sides),
    );
  };
  return venues.length
    ? venues.map(ladder)
    : empty("No venue here lists it. Only its options trade.");
}

/** Other markets' quotes and the bands take their places among the venue's own prices. */
function merged(levels, marks, direction, most) {
  const rows = new Map(levels.map((level) => [level.price, { ...level, marks: [] }]));
  for (const [price, text] of marks) {
    if (!rows.has(price)) rows.set(price, { ...NO_SIZE, price, marks: [] });
    rows.get(price).marks.push(text);
  }
  return [...rows.values()].sort((a, b) => direction * (a.price - b.price)).slice(0, most);
}

function book(depth, most, bids, asks) {
  const all = [...bids, ...asks];
  const scale = {
    price: aligner(all.map((level) => level.price)),
    largest: Math.max(1, ...all.flatMap((l) => [l.displayed, l.ranked_only, l.hidden])),
  };
  const rows = (side, levels) => {
    const blanks = Array.from({ length: STEADY_ROWS - levels.length }, () => [
      h("tr.blank", h("td", { colspan: 5 })),
    ]);
    const id = (level) => `${depth.venue} ${depth.symbol} ${side} ${level.price}`;
    return [...levels.map((level) => levelRows(level, side, id(level), scale)), ...blanks];
  };
  const [bid, ask] = [depth.bids, depth.asks].map(
    (side) => side.find((level) => level.displayed)?.price,
  );
  const spread = bid && ask ? `displayed spread ${difference(ask, bid)}` : "";
  const middle = h(
    "td",
    { colspan: 5 },
    h("span.sell", "▲ Offers"),
    h("span.buy", "▼ Bids"),
    spread,
  );
  const digits = Math.max(0, ...all.map((level) => scale.price(level.price).length));
  return h(
    "table",
    { style: `--price-digits: ${digits}; --size-digits: ${count(scale.largest).length}` },
    headingRow(HEADINGS),
    h("tbody", { key: "asks", "aria-label": "Offers" }, rows("sell", asks).reverse()),
    h(
      "tbody.spread",
      { key: "spread" },
      h("tr", { "data-reveal": `${depth.symbol} ${most}` }, middle),
    ),
    h("tbody", { key: "bids", "aria-label": "Bids" }, rows("buy", bids)),
  );
}

function levelRows(level, side, id, scale) {
  const toggle = () => {
    opened = opened === id ? "" : id;
    redraw();
  };
  const bar = (kind, shares, title) =>
    h(
      `td.num.size.${kind}`,
      { title, style: `--share: ${(100 * shares) / scale.largest}%` },
      size(shares),
    );
  const clients = level.orders.filter((order) => !NOT_CLIENTS.includes(order.port));
  const distinct = [...new Map(clients.map((order) => [order.order_id, order])).values()];
  const price = scale.price(level.price);
  const isOpen = opened === id && level.orders.length > 0;
  const lent = level.displayed_only
    ? `${count(level.displayed_only)} of these are ranked at another price`
    : null;
  return [
    h(
      "tr.level",
      { key: level.price, class: side },
      h(
        "td.num.price",
        level.orders.length
          ? button(price, toggle, { "aria-expanded": String(isOpen), title: "Show the queue" })
          : h("span.quiet", price),
      ),
      bar("displayed", level.displayed, lent),
      bar("ranked", level.ranked_only, "Ranked here, and displayed at another price"),
      bar("unseen", level.hidden, "Ranked here, and not displayed"),
      h(
        "td.chips",
        distinct.slice(0, MAX_CHIPS).map((order) => chip(order, level.price)),
        distinct.length > MAX_CHIPS && h("span.quiet", "… "),
        level.marks.map((text) => h("span.mark", { title: text }, `◂ ${text}`)),
      ),
    ),
    isOpen && queue(level),
  ];
}

function chip(order, price) {
  const isSplit = order.displayed !== null && order.displayed !== order.ranked;
  const other = order.ranked === price ? `shown ${order.displayed}` : `ranks ${order.ranked}`;
  const properties = {
    key: order.order_id,
    href: linkTo("orders", { id: order.order_id }),
    title: `${visible(order.client_id)}: ${standing(order)}`,
  };
  return h("a.chip", properties, visible(order.client_id), isSplit && h("small", ` ${other}`));
}

function standing({ qty, ranked, displayed }) {
  return `${count(qty)} ranked ${ranked}, ${displayed ? `displayed ${displayed}` : "hidden"}`;
}

function queue(level) {
  const row = (order, index) => {
    const isRankedHere = order.ranked === level.price;
    const isShownHere = order.displayed === level.price;
    const shares = (applies) => num(applies && count(order.qty));
    const name = h(
      "a",
      { href: linkTo("orders", { id: order.order_id }) },
      visible(order.client_id),
    );
    return h(
      "tr.queued",
      { title: standing(order) },
      num(isRankedHere && `#${index + 1}`),
      shares(isShownHere),
      shares(!isShownHere && order.displayed),
      shares(!order.displayed),
      h("td.chips", name, h("span.quiet", ` ${order.port}`)),
    );
  };
  const more = h("tr.queued", h("td", { colspan: 4 }), h("td.quiet", "and more"));
  return [level.orders.map(row), level.has_more_orders && more];
}
