// As in Durations.isUnlimited.
const UNLIMITED_SECONDS = 1e7;

export const percent = (gap) => (gap == null ? "–" : `${(100 * gap).toFixed(2)}%`);

/** A job's state, or for one that has finished without a plan to use, what it came to. */
export function outcome(job) {
  if (job.state === "stopped" && job.turns === 0) return "cancelled";
  if (job.state !== "finished") return job.state;
  return { infeasible: "infeasible", unbounded: "unbounded", unknown: "no solution" }[job.status] ?? job.state;
}

/** As in Result.gap. */
export const gap = (objective, bound) =>
  (objective == null || bound == null ? null : Math.abs(objective - bound) / Math.max(Math.abs(objective), 0.01));

export function number(value) {
  return value == null ? "–" : String(Number(value.toPrecision(10)));
}

export function count(amount, noun) {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function duration(seconds) {
  if (seconds < 60) return `${Number(seconds.toFixed(seconds < 1 ? 2 : 1))} s`;
  const whole = Math.round(seconds);
  const [large, small, units] = whole < 3600
    ? [Math.floor(whole / 60), whole % 60, ["min", "s"]]
    : [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, ["h", "min"]];
  return small ? `${large} ${units[0]} ${small} ${units[1]}` : `${large} ${units[0]}`;
}

/** A moment in the reader's zone, with its date unless that is today. The second is left out unless a style is given. */
export function moment(text, second) {
  const date = new Date(text);
  const day = date.toDateString() === new Date().toDateString() ? {} : { month: "short", day: "numeric" };
  return date.toLocaleString([], { ...day, hour: "2-digit", minute: "2-digit", second });
}

export const isActive = (job) => job.state === "queued" || job.state === "running";

export function limit(job) {
  const seconds = job.until ? (new Date(job.until) - Date.now()) / 1000 : job.time;
  const stated = job.until ? `until ${moment(job.until)}` : `of ${duration(job.time)}`;
  const unlimited = seconds >= UNLIMITED_SECONDS;
  const work = Number(job.settings.work) > 0 && `for work ${job.settings.work}`;
  const end = unlimited ? work || "without a limit" : work ? `${stated}, ${work}` : stated;
  const early = job.state === "queued" && job.notBefore && new Date(job.notBefore) > new Date();
  return early ? `${end}, not before ${moment(job.notBefore)}` : end;
}
