import { getJson, poll } from "./api.js";
import { badge, byId, element, numberCell, say, update } from "./dom.js";
import { duration, isActive, limit, moment, number, outcome, percent } from "./format.js";

const PAGE = 50;
let shownEnded = PAGE;

byId("more-jobs").addEventListener("click", () => (shownEnded += PAGE));

export function showQueue(signal) {
  byId("jobs-title").focus();
  poll(signal, async () => {
    const jobs = await getJson(`jobs?limit=${shownEnded}`);
    say("jobs-error", null);
    byId("jobs-empty").hidden = jobs.length > 0;
    byId("jobs").hidden = jobs.length === 0;
    byId("more-jobs").hidden = jobs.filter((job) => !isActive(job)).length < shownEnded;
    render(jobs.sort((a, b) => rank(a) - rank(b)));
  }, (refusal) => say("jobs-error", refusal.status === 401 ? null : refusal.message));
}

/** The running jobs come first, then those that wait in the order of their turns, and then the ended ones. */
const rank = (job) => (isActive(job) ? job.place ?? 0 : Number.MAX_SAFE_INTEGER);

/** Keeps each job's row from one refresh to the next, so that the keyboard's focus stays where it is. */
function render(jobs) {
  const body = byId("jobs").tBodies[0];
  const focused = document.activeElement;
  const known = new Map([...body.rows].map((row) => [row.dataset.id, row]));
  const rows = jobs.map((job) => refresh(known.get(job.id) ?? newRow(job), job));
  if (rows.length !== body.rows.length || rows.some((row, i) => row !== body.rows[i])) {
    body.replaceChildren(...rows);
    if (body.contains(focused)) focused.focus();
  }
}

function newRow(job) {
  const link = element("a", { href: `#/jobs/${job.id}` }, job.name);
  const about = element("span", { class: "quiet" }, `${job.id} · ${moment(job.submitted)}`);
  return element("tr", { "data-id": job.id },
    element("td", {}, link, about), element("td", {}), numberCell(""), numberCell(""), numberCell(job.cores),
    element("td", { class: "number", "data-label": "priority" }, job.priority), element("td", {}));
}

function refresh(row, job) {
  update(row.cells[1], badge(outcome(job)), job.place ? element("span", { class: "quiet place" }, `no. ${job.place}`) : "");
  update(row.cells[2], number(job.objective));
  update(row.cells[3], percent(job.gap));
  update(row.cells[6], isActive(job) ? `${duration(job.seconds)} ${limit(job)}` : duration(job.seconds));
  return row;
}
