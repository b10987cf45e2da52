// The Controls view: everything that sets the market up, or disturbs it.

import { h } from "./dom.js";
import { faults } from "./fault-controls.js";
import { awayQuote, clock, halts, reset } from "./market-controls.js";
import { symbolAt } from "./market.js";
import { flow, portSettings } from "./setting-controls.js";
import { ticket } from "./ticket.js";

export function controlsView(here) {
  const symbol = symbolAt(here);
  const [form, book] = ticket(symbol);
  return [
    h("div.column", form, halts(symbol), reset()),
    h("div.column", book, awayQuote(symbol), clock()),
    h("div.column", portSettings(), flow(), faults()),
  ];
}
