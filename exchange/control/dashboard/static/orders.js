// The Orders view: the latest orders, or those that a search found, beside the story of one.

import { once, path } from "./api.js";
import { h } from "./dom.js";
import { aligner, compact, count, timeOfDay, visible } from "./format.js";
import { latestOrders, statusBadge } from "./order-list.js";
import { choiceRow, empty, num, panel, sideMark, table } from "./parts.js";
import { linkTo } from "./place.js";
import { story } from "./story.js";

const HEADINGS = ["Client id", "Port", "Side", ">Size", "Symbol", ">Limit", "Status", "Updated"];

export function ordersView({ search, id }) {
  const { orders, error } = search ? found(search) : { orders: latestOrders() };
  const chosen = id ?? (search && orders?.[0]?.order_id);
  const price = aligner(orders?.map((order) => order.limit) ?? [], "\u00a0");
  const row = (order) =>
    choiceRow(
      {
        key: order.order_id,
        href: linkTo("orders", { search, id: order.order_id }),
        isChosen: String(order.order_id) === String(chosen),
      },
      visible(order.client_id),
      h("td.clip", { title: `${order.port} ${visible(order.login)}` }, order.port),
      h("td", sideMark(order.side)),
      num(count(order.qty)),
      h("td.clip", { title: order.symbol }, visible(compact(order.symbol))),
      num(price(order.limit)),
      h("td", statusBadge(order.status)),
      h("td.time", timeOfDay(order.history[0].time)),
    );
  const none = search
    ? `No order that the venue remembers has had the client id ${visible(search)}. Ids are exact, letter case too.`
    : "No client has sent an order yet.";
  const aside = search && h("a", { href: linkTo("orders") }, "Show the latest");
  return [
    panel(
      search ? `Orders called ${visible(search)}` : "Latest orders",
      { name: "Orders", aside },
      error ? empty(error) : orders && table(HEADINGS, orders.map(row), none),
    ),
    chosen
      ? story(chosen)
      : panel("Story", {}, empty("Choose an order, or press / and type its client id.")),
  ];
}

/** A search reads all of history, so it is made once. The latest orders keep it up to date. */
function found(clientId) {
  const { reply, error } = once(path`/v1/orders?brief=true&limit=100&client_id=${clientId}`);
  const latest = latestOrders() ?? [];
  if (!reply) return { error };
  const byId = new Map(reply.map((order) => [order.order_id, order]));
  for (const order of latest) {
    if (order.client_id === clientId || byId.has(order.order_id)) byId.set(order.order_id, order);
  }
  return { orders: [...byId.values()].sort((a, b) => b.order_id - a.order_id) };
}
