// A key does what a click on the element with that `data-key` would.

export const KEYS = [
  ["1 2 3 4", "Market, Orders, Sessions, Controls"],
  ["/", "Find an order by client id"],
  ["j k", "The next or previous symbol, order or session"],
  ["Tab", "The next link or field. Enter follows it, or sends the form."],
  ["Esc", "Leave a field"],
  ["p", "Pause the updates, or resume them"],
  ["d", "Dark or light"],
  ["?", "This list"],
];

export function listenToKeys() {
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (document.querySelector("dialog[open]")) return;
    if (event.target.matches("input:not([type=checkbox]), select")) {
      if (event.key === "Escape") event.target.blur();
      return;
    }
    const target = targetOf(event.key);
    if (!target) return;
    event.preventDefault();
    target.focus();
    if (target.select) target.select();
    else target.click();
  });
}

function targetOf(key) {
  if (key !== "j" && key !== "k") {
    return [...document.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
  }
  const steps = [
    ...(document.querySelector("a.step")?.closest("table").querySelectorAll("a.step") ?? []),
  ];
  // The focus is ahead of the drawing when keys come quickly.
  const from = steps.includes(document.activeElement)
    ? steps.indexOf(document.activeElement)
    : steps.findIndex((each) => each.hasAttribute("aria-current"));
  return steps[from + (key === "j" ? 1 : -1)];
}
