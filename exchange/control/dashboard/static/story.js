// What happened to one order: each step, the rule that decided it, and the quotes that it met.

import { call, path } from "./api.js";
import { h } from "./dom.js";
import { Form, given } from "./form.js";
import { aligner, compact, count, timeOfDay, visible, words } from "./format.js";
import { statusBadge } from "./order-list.js";
import { empty, facts, num, panel, sideMark } from "./parts.js";
import { linkTo } from "./place.js";
import { refusalOf, watch } from "./stream.js";

const STANDINGS = {
  filed: ["as filed", "An SEC rule filing says so"],
  public: ["public source", "A public source other than a filing says so"],
  model: ["our model", "The rule's text is silent or was not available, and this is our reading"],
};
// The first steps of a long story are kept, and its latest.
const FIRST_STEPS_KEPT = 100;

let onCue = { id: null, form: null };

export function story(id) {
  const route = path`/v1/orders/${id}`;
  const order = watch(route);
  if (!order) return panel("Story", {}, empty(refusalOf(route)));
  const isOfSession = !order.port.startsWith("(");
  const aside = [
    h("a", { href: linkTo("market", { symbol: compact(order.symbol) }) }, "Book"),
    isOfSession &&
      h("a", { href: linkTo("sessions", { port: order.port, login: order.login }) }, "Messages"),
  ];
  const steps = order.history.map(step);
  if (order.omitted_steps)
    steps.splice(
      FIRST_STEPS_KEPT,
      0,
      h("li.omitted", `${count(order.omitted_steps)} steps are left out here.`),
    );
  const isOpen = order.status === "open" || order.status === "held";
  return panel(
    "Story",
    { aside, kind: "story" },
    terms(order),
    h("ol", steps),
    isOpen && actions(order),
  );
}

function terms(order) {
  const attribute = ([name, value]) => (value === true ? words(name) : `${words(name)} ${value}`);
  const attributes = Object.entries({ ...order.attributes, ...(order.iso && { iso: true }) });
  return h(
    "div.terms",
    h(
      "h3",
      h("span.id", visible(order.client_id)),
      h(
        "span",
        sideMark(order.side),
        ` ${count(order.qty)} ${visible(compact(order.symbol))}`,
        order.limit && ` at ${order.limit}`,
      ),
      statusBadge(order.status),
    ),
    facts(
      ["Type", words(order.order_type)],
      ["Time in force", words(order.tif)],
      ["Attributes", attributes.map(attribute).join(", ")],
      ["Open", count(order.leaves)],
      ["Filled", count(order.filled) + (order.average_price ? ` at ${order.average_price}` : "")],
      ["Ranked", order.ranked],
      ["Displayed", order.ranked && (order.displayed ?? "hidden")],
      ["Venue", order.venue],
      ["Port", order.port],
      ["Login", visible(order.login)],
      ["MPID", visible(order.mpid)],
      ["Order id", String(order.order_id)],
    ),
  );
}

function step(each, index, all) {
  const [standing, meaning] = STANDINGS[each.standing];
  const isRenamed = index > 0 && each.client_id !== all[index - 1].client_id;
  const notes = [
    isRenamed && `now called ${visible(each.client_id)}`,
    each.match && `match ${each.match}`,
    each.liquidity && `${words(each.liquidity)} (${each.liquidity_flag})`,
  ];
  return h(
    "li",
    h("time", { title: each.time }, timeOfDay(each.time, 6)),
    h(
      "div.what",
      h(
        "p",
        h("b", words(each.event)),
        " ",
        visible(each.summary),
        h(
          "span.quiet",
          notes.filter(Boolean).map((note) => ` · ${note}`),
        ),
      ),
      h("p", visible(each.explanation)),
      h(
        "p.rule",
        h("cite", { title: each.rule_id }, each.rule),
        h("span.badge", { title: meaning }, standing),
      ),
    ),
    quotes(each.quotes),
  );
}

function quotes({ away, nbbo, book }) {
  const price = aligner([away, nbbo, book].flatMap((quote) => [quote.bid, quote.ask]));
  const row = (name, quote) =>
    h(
      "tr",
      h("th", { scope: "row" }, name),
      h("td.num.buy", price(quote.bid)),
      num("×"),
      h("td.num.sell", price(quote.ask)),
    );
  const rows = [row("Away", away), row("NBBO", nbbo), row("Book", book)];
  return h("table.met", { "aria-label": "The bid and offer at that moment" }, h("tbody", rows));
}

function actions({ order_id: id }) {
  if (onCue.id !== id) onCue = { id, form: new Form("Act on the order") };
  const { form } = onCue;
  const act = (verb, body) =>
    call("POST", path`/v1/orders/${id}/${verb}`, given(body)).then(() => form.clear());
  return form.draw(
    () => [
      form.whole("qty", "Size", { placeholder: "all open" }),
      form.text("price", "Fill price", { placeholder: "its rank" }),
    ],
    {
      "Fill it": (values) => act("fill", values),
      "Cancel it": ({ qty }) => act("cancel", { qty }),
    },
  );
}
