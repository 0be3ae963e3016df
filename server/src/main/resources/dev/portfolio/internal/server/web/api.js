import { byId, say } from "./dom.js";

const RETRY_MILLISECONDS = 1000;
// The daemon sends a heartbeat every few seconds, so a longer silence means a dead connection.
const SILENCE_MILLISECONDS = 20000;

/** An answer of the daemon other than success. Any other error means that it could not be reached. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const token = {
  get: () => sessionStorage.getItem("token"),
  set: (value) => sessionStorage.setItem("token", value),
  clear: () => sessionStorage.removeItem("token"),
};

const UNREACHABLE = "The daemon could not be reached. Try again.";

export const explain = (error) => (error instanceof Refusal ? error.message : UNREACHABLE);

export async function request(path, options = {}) {
  const response = await fetch(`api/${path}`, {
    ...options,
    headers: { ...options.headers, Authorization: `Bearer ${token.get()}` },
  });
  if (response.status < 502) {
    for (const place of document.querySelectorAll(".error")) if (place.textContent === UNREACHABLE) say(place.id, null);
  }
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event("unauthorized"));
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `The daemon answered ${response.status}.`);
}

export async function getJson(path) {
  return (await request(path, { signal: AbortSignal.timeout(SILENCE_MILLISECONDS) })).json();
}

const pause = () => new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));

/** Repeats a task until it returns false or the signal aborts, and shows the banner while the daemon is away. */
export async function poll(signal, task, onRefusal) {
  while (!signal.aborted) {
    try {
      const again = await task();
      byId("offline").hidden = true;
      if (again === false) return;
    } catch (error) {
      if (signal.aborted) return;
      const away = !(error instanceof Refusal) || error.status > 501;
      byId("offline").hidden = !away;
      if (!away && onRefusal(error) === false) return;
    }
    await pause();
  }
}

/** Follows a job's events to its end, resuming after a drop. EventSource cannot send the token, hence fetch. */
export function follow(id, signal, onEvent) {
  let lastId = "0";
  return poll(signal, async () => {
    const connection = new AbortController();
    const close = () => connection.abort();
    signal.addEventListener("abort", close);
    try {
      const options = { signal: connection.signal, headers: { "Last-Event-ID": lastId } };
      for await (const fields of messages(await request(`jobs/${id}/events`, options), close)) {
        lastId = fields.id ?? lastId;
        if (fields.data) onEvent(fields.event, JSON.parse(fields.data));
        if (fields.event === "finished") return false;
      }
      return true;
    } finally {
      signal.removeEventListener("abort", close);
    }
  }, (refusal) => refusal.status !== 404);
}

async function* messages(response, onSilence) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const timer = setTimeout(onSilence, SILENCE_MILLISECONDS);
    const { value, done } = await reader.read().finally(() => clearTimeout(timer));
    if (done) return;
    const blocks = (rest + value).split("\n\n");
    rest = blocks.pop();
    for (const block of blocks) {
      yield Object.fromEntries(block.split("\n").map((line) => line.split(/: (.*)/s)));
    }
  }
}
