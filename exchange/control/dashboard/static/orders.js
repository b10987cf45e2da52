// The Orders view: the latest orders, or those that a search found, beside the story of one.

import { askAgain, once, path } from "./api.js";
import { h } from "./dom.js";
import { aligner, compact, count, timeOfDay, visible } from "./format.js";
import { latestOrders, statusBadge } from "./order-list.js";
import { choiceRow, empty, num, panel, sideMark, table } from "./parts.js";
import { linkTo } from "./place.js";
import { story } from "./story.js";
import { watch } from "./stream.js";

const HEADINGS = ["Client id", "Port", "Side", ">Size", "Symbol", ">Limit", "Status", "Updated"];
const MAX_FOUND = 100;

let newestId = 0;

export function ordersView({ search, id }) {
  const { orders, error } = search ? found(search) : { orders: latestOrders() };
  const chosen = id ?? (search && orders?.[0]?.order_id);
  // A search's reply may be older than the story beside it.
  const told = chosen && watch(path`/v1/orders/${chosen}`);
  const freshest = (order) => (order.order_id === told?.order_id ? told : order);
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
      h("td.time", timeOfDay(order.history.at(-1).time)),
    );
  const none = search
    ? `No order that the venue remembers has had the client id ${visible(search)}. Ids are exact, letter case too.`
    : "No client has sent an order yet.";
  const aside = search && h("a", { href: linkTo("orders") }, "Show the latest");
  return [
    panel(
      search ? `Orders called ${visible(search)}` : "Latest orders",
      { name: "Orders", aside },
      error ? empty(error) : orders && table(HEADINGS, orders.map(freshest).map(row), none),
    ),
    chosen
      ? story(chosen)
      : panel("Story", {}, empty("Choose an order, or press / and type its client id.")),
  ];
}

/** A search reads all of history, so it is made once. The latest orders keep it up to date. */
function found(clientId) {
  const latest = latestOrders();
  if (latest) searchAgainIfReset(latest[0]?.order_id ?? 0);
  const answer = once(path`/v1/orders?brief=true&limit=${MAX_FOUND}&client_id=${clientId}`);
  if (!answer.reply) return { error: answer.error };
  const byId = new Map(answer.reply.map((order) => [order.order_id, order]));
  for (const order of latest ?? []) {
    if (order.client_id === clientId || byId.has(order.order_id)) byId.set(order.order_id, order);
  }
  // Kept, since an order that came after the search soon leaves the latest of a busy venue.
  answer.reply = [...byId.values()].sort((a, b) => b.order_id - a.order_id).slice(0, MAX_FOUND);
  return { orders: answer.reply };
}

function searchAgainIfReset(id) {
  if (id < newestId) askAgain("/v1/orders");
  newestId = id;
}
