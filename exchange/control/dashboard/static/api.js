// The control API. Addresses are relative, so that the page works behind a proxy's prefix too.

import { redraw } from "./redraw.js";

// For this tab alone, and never in a URL.
export const token = {
  get: () => sessionStorage.getItem("venuesim.token"),
  set: (text) => sessionStorage.setItem("venuesim.token", text),
  forget: () => sessionStorage.removeItem("venuesim.token"),
};

export class Refusal extends Error {}

/** A tag for templates, which escapes each value: path`/v1/instruments/${symbol}`. */
export function path(parts, ...values) {
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

export async function call(method, route, body) {
  let response, reply;
  try {
    const headers = token.get() ? { Authorization: `Bearer ${token.get()}` } : {};
    response = await fetch(`.${route}`, { method, headers, body: body && JSON.stringify(body) });
    reply = await response.json();
  } catch {
    throw new Refusal("The venue did not answer.");
  }
  if (!response.ok) throw new Refusal(reply.error);
  return reply;
}

const asked = new Map();

/** `{reply}` or `{error}` once it has come, of a route that costs too much to be watched. */
export function once(route) {
  if (!asked.has(route)) {
    const answer = {};
    asked.set(route, answer);
    call("GET", route)
      .then((reply) => (answer.reply = reply))
      .catch((refusal) => (answer.error = refusal.message))
      .finally(redraw);
  }
  return asked.get(route);
}

export function askAgain(prefix = "") {
  for (const route of asked.keys()) if (route.startsWith(prefix)) asked.delete(route);
}

/** The values that a request's key can have, from the API's own description. */
export function choices(body, key) {
  const schema = once("/openapi.json").reply?.components.schemas[body].properties[key];
  return [schema, ...(schema?.anyOf ?? [])].flatMap((each) => each?.enum ?? []);
}
