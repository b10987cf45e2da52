import { token } from "./api.js";
import { h } from "./dom.js";
import { KEYS } from "./keys.js";
import { button } from "./parts.js";
import { redraw } from "./redraw.js";
import { connect, link } from "./stream.js";

const MAX_TOKEN_LENGTH = 512;

let typed = "";

export function dialogs() {
  return [keysDialog(), link.state === "locked" && tokenDialog()];
}

export function showDialogs() {
  document.querySelector("#token:not([open])")?.showModal();
}

export function showKeys() {
  document.getElementById("keys").showModal();
}

function keysDialog() {
  const row = ([keys, what]) =>
    h(
      "tr",
      h(
        "td",
        keys.split(" ").map((key) => h("kbd", key)),
      ),
      h("td", what),
    );
  const close = () => document.getElementById("keys").close();
  return h(
    "dialog",
    { key: "keys", id: "keys", "aria-label": "Keys" },
    h("h2", "Keys"),
    h("table", h("tbody", KEYS.map(row))),
    button("Close", close),
  );
}

function tokenDialog() {
  const onsubmit = (event) => {
    event.preventDefault();
    token.set(typed.trim());
    typed = link.cause = "";
    connect();
    redraw();
  };
  const oninput = ({ target }) => (typed = target.value);
  const box = h("input", {
    type: "password",
    autocomplete: "off",
    maxlength: MAX_TOKEN_LENGTH,
    value: typed,
    oninput,
  });
  return h(
    "dialog",
    { key: "token", id: "token", "aria-label": "Token needed", oncancel: redraw },
    h("h2", "This venue needs its token"),
    h(
      "p",
      "It is control.token in the configuration, or VENUESIM_TOKEN. This tab keeps it until it is closed.",
    ),
    h(
      "form",
      { onsubmit },
      h("label", h("span", "Token"), box),
      link.cause && h("p.problem", { role: "alert" }, link.cause),
      h("div.actions", h("button", "Unlock")),
    ),
  );
}
