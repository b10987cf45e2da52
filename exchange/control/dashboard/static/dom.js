// Views describe the whole page afresh, and `patch` changes only what differs, so that focus,
// scrolling and selected text outlive an update. Text never passes through an HTML parser.

const SVG_TAGS = new Set(["svg", "g", "line", "rect", "text", "title"]);
const HANDLERS = ["onclick", "onsubmit", "oninput", "oncancel"];
const STATE = ["value", "checked"];

/** `h("td.num", {title}, ...children)`. A `key` says which of its siblings an element is. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  const properties = children[0]?.constructor === Object ? children.shift() : {};
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  if (properties.class) classes.push(properties.class);
  if (classes.length) node.setAttribute("class", classes.join(" "));
  for (const [name, value] of Object.entries(properties)) {
    if (name === "class" || value === undefined || value === null) continue;
    if (name === "key") node.key = String(value);
    else if (name === "style") node.style.cssText = value;
    else if (HANDLERS.includes(name) || STATE.includes(name)) node[name] = value;
    else if (value !== false) node.setAttribute(name, value === true ? "" : value);
  }
  return node;
}

export function patch(parent, children) {
  const spare = new Map();
  for (const old of parent.childNodes) {
    const alike = spare.get(identity(old));
    if (alike) alike.push(old);
    else spare.set(identity(old), [old]);
  }
  const nodes = children.map((fresh) => {
    const old = spare.get(identity(fresh))?.shift();
    return old ? update(old, fresh) : fresh;
  });
  // First, so that what stays need not move: an element that is moved loses the focus.
  for (const unused of spare.values()) for (const old of unused) old.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/** Scrolls a panel to its element with `data-reveal`, once for each value that it has. */
export function reveal() {
  for (const node of document.querySelectorAll("[data-reveal]")) {
    if (node.revealed === node.dataset.reveal) continue;
    node.revealed = node.dataset.reveal;
    const body = node.closest(".body");
    const offset = node.getBoundingClientRect().top - body.getBoundingClientRect().top;
    body.scrollTop += offset - body.clientHeight / 2;
  }
}

function identity(node) {
  return `${node.nodeName} ${node.key ?? ""}`;
}

function update(old, fresh) {
  if (old.nodeType === Node.TEXT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return old;
  }
  for (const name of old.getAttributeNames()) {
    // A dialog's is the browser's own record of whether it is showing.
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) === value) continue;
    if (name === "style") old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  const state = fresh.matches("input, select") ? STATE.map((name) => [name, fresh[name]]) : [];
  for (const name of HANDLERS) old[name] = fresh[name];
  patch(old, [...fresh.childNodes]);
  for (const [name, value] of state) if (old[name] !== value) old[name] = value;
  return old;
}
