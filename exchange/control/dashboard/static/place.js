// Where the reader is, such as #orders?id=7. It is in the address, so a link to it can be shared.

const MAX_VALUE_LENGTH = 200;

export function place() {
  const [, view, query] = location.hash.match(/^#?([^?]*)\??(.*)$/s);
  const pairs = [...new URLSearchParams(query)];
  const cut = (value) => [...value].slice(0, MAX_VALUE_LENGTH).join("");
  const values = pairs.map(([key, value]) => [key, cut(value)]);
  return { ...Object.fromEntries(values), view };
}

export function linkTo(view, values = {}) {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== null);
  return `#${view}${given.length ? "?" : ""}${new URLSearchParams(given)}`;
}
