// A form whose fields are the keys of a request. The venue alone judges them, and its reason for
// a refusal is put beside the field that it names.

import { Refusal } from "./api.js";
import { h } from "./dom.js";
import { compact, upperCase, words } from "./format.js";
import { redraw } from "./redraw.js";
import { link } from "./stream.js";

const NAMED_KEY = /^([\w.]+)(?:\[\d+\])?: (.*)$/s;
const MENTIONED_KEY = /(?:the key '|^unknown )(\w+)/;

export class Form {
  /** What has been typed or chosen, by key. A field that has none shows its default. */
  draft = {};
  #fields = new Map();
  #outcome = {};
  #isSending = false;
  #offeredSymbol;

  /** `usualCulprit` is the field to blame for a refusal that names none. */
  constructor(name, usualCulprit) {
    this.name = name;
    this.usualCulprit = usualCulprit;
  }

  text(key, label, { initial = "", read = (text) => text, ...properties } = {}) {
    const value = this.draft[key] ?? String(initial ?? "");
    const plain = { type: "text", autocomplete: "off", spellcheck: "false" };
    const input = h("input", { ...plain, ...this.#common(key), ...properties, value });
    return this.#field(key, label, input, () => {
      const typed = (this.draft[key] ?? value).trim();
      return typed === "" ? null : read(typed);
    });
  }

  /** Anything but a whole number is sent as it was typed, for the venue to explain. */
  whole(key, label, options) {
    const read = (text) =>
      /^-?(\d{1,15}|\d{1,3}(,\d{3}){1,4})$/.test(text) ? Number(text.replaceAll(",", "")) : text;
    return this.text(key, label, { read, inputmode: "numeric", ...options });
  }

  /** What was typed gives way when the reader goes to another instrument. */
  symbol(offered) {
    if (offered !== this.#offeredSymbol) this.clear("symbol");
    this.#offeredSymbol = offered;
    const initial = offered && compact(offered);
    return this.text("symbol", "Symbol", { initial, read: upperCase, maxlength: 21 });
  }

  /** With `blank`, the first choice is to give none. */
  choice(key, label, values, { initial, blank } = {}) {
    const all = blank ? ["", ...values] : values;
    const current = () => [this.draft[key], initial, all[0]].find((each) => all.includes(each));
    const option = (value) => h("option", { key: value, value }, value ? words(value) : blank);
    const select = h("select", { ...this.#common(key), value: current() }, all.map(option));
    return this.#field(key, label, select, () => current() || null);
  }

  check(key, label, initial = false) {
    const current = () => this.draft[key] ?? initial;
    const box = h("input", { type: "checkbox", ...this.#common(key), checked: current() });
    return this.#field(key, label, box, current);
  }

  /** Of a field that has been drawn. Null if it is blank. */
  value(key) {
    return this.#fields.get(key)?.() ?? null;
  }

  /**
   * `fields()` makes them. Each of `actions`, by its label, is given their values, and returns
   * what to say of its success. Enter takes the first.
   */
  draw(fields, actions) {
    this.#fields.clear();
    const content = fields();
    const { key, problem, success } = this.#outcome;
    const onsubmit = (event) => {
      event.preventDefault();
      this.attempt(actions[event.submitter?.value] ?? Object.values(actions)[0]);
    };
    const submit = (label) => h("button", { value: label }, label);
    return h(
      "form",
      { key: this.name, "aria-label": this.name, onsubmit, novalidate: true },
      h("div.fields", content),
      h(
        "div.actions",
        Object.keys(actions).map(submit),
        h(
          "span.success",
          { role: "status" },
          this.#isSending ? h("span.quiet", "Sending…") : success,
        ),
      ),
      problem && !this.#fields.has(key) && h("p.problem", { role: "alert" }, problem),
    );
  }

  async attempt(action) {
    if (this.#isSending) return;
    this.#isSending = true;
    redraw();
    const values = Object.fromEntries([...this.#fields].map(([key, read]) => [key, read()]));
    try {
      this.#outcome = { success: await action(values) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#outcome = this.#blame(error.message);
    } finally {
      this.#isSending = link.isPaused = false;
      redraw();
    }
  }

  /** Show the defaults again. */
  clear(...keys) {
    for (const key of keys.length ? keys : Object.keys(this.draft)) delete this.draft[key];
  }

  #blame(cause) {
    const [, named, rest] = cause.match(NAMED_KEY) ?? [];
    if (this.#fields.has(named)) return { key: named, problem: rest };
    const key = [cause.match(MENTIONED_KEY)?.[1], this.usualCulprit].find((k) =>
      this.#fields.has(k),
    );
    return { key, problem: cause };
  }

  #common(key) {
    const isRefused = this.#outcome.key === key;
    const oninput = ({ target }) => {
      this.draft[key] = target.type === "checkbox" ? target.checked : target.value;
      if (this.#outcome.key === key || this.#outcome.success) this.#outcome = {};
      redraw();
    };
    const described = isRefused && this.#problemId();
    return {
      name: key,
      oninput,
      "aria-invalid": isRefused && "true",
      "aria-describedby": described,
    };
  }

  #problemId() {
    return `${this.name.replaceAll(" ", "-")}-problem`;
  }

  #field(key, label, control, read) {
    this.#fields.set(key, read);
    const { key: blamed, problem } = this.#outcome;
    const kind = control.type === "checkbox" ? "label.check" : "label";
    return [
      h(kind, { key }, h("span", label), control),
      blamed === key && h("p.problem", { role: "alert", id: this.#problemId() }, problem),
    ];
  }
}

/** Without those that were left blank. */
export function given(values) {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));
}

/** For a value that goes into a route's path, where the venue could not say that it is missing. */
export function needed(values, key) {
  if (values[key] === null) throw new Refusal(`${key}: give one`);
  return values[key];
}
