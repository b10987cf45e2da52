import { askAgain } from "./api.js";
import { banner, bar } from "./bar.js";
import { controlsView } from "./controls.js";
import { dialogs, showDialogs } from "./dialogs.js";
import { h, patch, reveal } from "./dom.js";
import { listenToKeys } from "./keys.js";
import { marketView } from "./market.js";
import { ordersView } from "./orders.js";
import { place } from "./place.js";
import { drawWith, redraw } from "./redraw.js";
import { sessionsView } from "./sessions.js";
import { askForMore, connect, link } from "./stream.js";

const VIEWS = new Map([
  ["market", marketView],
  ["orders", ordersView],
  ["sessions", sessionsView],
  ["controls", controlsView],
]);

function draw() {
  const here = place();
  const view = VIEWS.has(here.view) ? here.view : "market";
  const hasData = link.state === "live" || link.state === "lost";
  const content = hasData && VIEWS.get(view)(here);
  const main = h("main", { key: view, class: `${view} ${link.state}` }, content);
  const page = [bar([...VIEWS.keys()], view, here), banner(), main, ...dialogs()];
  patch(document.getElementById("page"), page.filter(Boolean));
  reveal();
  showDialogs();
  askForMore();
}

addEventListener("hashchange", () => {
  link.isPaused = false;
  if (!place().search) askAgain("/v1/orders");
  redraw();
});
listenToKeys();
drawWith(draw);
connect();
