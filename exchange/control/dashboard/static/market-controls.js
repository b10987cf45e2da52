// The market around the venues: other markets' quotes, halts, the clock, and the reset.

import { call, choices, path } from "./api.js";
import { Form, given, needed } from "./form.js";
import { compact, timeOfDay } from "./format.js";
import { empty, panel } from "./parts.js";
import { watch } from "./stream.js";

const forms = {
  away: new Form("Away quote"),
  halt: new Form("Halt"),
  breaker: new Form("Circuit breaker", "level"),
  advance: new Form("Advance the clock", "advance"),
  set: new Form("Set the clock", "set"),
  reset: new Form("Reset"),
};

let isResetArmed = false;
addEventListener("hashchange", () => (isResetArmed = false));

export function awayQuote(symbol) {
  const form = forms.away;
  const put = async (values, quote) => {
    const route = path`/v1/instruments/${needed(values, "symbol")}/away/${needed(values, "market")}`;
    const nbbo = await call("PUT", route, given(quote));
    return `The NBBO is ${nbbo.bid ?? "–"} × ${nbbo.ask ?? "–"}`;
  };
  const quoteIn = ({ bid, ask, bid_size, ask_size }) => ({ bid, ask, bid_size, ask_size });
  const fields = () => [
    form.symbol(symbol),
    form.text("bid", "Bid", { placeholder: "none" }),
    form.text("ask", "Ask", { placeholder: "none" }),
    form.text("market", "Market", { initial: "away" }),
    form.whole("bid_size", "Bid size", { initial: 100 }),
    form.whole("ask_size", "Ask size", { initial: 100 }),
  ];
  const actions = {
    "Set quote": (values) => put(values, quoteIn(values)),
    Withdraw: (values) => put(values, {}),
  };
  return panel("Away quote", {}, form.draw(fields, actions));
}

export function halts(symbol) {
  const form = forms.halt;
  const change = (verb, done) => async (values) => {
    const body = verb === "halt" ? given({ reason: values.reason }) : {};
    const instrument = await call(
      "POST",
      path`/v1/instruments/${needed(values, "symbol")}/${verb}`,
      body,
    );
    return `${compact(instrument.symbol)} ${done}`;
  };
  const force = async (values) => {
    const route = path`/v1/instruments/${needed(values, "symbol")}/luld`;
    return `The state is ${(await call("PUT", route, { state: values.state })).luld_state}`;
  };
  const fields = () => [
    form.symbol(symbol),
    form.choice("reason", "Halt code", choices("HaltRequest", "reason"), { blank: "none" }),
    form.choice("state", "LULD state", choices("LuldRequest", "state"), { initial: "normal" }),
  ];
  const actions = {
    Halt: change("halt", "is halted"),
    Resume: change("resume", "is resumed"),
    "Force the state": force,
  };
  const trip = async ({ level }) => {
    const breaker = await call("POST", "/v1/circuit-breaker", { level: Number(level) });
    return `Every stock is halted${breaker.ends_at ? ` until ${timeOfDay(breaker.ends_at)}` : ""}`;
  };
  const level = () => forms.breaker.choice("level", "Circuit breaker", ["1", "2", "3"]);
  return panel(
    "Halts",
    {},
    form.draw(fields, actions),
    inline(forms.breaker.draw(level, { Trip: trip })),
  );
}

export function clock() {
  const move = (body) =>
    call("POST", "/v1/clock", body).then(
      ({ time }) => `It is ${time.slice(0, 10)} ${timeOfDay(time)}`,
    );
  const mode = watch("/v1/clock")?.mode;
  const by = () => forms.advance.text("advance", "Advance by", { initial: "1m" });
  const to = () => forms.set.text("set", "Set to", { placeholder: "15:59:00" });
  return panel(
    "Clock",
    { aside: mode },
    inline(
      forms.advance.draw(by, { Advance: (values) => move({ advance: needed(values, "advance") }) }),
    ),
    inline(
      forms.set.draw(to, {
        Set: (values) => move({ set: needed(values, "set") }),
        "Next day": () => move({ set: "next_day" }),
      }),
    ),
  );
}

export function reset() {
  const arm = (isArmed) => () => {
    isResetArmed = isArmed;
  };
  const confirm = async () => {
    isResetArmed = false;
    await call("POST", "/v1/reset");
    return "The venue is as it was at the start";
  };
  const actions = isResetArmed
    ? { "Keep it": arm(false), "Yes, reset": confirm }
    : { "Reset…": arm(true) };
  const warning = "Forgets every order, and cuts every client off.";
  return panel(
    "Reset",
    {},
    empty(warning),
    forms.reset.draw(() => [], actions),
  );
}

function inline(form) {
  form.classList.add("inline");
  return form;
}
