// The order ticket. The order belongs to no session, but can have any port's choices.

import { call, choices, path, Refusal } from "./api.js";
import { h } from "./dom.js";
import { Form, given } from "./form.js";
import { upperCase, visible, words } from "./format.js";
import { ladders } from "./ladder.js";
import { stateBadges } from "./market.js";
import { statusBadge } from "./order-list.js";
import { empty, panel } from "./parts.js";
import { linkTo } from "./place.js";
import { refusalOf, watch } from "./stream.js";

const LEVELS = 8;
// The field to change when a rule rejects the order, by the first that its `rule_id` matches.
const CULPRITS = [
  [/^size\.|max_order_qty/, "qty"],
  [/min_qty|minimum/, "min_qty"],
  [/reserve/, "display_qty"],
  [/offset/, "offset"],
  [/peg/, "peg"],
  [/stop/, "stop"],
  [/time_in_force|cross|closed|hours/, "tif"],
  [/post_only/, "post_only"],
  [/halt|expired/, "symbol"],
  [/price|increment|protection|filter|max_order_value/, "price"],
];

const form = new Form("Order ticket");
let sent = null;

export function orderPorts() {
  const takesOrders = (port) => /^(fix|ouch)/.test(port.protocol) && !port.drop_copy;
  return (watch("/v1/ports") ?? []).filter(takesOrders);
}

/** The ticket, and the book that its order would meet. */
export function ticket(symbol) {
  const drawn = form.draw(() => fields(symbol), { "Send order": send });
  const { instrument, refusal } = typedInstrument();
  const book = instrument
    ? ladders(instrument, [form.value("venue")].filter(Boolean), LEVELS)
    : panel("Book", {}, empty(refusal));
  return [
    panel(
      "Order ticket",
      { kind: "ticket", aside: instrument && stateBadges(instrument) },
      drawn,
      outcome(),
    ),
    book,
  ];
}

function typedInstrument() {
  if (form.value("symbol") === null) return {};
  const route = path`/v1/instruments/${form.value("symbol")}`;
  return { instrument: watch(route), refusal: refusalOf(route) };
}

function fields(offeredSymbol) {
  const symbol = form.symbol(offeredSymbol);
  const { instrument } = typedInstrument();
  const isOption = Boolean(instrument?.series);
  const values = (key) => choices("OrderRequest", key);
  const venue = form.choice("venue", "Venue", instrument?.venues ?? []);
  const ports = orderPorts().filter((port) => port.venue === form.value("venue"));
  return [
    form.choice("side", "Side", ["buy", "sell"]),
    form.whole("qty", "Size", { initial: 100 }),
    symbol,
    form.text("price", "Price", { inputmode: "decimal" }),
    venue,
    form.choice(
      "port",
      "Choices of port",
      ports.map((port) => port.name),
      { blank: "defaults" },
    ),
    form.choice("tif", "Time in force", values("tif"), { blank: "default" }),
    form.text("client_id", "Client id", { placeholder: "a new one" }),
    form.whole("display_qty", "Size to show", { placeholder: "all" }),
    form.whole("min_qty", "Minimum size"),
    isOption
      ? [
          form.text("stop", "Stop price"),
          form.choice("capacity", "Capacity", values("capacity"), { initial: "firm" }),
        ]
      : [
          form.choice("peg", "Peg", values("peg"), { blank: "none" }),
          form.text("offset", "Peg offset"),
        ],
    form.text("mpid", "MPID", { placeholder: "CTRL", read: upperCase }),
    form.check("post_only", "Post-Only"),
    form.check("iso", "ISO"),
    !isOption && [
      form.check("hidden", "Hidden"),
      form.check("attributable", "Attributable"),
      form.check("short", "Short"),
    ],
  ];
}

async function send(values) {
  sent = null;
  sent = await call("POST", "/v1/orders", given(values));
  form.clear("client_id");
  if (sent.status !== "rejected") return "";
  const { explanation, rule, rule_id: ruleId } = sent.history.at(-1);
  const [, key] = CULPRITS.find(([pattern]) => pattern.test(ruleId)) ?? [];
  throw new Refusal(`${key in values ? `${key}: ` : ""}${explanation} [${rule}]`);
}

/** The last order that was sent, as it now stands. After a reset, its order id may be another's. */
function outcome() {
  if (!sent) return null;
  const route = path`/v1/orders/${sent.order_id}`;
  const order = watch(route) ?? sent;
  if (refusalOf(route) || order.client_id !== sent.client_id) return null;
  const step = order.history.at(-1);
  const isExplained = order.status === "rejected";
  return h(
    "div.outcome",
    { role: "status" },
    h(
      "p",
      h(
        "a",
        { href: linkTo("orders", { id: sent.order_id }) },
        `Story of ${visible(sent.client_id)}`,
      ),
      " ",
      statusBadge(order.status),
    ),
    !isExplained && [
      h("p", h("b", words(step.event)), " ", step.summary),
      h("p", step.explanation, " ", h("cite", step.rule)),
    ],
  );
}
