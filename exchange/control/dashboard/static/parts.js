// What the views are built from.

import { h } from "./dom.js";
import { redraw } from "./redraw.js";

/** `aside` stands at the far end of the heading. */
export function panel(title, { aside, name = title, kind = "" }, ...content) {
  return h(
    "section.panel",
    { key: name, class: kind, "aria-label": name },
    h("header", h("h2", title), aside && h("div.aside", aside)),
    h("div.body", content),
  );
}

/** A heading that begins with ">" is of numbers. */
export function table(headings, rows, whenEmpty) {
  if (!rows.length) return empty(whenEmpty);
  return h("table", headingRow(headings), h("tbody", rows));
}

export function headingRow(headings) {
  const cell = (text) =>
    h(text[0] === ">" ? "th.num" : "th", { scope: "col" }, text.replace(">", ""));
  return h("thead", h("tr", headings.map(cell)));
}

/** A row that is chosen by a click anywhere on it, or by its link, which J and K step through. */
export function choiceRow({ key, href, isChosen }, label, ...cells) {
  const onclick = (event) => {
    if (!event.target.closest("a, button") && getSelection().isCollapsed) location.hash = href;
  };
  const link = h("a.step", { href, title: label, "aria-current": isChosen && "true" }, label);
  return h("tr.choice", { key, onclick, class: isChosen && "chosen" }, h("td.label", link), cells);
}

export const empty = (...text) => h("p.empty", text);
export const num = (...content) => h("td.num", content);
export const badge = (text, tone = "") => h("span.badge", { class: tone }, text);
export const sideMark = (side) => h("span", { class: side }, side === "buy" ? "Buy" : "Sell");

/** Pairs of a name and a value. One with no value is left out. */
export function facts(...pairs) {
  const given = pairs.filter((pair) => pair && (pair[1] || pair[1] === 0));
  return h(
    "dl.facts",
    given.map(([name, value]) => h("div", h("dt", name), h("dd", value))),
  );
}

export function filterBox(label, value, keep) {
  const oninput = ({ target }) => {
    keep(target.value);
    redraw();
  };
  const properties = { type: "search", placeholder: "Filter", maxlength: 20 };
  return h("input", { ...properties, "aria-label": label, value, oninput });
}

export function button(label, onclick, properties = {}) {
  return h("button", { type: "button", onclick, ...properties }, label);
}
