// The day's prices as candles. One that rose is hollow and one that fell is solid, so that colour
// is not needed. Places are in per cent, and the browser fits them to the panel.

import { h } from "./dom.js";
import { count, timeOfDay } from "./format.js";
import { empty, panel } from "./parts.js";

const LEAST_SLOTS = 40;
const PRICE_TOP = 6;
const PRICE_BOTTOM = 78;
const VOLUME_HEIGHT = 16;

const percent = (number) => `${number.toFixed(2)}%`;

export function chart(view, bands) {
  const bars = view?.bars ?? [];
  if (!bars.length) return panel("Price", { kind: "chart" }, view && empty("No trades yet."));
  const scale = priceScale(bars, bands);
  const slot = 100 / Math.max(LEAST_SLOTS, bars.length);
  const busiest = Math.max(...bars.map((bar) => bar.volume));
  const across = (kind, price) =>
    h(`line.${kind}`, {
      x1: 0,
      x2: "100%",
      y1: percent(scale.y(price)),
      y2: percent(scale.y(price)),
    });
  const band = (name) =>
    scale.bands.includes(bands?.[name]) && [
      across("band", bands[name]),
      h(
        "text",
        { x: 4, y: percent(scale.y(bands[name])), dy: name === "upper" ? 12 : -4 },
        `${name} band ${bands[name]}`,
      ),
    ];
  const [first, last] = [bars[0], bars.at(-1)];
  const summary = `From ${first.open} at ${timeOfDay(first.time)} to ${last.close} at ${timeOfDay(last.time)}`;
  const label = (price) => h("text", { x: 6, y: percent(scale.y(price)), dy: 4 }, price);
  const length = view.bar_seconds < 60 ? `${view.bar_seconds} s` : `${view.bar_seconds / 60} min`;
  return panel(
    "Price",
    { kind: "chart", aside: `${length} bars; hollow rose, solid fell` },
    h(
      "svg.plot",
      { role: "img", "aria-label": summary },
      scale.ticks.map((price) => across("grid", price)),
      band("upper"),
      band("lower"),
      bars.map((bar, index) => candle(bar, index * slot, slot, scale.y, bar.volume / busiest)),
    ),
    h(
      "svg.axis",
      { "aria-hidden": "true", style: `--digits: ${scale.ticks.at(-1)?.length ?? 0}` },
      scale.ticks.map(label),
    ),
    h(
      "div.times",
      { style: `width: ${percent(bars.length * slot)}` },
      h("span", timeOfDay(first.time)),
      bars.length > 1 && h("span", timeOfDay(last.time)),
    ),
  );
}

function priceScale(bars, bands) {
  let low = Math.min(...bars.map((bar) => bar.low));
  let high = Math.max(...bars.map((bar) => bar.high));
  const tick = high < 1 && bars.some((bar) => /\.\d{3}/.test(bar.close)) ? 0.0001 : 0.01;
  // A band that is far away would flatten the prices.
  const reach = Math.max(3 * (high - low), 0.005 * high);
  const near = [bands?.lower, bands?.upper].filter(
    (band) => band && band > low - reach && band < high + reach,
  );
  low = Math.min(low - tick, ...near);
  high = Math.max(high + tick, ...near);
  const rough = Math.max(tick, (high - low) / 5);
  const power = 10 ** Math.floor(Math.log10(rough) + 1e-9);
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => each >= rough * 0.999);
  const ticks = [];
  for (let n = Math.ceil(low / step - 1e-9); n * step <= high + 1e-9; n++) {
    ticks.push((n * step).toFixed(step < 0.01 ? 4 : 2));
  }
  const y = (price) => PRICE_BOTTOM - ((price - low) / (high - low)) * (PRICE_BOTTOM - PRICE_TOP);
  return { y, ticks, bands: near };
}

function candle(bar, left, slot, y, busyness) {
  const [top, bottom] = [y(bar.open), y(bar.close)].sort((a, b) => a - b);
  const [x, middle, width] = [left + slot * 0.2, left + slot / 2, slot * 0.6].map(percent);
  const upright = (from, to) =>
    h("line", { x1: middle, x2: middle, y1: percent(from), y2: percent(to) });
  const volume = busyness * VOLUME_HEIGHT;
  const kind = ["fell", "level", "rose"][Math.sign(bar.close - bar.open) + 1];
  const { open, high, low, close } = bar;
  return h(
    `g.${kind}`,
    h(
      "title",
      `${timeOfDay(bar.time)}  open ${open}  high ${high}  low ${low}  close ${close}  volume ${count(bar.volume)}`,
    ),
    h("rect.volume", { x, width, y: percent(100 - volume), height: percent(volume) }),
    upright(y(high), top),
    upright(bottom, y(low)),
    h("rect", { x, width, y: percent(top), height: percent(Math.max(bottom - top, 0.3)) }),
  );
}
