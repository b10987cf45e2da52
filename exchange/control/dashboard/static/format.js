// Prices stay the decimal strings that the venue sent. They become numbers only to be placed.

const GROUPED = new Intl.NumberFormat("en-US");

export const count = (number) => GROUPED.format(number);
export const size = (number) => (number ? count(number) : "");
export const words = (name) => name.replaceAll("_", " ");
export const timeOfDay = (time, decimals = 0) => time.slice(11, decimals ? 20 + decimals : 19);
export const upperCase = (text) => text.toUpperCase();
export const compact = (symbol) => symbol.replaceAll(" ", "");

const decimalsOf = (price) => price?.split(".")[1]?.length ?? 0;

/** Writes each of a column's prices with as many decimals as the finest, so that they line up. */
export function aligner(prices, filler = "0") {
  const decimals = Math.max(2, ...prices.map(decimalsOf));
  return (price) => (price ? price + filler.repeat(decimals - decimalsOf(price)) : "–");
}

/** Exact, since a price has at most five decimals and twelve digits. */
export function difference(high, low) {
  return (Number(high) - Number(low)).toFixed(Math.max(decimalsOf(high), decimalsOf(low)));
}

/** Clients' text may hold characters that would not show, or would turn the line around. */
export function visible(text) {
  const escape = (character) => `\\x${character.codePointAt(0).toString(16).padStart(2, "0")}`;
  return String(text).replace(/\p{C}/gu, escape);
}
