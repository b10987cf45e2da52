// What the lists of orders share.

import { badge } from "./parts.js";
import { watch } from "./stream.js";

const STATUSES = {
  open: ["○ open", "good"],
  held: ["◌ held", "good"],
  filled: ["● filled", ""],
  cancelled: ["– cancelled", ""],
  rejected: ["✕ rejected", "alarm"],
};

/** Newest first, each with only its latest step. Those of the configuration are no client's. */
export function latestOrders() {
  const latest = watch("/v1/orders?brief=true&limit=50");
  return latest?.filter((order) => order.port !== "(config)").reverse();
}

export function statusBadge(status) {
  return badge(...STATUSES[status]);
}
