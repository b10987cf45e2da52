// The options on a stock, for one expiry: calls at the left of each strike, and puts at its right.

import { path } from "./api.js";
import { h } from "./dom.js";
import { aligner, compact, size } from "./format.js";
import { badge, empty, num, panel } from "./parts.js";
import { linkTo } from "./place.js";
import { refusalOf, watch } from "./stream.js";

export function chain(stock, instrument, here) {
  const expiry = here.expiry ?? instrument.series?.expiry;
  const route = path`/v1/instruments/${stock}/chain` + (expiry ? path`?expiry=${expiry}` : "");
  const view = watch(route);
  if (!view?.expiry) return expiry && panel("Option chain", {}, empty(refusalOf(route)));
  const quotes = view.strikes.flatMap((row) => [row.call, row.put]).filter(Boolean);
  const price = aligner(quotes.flatMap((quote) => [quote.bid, quote.ask, quote.last_sale]));
  const strike = aligner(view.strikes.map((row) => row.strike));
  const cells = (quote, kind) => {
    if (!quote) return h("td", { colspan: 4 });
    const isChosen = quote.symbol === instrument.symbol;
    const href = linkTo("market", { symbol: compact(quote.symbol), levels: here.levels });
    const properties = {
      href,
      "aria-label": compact(quote.symbol),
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
  const headings = () => ["", "Bid", "Ask", "Last"].map((text) => h("th.num", text));
  const oninput = ({ target }) => {
    location.hash = linkTo("market", {
      symbol: compact(instrument.symbol),
      levels: here.levels,
      expiry: target.value,
    });
  };
  const options = view.expiries.map((value) => h("option", { value }, value));
  return panel(
    "Option chain",
    {
      kind: "chain",
      aside: h("select", { "aria-label": "Expiry", value: view.expiry, oninput }, options),
    },
    h(
      "table",
      h("thead", h("tr", headings(), h("th.num.strike", "Strike"), headings())),
      h("tbody", view.strikes.map(row)),
    ),
  );
}
