// The options on a stock, for one expiry: calls at the left of each strike, and puts at its right.

import { path } from "./api.js";
import { h } from "./dom.js";
import { aligner, compact, size } from "./format.js";
import { badge, empty, num, panel } from "./parts.js";
import { linkTo } from "./place.js";
import { refusalOf, watch } from "./stream.js";

// Outlives the wait for another expiry's quotes, so that its list keeps the focus.
let listed = { stock: null, expiries: [] };

export function chain(stock, instrument, here) {
  const expiry = here.expiry ?? instrument.series?.expiry;
  const route = path`/v1/instruments/${stock}/chain` + (expiry ? path`?expiry=${expiry}` : "");
  const view = watch(route);
  if (view) listed = { stock, expiries: view.expiries };
  const expiries = listed.stock === stock ? listed.expiries : [];
  if (!expiry && !expiries.length) return null;
  const oninput = ({ target }) => {
    location.hash = linkTo("market", {
      symbol: compact(instrument.symbol),
      levels: here.levels,
      expiry: target.value,
    });
  };
  const options = expiries.map((value) => h("option", { value }, value));
  const aside = h(
    "select",
    { "aria-label": "Expiry", value: view?.expiry ?? expiry, oninput },
    options,
  );
  return panel(
    "Option chain",
    { kind: "chain", aside },
    view ? strikes(view, stock, instrument, here) : empty(refusalOf(route)),
  );
}

function strikes(view, stock, instrument, here) {
  const quotes = view.strikes.flatMap((row) => [row.call, row.put]).filter(Boolean);
  const price = aligner(quotes.flatMap((quote) => [quote.bid, quote.ask, quote.last_sale]));
  const strike = aligner(view.strikes.map((row) => row.strike));
  const cells = (quote, kind) => {
    if (!quote) return h("td", { colspan: 4 });
    const isChosen = quote.symbol === instrument.symbol;
    const href = linkTo("market", { symbol: compact(quote.symbol), levels: here.levels });
    const properties = {
      href,
      "aria-label": `${kind} ${compact(quote.symbol)}`,
      "data-reveal": isChosen && quote.symbol,
      "aria-current": isChosen && "true",
    };
    return [
      h("td", h("a", properties, kind)),
      quote.halted
        ? h("td.num", { colspan: 2 }, badge("Halted", "alarm"))
        : [
            h("td.num.buy", { title: size(quote.bid_size) }, price(quote.bid)),
            h("td.num.sell", { title: size(quote.ask_size) }, price(quote.ask)),
          ],
      num(price(quote.last_sale)),
    ];
  };
  const row = (each) =>
    h(
      "tr",
      { key: `${each.root} ${each.strike}` },
      cells(each.call, "Call"),
      h(
        "th.num.strike",
        { scope: "row" },
        each.root !== stock && `${each.root} `,
        strike(each.strike),
      ),
      cells(each.put, "Put"),
    );
  const headings = () => [h("td"), ["Bid", "Ask", "Last"].map((text) => h("th.num", text))];
  return h(
    "table",
    h("thead", h("tr", headings(), h("th.num.strike", "Strike"), headings())),
    h("tbody", view.strikes.map(row)),
  );
}
