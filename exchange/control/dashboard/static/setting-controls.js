// Settings that show what is in force, and send only what was changed.

import { call, choices, path } from "./api.js";
import { Form } from "./form.js";
import { empty, panel } from "./parts.js";
import { watch } from "./stream.js";
import { orderPorts } from "./ticket.js";

const flowForm = new Form("Order flow");
const portForm = new Form("Port settings");
let draftPort = null;

function edited(form, values) {
  return Object.fromEntries(Object.entries(values).filter(([key]) => key in form.draft));
}

export function flow() {
  const form = flowForm;
  const now = watch("/v1/flow");
  if (!now) return panel("Order flow", {});
  const list = (key, label, placeholder) => {
    const read = (text) =>
      text
        .toUpperCase()
        .split(",")
        .map((each) => each.trim())
        .filter(Boolean);
    return form.text(key, label, { initial: now[key]?.join(", "), read, placeholder });
  };
  const text = (key, label) => form.text(key, label, { initial: now[key] });
  const fields = () => [
    list("symbols", "Stocks", "all"),
    list("pinned", "Pinned", "none"),
    text("interval", "Interval"),
    text("volatility", "Volatility %"),
    text("max_move", "Max move %"),
    text("spread", "Spread %"),
    text("trade_chance", "Trade chance %"),
    form.whole("depth", "Depth", { initial: now.depth }),
    form.whole("seed", "Seed", { initial: now.seed }),
    form.check("options", "Options too", now.options),
  ];
  const put = async (change) => {
    if (change.pinned === null) change.pinned = [];
    const { enabled } = await call("PUT", "/v1/flow", change);
    form.clear();
    return enabled ? "The live market is running" : "The live market is stopped";
  };
  const actions = {
    Apply: (values) => put(edited(form, values)),
    [now.enabled ? "Stop" : "Start"]: (values) =>
      put({ ...edited(form, values), enabled: !now.enabled }),
  };
  return panel(
    "Order flow",
    { aside: now.enabled ? "● running" : "○ stopped" },
    form.draw(fields, actions),
  );
}

export function portSettings() {
  const form = portForm;
  const names = orderPorts().map((port) => port.name);
  if (!names.length) return panel("Port settings", {}, empty("No port takes orders."));
  const name = names.includes(form.draft.port) ? form.draft.port : names[0];
  if (name !== draftPort) form.draft = { port: name };
  draftPort = name;
  const route = path`/v1/ports/${name}/settings`;
  const now = watch(route);
  const choice = (key, label) =>
    now[key] && form.choice(key, label, choices("PortChange", key), { initial: now[key] });
  const postOnly = (key, label) =>
    form.choice(`post_only.${key}`, label, choices("PostOnlyChange", key), {
      initial: now.post_only[key],
    });
  const fields = () => [
    form.choice("port", "Port", names),
    now && [
      now.post_only && [
        postOnly("on_away_quote", "Post-Only: away"),
        postOnly("on_book_order", "Post-Only: book"),
      ],
      choice("repricing", "Re-pricing"),
      choice("on_unlock", "On unlock"),
      choice("slide", "Slide"),
      choice("self_match", "Self-match"),
      choice("corporate_actions", "Corporate actions"),
      form.whole("max_order_qty", "Max size", { initial: now.max_order_qty, placeholder: "any" }),
      form.text("max_order_value", "Max value", {
        initial: now.max_order_value,
        placeholder: "any",
      }),
      form.whole("throttle.messages", "Throttle: messages", {
        initial: now.throttle?.messages,
        placeholder: "none",
      }),
      form.text("throttle.per", "Throttle: per", { initial: now.throttle?.per ?? "1s" }),
      form.check("cancel_on_disconnect", "Cancel on disconnect", now.cancel_on_disconnect),
    ],
  ];
  const apply = async (values) => {
    const change = {};
    for (const [key, value] of Object.entries(edited(form, values))) {
      const [outer, inner] = key.split(".");
      if (key !== "port") change[outer] = inner ? { ...change[outer], [inner]: value } : value;
    }
    if (change.throttle) {
      const messages = values["throttle.messages"];
      change.throttle =
        messages === null ? null : { messages, per: values["throttle.per"] ?? "1s" };
    }
    await call("PUT", route, change);
    form.draft = { port: name };
    return "In force for new orders";
  };
  const others = Object.keys(now?.mpids ?? {});
  const aside = others.length > 0 && `With choices of their own: ${others.join(", ")}`;
  return panel("Port settings", { aside }, form.draw(fields, { Apply: apply }));
}
