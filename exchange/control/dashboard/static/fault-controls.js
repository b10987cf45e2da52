// Arms faults, and lists those that are armed.

import { call, choices, once, path } from "./api.js";
import { h } from "./dom.js";
import { Form, given } from "./form.js";
import { visible, words } from "./format.js";
import { button, num, panel, table } from "./parts.js";
import { watch } from "./stream.js";

const form = new Form("Faults");

export function faults() {
  const armed = watch("/v1/faults") ?? [];
  const ports = (watch("/v1/ports") ?? []).map((port) => port.name);
  const fields = () => {
    const type = form.choice("type", "Fault", choices("FaultRequest", "type"), {
      initial: "disconnect",
    });
    const takes = keysOf(form.value("type"));
    return [
      type,
      form.choice("port", "Port", ports),
      form.text("login", "Login", { placeholder: "every one" }),
      takes("after") && form.whole("after", "After", { placeholder: "0" }),
      takes("count") && form.whole("count", "Count"),
      takes("by") && form.text("by", "Delay", { initial: "200ms" }),
      takes("qty") && form.whole("qty", "Size to fill", { placeholder: "all" }),
      takes("reason") &&
        form.choice("reason", "Reason", choices("FaultRequest", "reason"), { initial: "other" }),
      takes("logout") && form.check("logout", "Send a Logout"),
    ];
  };
  const actions = {
    Arm: (values) =>
      call("POST", "/v1/faults", given(values)).then(({ id }) => `Fault ${id} is armed`),
    "Clear all": () => call("DELETE", "/v1/faults").then(() => "None is armed"),
  };
  const row = ({ id, type, port, login, struck }) => {
    const clear = () =>
      form.attempt(() =>
        call("DELETE", path`/v1/faults/${id}`).then(() => `Fault ${id} is cleared`),
      );
    return h(
      "tr",
      { key: id },
      num(id),
      h("td", words(type)),
      h("td.clip", port, login && ` ${visible(login)}`),
      num(struck ?? "–"),
      num(button("Clear", clear, { class: "plain", "aria-label": `Clear fault ${id}` })),
    );
  };
  const headings = [">Id", "Fault", "Session", ">Struck", ""];
  return panel(
    "Faults",
    {},
    form.draw(fields, actions),
    armed.length > 0 && table(headings, armed.map(row)),
  );
}

/** The API's description bars, for each type, the keys that do not apply to it. */
function keysOf(type) {
  const kinds = once("/openapi.json").reply?.components.schemas.FaultRequest.oneOf ?? [];
  const kind = kinds.find((each) => each.properties.type.const === type);
  return (key) => kind && kind.properties[key]?.type !== "null";
}
