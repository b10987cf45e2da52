// The push stream. What a drawing reads with `watch` is what the venue is asked to keep sending.

import { askAgain, token } from "./api.js";
import { redraw } from "./redraw.js";

const TOKEN_CLOSE_CODE = 4401;
const RETRY_MS = [250, 500, 1000, 2000];
// Four of the venue's heartbeats.
const SILENCE_MS = 8000;

/** `state` is "connecting", "live", "lost", or "locked" for want of a token. */
export const link = { state: "connecting", cause: "", isPaused: false };

const answers = new Map();
let wanted = new Set();
let socket = null;
let sentPaths = null;
let isAsking = false;
let failures = 0;
let timer;

/** The route's latest reply, or undefined while there is none. */
export function watch(route) {
  wanted.add(route);
  return answers.get(route)?.reply;
}

export function refusalOf(route) {
  return answers.get(route)?.error;
}

/** After each drawing. A page that is not drawn asks for nothing, and so costs the venue nothing. */
export function askForMore() {
  const paths = [...wanted].sort();
  const isNew = JSON.stringify(paths) !== sentPaths;
  for (const route of answers.keys()) if (!wanted.has(route)) answers.delete(route);
  wanted = new Set();
  if (socket?.readyState !== WebSocket.OPEN) return;
  if (!isNew && (isAsking || link.isPaused)) return;
  const first = sentPaths === null ? { token: token.get() } : {};
  socket.send(JSON.stringify(isNew ? { watch: paths, ...first } : {}));
  sentPaths = JSON.stringify(paths);
  if (!isAsking) expectWord();
  isAsking = true;
}

export function connect() {
  hangUp();
  const address = new URL("v1/stream", document.baseURI);
  address.protocol = address.protocol.replace("http", "ws");
  socket = new WebSocket(address);
  let cause = "";
  socket.onopen = () => {
    // In a hidden tab, the first request waits until the tab is shown.
    clearTimeout(timer);
    redraw();
  };
  socket.onmessage = ({ data }) => {
    const update = JSON.parse(data);
    if (update.error) cause = update.error;
    else receive(update);
  };
  socket.onclose = ({ code }) => (code === TOKEN_CLOSE_CODE ? lock(cause) : lose(cause));
  expectWord();
}

function receive({ replies, errors }) {
  clearTimeout(timer);
  if (link.state !== "live") askAgain();
  Object.assign(link, { state: "live", cause: "" });
  failures = 0;
  isAsking = false;
  const watched = new Set(JSON.parse(sentPaths));
  const keep = (route, answer) => watched.has(route) && answers.set(route, answer);
  for (const [route, reply] of Object.entries(replies)) keep(route, { reply });
  for (const [route, error] of Object.entries(errors)) keep(route, { error });
  redraw();
}

function expectWord() {
  clearTimeout(timer);
  timer = setTimeout(lose, SILENCE_MS, "it has gone silent");
}

function lose(cause) {
  hangUp();
  Object.assign(link, { state: "lost", cause, isPaused: false });
  timer = setTimeout(connectWhenSeen, RETRY_MS[Math.min(failures++, RETRY_MS.length - 1)]);
  redraw();
}

function connectWhenSeen() {
  const lost = timer;
  requestAnimationFrame(() => timer === lost && connect());
}

function lock(cause) {
  hangUp();
  Object.assign(link, { state: "locked", cause: token.get() === null ? "" : cause });
  token.forget();
  redraw();
}

function hangUp() {
  clearTimeout(timer);
  if (socket) {
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
  }
  socket = sentPaths = null;
  isAsking = false;
}
