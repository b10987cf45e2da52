// The system's theme, until the reader chooses the other.

import { redraw } from "./redraw.js";

const root = document.documentElement;
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const chosen = localStorage.getItem("venuesim.theme");
if (chosen) root.dataset.theme = chosen;
prefersDark.addEventListener("change", redraw);

export function otherTheme() {
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : prefersDark.matches;
  return isDark ? "light" : "dark";
}

export function switchTheme() {
  root.dataset.theme = otherTheme();
  localStorage.setItem("venuesim.theme", root.dataset.theme);
  redraw();
}
