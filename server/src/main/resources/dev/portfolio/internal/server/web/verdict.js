// What a job has come to: its warnings, its figures, why it has no plan, and what an audit needs.
import { byId, element, say, update } from "./dom.js";
import { count, duration, gap, isActive, limit, moment, number, percent } from "./format.js";

/** The best is the latest incumbent that the page has heard of, which may be newer than the job. */
export function showVerdict(job, best) {
  say("job-failure", job.state === "failed" ? job.message : null);
  say("job-caveat", job.caveat);
  list("job-warnings", job.warnings);
  list("job-notes", job.notes);
  update(byId("facts"), ...facts(job, best));
  showWhy(job);
  update(byId("audit"), ...audit(job).filter(([, value]) => value)
    .flatMap(([name, value]) => [element("dt", { class: "quiet" }, name), element("dd", {}, value)]));
}

function list(id, sentences) {
  byId(id).hidden = sentences.length === 0;
  update(byId(id), ...sentences.map((sentence) => element("li", {}, sentence)));
}

function facts(job, best) {
  const fact = (name, figure, note) => element("div", { class: "card" },
    element("dt", { class: "quiet" }, name), element("dd", { class: "figure" }, figure), element("dd", { class: "quiet" }, note));
  if (!isActive(job) && job.turns === 0) return [fact("Status", "never ran", job.state === "failed" ? "" : "cancelled while it waited")];
  const objective = isActive(job) && best?.incumbent > job.incumbents ? best.objective : job.objective;
  const planless = objective == null && !isActive(job);
  const ending = job.state === "failed" ? "" : job.message ?? `reason: ${job.reason}`;
  const scoped = (name) => (job.restricted ? `Restricted ${name.toLowerCase()}` : name);
  const distance = job.bound == null ? "none on record" : objective == null ? "" : `gap ${percent(gap(objective, job.bound))}`;
  return [
    !planless && fact("Best objective", number(objective), job.sense === "max" ? "maximising" : "minimising"),
    !planless && fact(scoped("Bound"), number(job.bound), distance),
    fact(scoped("Status"), job.status, job.place ? `no. ${job.place} in the queue` : isActive(job) ? "so far" : ending),
    job.changes != null && fact("Changes", job.changes, "integers that differ from the start"),
    ...job.goals.map((goal) => fact(`Goal ${goal.objno}`, number(goal.value), goal.proven ? "proven" : "not proven")),
    !planless && fact("Solutions", best?.incumbent ?? 0, best ? `latest by ${best.heuristic} at ${duration(best.seconds)}` : ""),
    fact("Time used", duration(job.seconds), limit(job)),
  ].filter(Boolean);
}

function showWhy(job) {
  const good = !isActive(job) && job.incumbents === 0 && job.previous;
  byId("last-plan").hidden = !good;
  if (good) {
    update(byId("last-plan"), "This job has no plan. The last good one is that of ",
      element("a", { href: `#/jobs/${good.id}` }, `job ${good.id}`), `, with the objective ${number(good.objective)}.`);
  }
  // Sentences wrap, and the indented tables between them keep their columns.
  const blocks = (job.explanation?.trim().split(/\n\n+/) ?? []).map((block) => (block.startsWith(" ")
    ? element("pre", { tabindex: 0 }, block.replace(/^ {2}/gm, "")) : element("p", {}, block)));
  update(byId("explanation"), ...blocks);
  list("violations", blocks.length ? [] : job.violations.map((each) => `At the point that came nearest, ${each.text}.`));
  say("job-advice", job.explaining ? "The daemon is finding out why, on cores that no job needs…"
    : job.advice?.split("\n").find((line) => line.includes("portfolio explain")));
  byId("why").hidden = !blocks.length && !job.violations.length && byId("job-advice").hidden;
}

function audit(job) {
  const settings = Object.entries(job.settings).map(([key, value]) => `${key}=${value}`).join(" ");
  return [
    ["Repeatable", !isActive(job) && job.turns > 0 && (job.repeatable ? "yes" : "no")],
    ["Release", job.release],
    ["Started", job.started && moment(job.started, "2-digit")],
    ["Seed", job.settings.seed ?? "0"],
    ["Settings", settings || "the defaults"],
    ["Work", job.work > 0 && `${number(job.work)} units for each of ${count(job.cores, "worker")}`],
    ["Model's SHA-256", job.modelSha256],
  ];
}
