// A session's latest messages in both directions, and one of them field by field.

import { call, path } from "./api.js";
import { h } from "./dom.js";
import { Form } from "./form.js";
import { count, timeOfDay, visible } from "./format.js";
import { button, empty, num, panel, table } from "./parts.js";
import { redraw } from "./redraw.js";
import { refusalOf, watch } from "./stream.js";

const CONNECTIONS = 3;
const MAX_ROWS = 200;
const MSG_SEQ_NUM = 34;
// The same in every message of a session, or shown in a column of their own.
const FIX_ENVELOPE = new Set([8, 9, 10, MSG_SEQ_NUM, 35, 49, 52, 56, 1128]);
// A row has room for only a few fields, so these come first.
const FIX_TELLING = [11, 41, 150, 58, 32, 31, 54, 38, 55, 44, 151];
const BYTES_IN_ROW = 16;

const recording = new Form("Record traffic");
// It stays, even once newer messages have pushed it out of the list.
let chosen = { route: null, line: null };

export function messages(port, login) {
  if (port === undefined)
    return panel("Messages", { kind: "grow" }, empty("Choose a session or a port."));
  const whose = login === undefined ? "" : path`&login=${login}`;
  const route = path`/v1/traffic?decode=true&limit=${CONNECTIONS}&port=${port}` + whose;
  const traffic = watch(route);
  const lines = (traffic?.connections ?? [])
    .flatMap(linesOf)
    .sort((a, b) => a.place - b.place)
    .reverse();
  const shown = chosen.route === route ? chosen.line : lines[0];
  const row = (line) => {
    const choose = () => {
      chosen = { route, line };
      redraw();
    };
    const way = line.sender === "client" ? h("td.buy", "→ in") : h("td.sell", "← out");
    return h(
      "tr.choice",
      { key: line.key, onclick: choose, class: line.key === shown?.key && "chosen" },
      h("td.time", timeOfDay(line.time, 3)),
      way,
      num(line.sequence),
      h("td", button(line.name, null, { class: "plain" })),
      h(
        "td.summary",
        line.problems.map((problem) => h("span.problem", `${visible(problem)} `)),
        summary(line),
      ),
    );
  };
  const title = `Messages · ${port}${login ? ` · ${visible(login)}` : ""}`;
  const headings = ["Real time, UTC", "Way", ">Seq", "Message", "Fields"];
  const unfinished = traffic?.connections.at(-1)?.unfinished_bytes;
  const aside = unfinished
    ? `${count(unfinished)} bytes from the client make no whole message`
    : "Newest first";
  return [
    panel(
      title,
      { name: "Messages", kind: "grow", aside },
      !traffic && empty(refusalOf(route)),
      traffic?.enabled === false && offNotice(),
      traffic?.enabled &&
        table(
          headings,
          lines.slice(0, MAX_ROWS).map(row),
          "None is kept. The venue follows its latest 100 connections.",
        ),
    ),
    shown && detail(shown),
  ];
}

function linesOf({ protocol, messages: passed }) {
  return passed.flatMap((message) => {
    const decoded = message.decoded ?? [{ name: "Not kept", fields: [], problems: [message.note] }];
    return decoded.map((each, index) => ({
      ...message,
      ...each,
      protocol,
      key: `${message.time} ${message.place} ${index}`,
      sequence: each.sequence ?? each.fields.find((field) => field.tag === MSG_SEQ_NUM)?.value,
    }));
  });
}

function summary({ fields }) {
  const isNoFill = ({ tag, value }) => (tag === 31 || tag === 32) && Number(value) === 0;
  const isNoise = (field) =>
    FIX_ENVELOPE.has(field.tag) || field.name === "timestamp" || isNoFill(field);
  const telling = fields.filter((field) => !isNoise(field));
  const rank = ({ tag }) =>
    FIX_TELLING.includes(tag) ? FIX_TELLING.indexOf(tag) : FIX_TELLING.length;
  telling.sort((a, b) => rank(a) - rank(b));
  return telling
    .map(({ name, tag, value, meaning }) => `${name || tag}=${visible(meaning || value)}`)
    .join("  ");
}

function detail(line) {
  const hasTags = line.protocol.startsWith("fix");
  const row = ({ tag, name, value, meaning }) =>
    h(
      "tr",
      hasTags && num(tag),
      h("td", name),
      h("td.value", visible(value), meaning && h("span.quiet", `  ${meaning}`)),
    );
  const bytes = hasTags || line.protocol === "json" ? asText : asHex;
  return panel(
    line.name,
    {
      name: "Message",
      kind: "detail",
      aside: line.sender === "client" ? "From the client" : "From the venue",
    },
    line.problems.map((problem) => h("p.problem", visible(problem))),
    line.fields.length > 0 &&
      table([...(hasTags ? [">Tag"] : []), "Field", "Value"], line.fields.map(row)),
    line.data && h("pre", { role: "group", "aria-label": "Bytes", tabindex: 0 }, bytes(line.data)),
  );
}

function asText(data) {
  return visible(data.replaceAll("\x01", "|").trimEnd());
}

function asHex(data) {
  const rows = data.match(new RegExp(`.{1,${BYTES_IN_ROW}}`, "gs"));
  const hex = (row) =>
    [...row].map((byte) => byte.charCodeAt(0).toString(16).padStart(2, "0")).join(" ");
  return rows
    .map((row) => `${hex(row).padEnd(3 * BYTES_IN_ROW)} ${row.replace(/[^ -~]/g, ".")}`)
    .join("\n");
}

function offNotice() {
  const start = () => call("PUT", "/v1/traffic", { enabled: true }).then(() => "");
  return [
    empty("The record of traffic has been turned off."),
    recording.draw(() => [], { "Record new connections": start }),
  ];
}
