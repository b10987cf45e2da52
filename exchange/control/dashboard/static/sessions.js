// The Sessions view: who is connected, who was turned away, and what went by on the wire.

import { h } from "./dom.js";
import { count, visible } from "./format.js";
import { messages } from "./messages.js";
import { badge, choiceRow, empty, filterBox, num, panel, table } from "./parts.js";
import { linkTo } from "./place.js";
import { watch } from "./stream.js";

const HEADINGS = [
  "Login",
  "Port",
  "Protocol",
  "State",
  ">Next in",
  ">Next out",
  ">Handled",
  ">Sent",
  "Reason",
];
const STATES = {
  connected: ["● connected", "good"],
  disconnected: ["○ disconnected", ""],
  refused: ["✕ refused", "alarm"],
};
const MAX_ROWS = 100;

let filter = "";

export function sessionsView({ port, login, refused }) {
  const sessions = watch("/v1/sessions")?.filter(isWanted);
  const row = (session) => {
    const isRefused = session.state === "refused";
    const place = {
      port: session.port,
      login: session.login ?? "",
      refused: isRefused ? "1" : undefined,
    };
    const numbers = [
      session.next_inbound_seq,
      session.next_outbound_seq,
      session.messages_handled,
      session.messages_sent,
    ];
    return choiceRow(
      {
        key: JSON.stringify([place, isRefused && session.disconnect_reason]),
        href: linkTo("sessions", place),
        isChosen: place.port === port && place.login === login && place.refused === refused,
      },
      visible(session.login ?? "(none)"),
      h("td", session.port),
      h("td", session.protocol),
      h("td", badge(...STATES[session.state])),
      numbers.map((number) => num(isRefused || number === null ? "–" : count(number))),
      h("td.reason", visible(session.disconnect_reason ?? "")),
    );
  };
  const none = filter.trim()
    ? "No session's login, port or state begins like that."
    : "Nobody has connected yet. Point a client at one of the ports.";
  const aside = filterBox("Filter the sessions", filter, (text) => (filter = text));
  return [
    h(
      "div.row.upper",
      panel(
        "Sessions",
        { kind: "grow", aside },
        sessions && table(HEADINGS, sessions.slice(0, MAX_ROWS).map(row), none),
        sessions?.length > MAX_ROWS &&
          empty(`${count(sessions.length - MAX_ROWS)} more. Type to find one.`),
      ),
      ports(port, login),
    ),
    // A connection that never logged on has no login to be found by.
    h("div.row.lower", messages(port, refused ? "" : login)),
  ];
}

function isWanted({ login, port, state }) {
  const text = filter.trim().toLowerCase();
  return [login, port, state].some((each) => each?.toLowerCase().startsWith(text));
}

function ports(chosen, login) {
  const row = (port) =>
    choiceRow(
      {
        key: port.name,
        href: linkTo("sessions", { port: port.name }),
        isChosen: port.name === chosen && login === undefined,
      },
      port.name,
      h("td", port.protocol, port.tls && " TLS", port.drop_copy && " drop copy"),
      h("td.clip", port.venue ?? "all"),
      h("td.time", port.address),
      h("td", port.comp_id),
    );
  const list = watch("/v1/ports");
  const headings = ["Port", "Protocol", "Venue", "Address", "CompID"];
  return panel(
    "Ports",
    { kind: "ports" },
    list && table(headings, list.map(row), "None is configured."),
  );
}
