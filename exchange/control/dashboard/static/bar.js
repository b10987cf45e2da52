// The top of every view: tabs, the search, the clock, and whether the venue is there.

import { askAgain } from "./api.js";
import { showKeys } from "./dialogs.js";
import { h } from "./dom.js";
import { timeOfDay, words } from "./format.js";
import { badge, button } from "./parts.js";
import { linkTo } from "./place.js";
import { redraw } from "./redraw.js";
import { link, watch } from "./stream.js";
import { otherTheme, switchTheme } from "./theme.js";

const STATES = {
  connecting: "○ Connecting",
  live: "● Live",
  lost: "✕ Lost",
  locked: "✕ Locked",
  paused: "‖ Paused",
};

// Each tab goes back to where it was left. Market and Controls share their symbol.
const lastPlaces = new Map();
let symbol;
let typed = "";

export function bar(views, current, { view: _, ...here }) {
  lastPlaces.set(current, here);
  symbol = here.symbol ?? symbol;
  const tab = (view, index) => {
    const last = lastPlaces.get(view) ?? {};
    const isOfSymbol = view === "market" || view === "controls";
    const href = linkTo(view, isOfSymbol && last.symbol !== symbol ? { symbol } : last);
    const label = view[0].toUpperCase() + view.slice(1);
    const properties = { href, "aria-current": view === current && "page", "data-key": index + 1 };
    return h("a", properties, h("kbd", { "aria-hidden": "true" }, index + 1), label);
  };
  const state = link.isPaused && link.state === "live" ? "paused" : link.state;
  return h(
    "header.bar",
    h("h1", "venuesim"),
    h("nav", { "aria-label": "Views" }, views.map(tab)),
    search(),
    h("div.clock", clock()),
    h("span.link", { class: state, role: "status", "aria-label": "Connection" }, STATES[state]),
    button(link.isPaused ? "Resume" : "Pause", togglePause, { "data-key": "p" }),
    button(otherTheme() === "dark" ? "Dark" : "Light", switchTheme, { "data-key": "d" }),
    button("Keys", showKeys, { "data-key": "?" }),
  );
}

export function banner() {
  if (link.state !== "lost") return null;
  const cause = link.cause && ` (${link.cause})`;
  return h(
    "p.banner",
    { role: "alert" },
    `Lost the venue${cause}. What is shown is out of date. Reconnecting…`,
  );
}

function togglePause() {
  link.isPaused = !link.isPaused;
  redraw();
}

function search() {
  const onsubmit = (event) => {
    event.preventDefault();
    askAgain("/v1/orders");
    location.hash = linkTo("orders", { search: typed.trim() || null });
    redraw();
  };
  const box = h("input", {
    type: "search",
    placeholder: "Find an order by client id  /",
    "aria-label": "Find an order by client id",
    "data-key": "/",
    spellcheck: "false",
    value: typed,
    oninput: ({ target }) => (typed = target.value),
  });
  return h("form", { role: "search", onsubmit }, box);
}

function clock() {
  const now = watch("/v1/clock");
  const breaker = watch("/v1/circuit-breaker");
  if (!now) return null;
  const phases = [...new Set(Object.values(now.phases))];
  const each = Object.entries(now.phases).map(([venue, phase]) => `${venue}: ${words(phase)}`);
  return [
    breaker?.in_force && badge(`Circuit breaker ${breaker.level}`, "alarm"),
    h("span.badge", { title: each.join("\n") }, now.closed_for ?? phases.map(words).join(" / ")),
    h("span.quiet", now.time.slice(0, 10)),
    h("time", { title: `Simulated New York time, on a ${now.mode} clock` }, timeOfDay(now.time)),
    now.mode === "manual" && h("span.quiet", "manual"),
  ];
}
