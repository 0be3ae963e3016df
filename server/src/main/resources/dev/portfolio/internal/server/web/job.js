import { explain, follow, getJson, poll, request } from "./api.js";
import { showChanges } from "./changes.js";
import { colours, drawChart, swatch } from "./chart.js";
import { badge, byId, element, numberCell, say, update } from "./dom.js";
import { count, duration, isActive, moment, outcome } from "./format.js";
import { showRows } from "./rows.js";
import { showSolution } from "./solution.js";
import { offerAgain } from "./submit.js";
import { showVerdict } from "./verdict.js";

const downloads = document.querySelectorAll("[data-format]");
let shown = { job: null, incumbents: [], heuristics: [], log: [] };
let frame = 0;

export function showJob(id, signal) {
  const view = (shown = { job: null, incumbents: [], heuristics: [], log: [], solutionStamp: null });
  byId("job-body").hidden = true;
  byId("search").value = byId("row-search").value = "";
  say("job-error", null);
  showSolution(null);
  showRows(null);
  showChanges(null);
  follow(id, signal, (event, data) => {
    if (event === "incumbent") view.incumbents.push(data);
    renderSoon();
  });
  poll(signal, () => refresh(id, view, signal), (refusal) => {
    say("job-error", refusal.message);
    byId("job-body").hidden ||= refusal.status === 404;
    return refusal.status !== 404;
  });
}

async function refresh(id, view, signal) {
  view.job = await getJson(`jobs/${id}`);
  view.heuristics = (await getJson(`jobs/${id}/statistics`)).heuristics;
  view.log = await getJson(`jobs/${id}/log`);
  renderSoon();
  // The end of a turn cleans the best solution, and prices it.
  const stamp = `${view.job.incumbents} ${view.job.turns} ${view.job.state}`;
  if (view.job.incumbents > 0 && stamp !== view.solutionStamp) {
    const solution = await (await request(`jobs/${id}/solution?format=json&rows=true&brief=true`, { signal })).json();
    showSolution(solution.variables);
    showRows(solution);
    await showChanges(view.job);
    view.solutionStamp = stamp;
  }
  return isActive(view.job) || view.job.explaining;
}

function renderSoon() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() => shown.job && !byId("job").hidden && render(shown));
}

function render({ job, incumbents, heuristics, log }) {
  const opening = byId("job-body").hidden;
  byId("job-body").hidden = false;
  document.title = `${job.name} · Portfolio`;
  update(byId("job-name"), job.name);
  if (opening) byId("job-name").focus();
  update(byId("job-state"), badge(outcome(job)));
  update(byId("job-about"), [job.id, count(job.variables, "variable"), count(job.constraints, "constraint"),
    count(job.cores, "core"), `priority ${job.priority}`, `submitted ${moment(job.submitted)}`].join(" · "));
  showVerdict(job, incumbents.at(-1));
  byId("stop").hidden = !isActive(job);
  byId("delete").hidden = byId("again").hidden = isActive(job);
  for (const button of downloads) {
    const { format } = button.dataset;
    const explains = format === "report" || format === "json";
    button.disabled = job.incumbents === 0 ? !explains || isActive(job) || job.turns === 0 : format === "report" && isActive(job);
  }
  byId("chart-card").hidden = byId("solution-card").hidden = !isActive(job) && job.incumbents === 0;
  byId("search-details").hidden = !isActive(job) && job.turns === 0;
  update(byId("chart-empty"), job.state === "queued" ? "Waiting for its turn." : "Searching for a first solution…");
  drawChart(incumbents, job.seconds);
  renderStatistics(heuristics, colours(incumbents));
  byId("log-card").hidden = log.length === 0;
  update(byId("log"), ...log.map((line) => element("li", {},
    element("time", { class: "quiet", datetime: line.at }, moment(line.at, "2-digit")), line.text)));
}

function renderStatistics(heuristics, palette) {
  const ranked = [...heuristics].sort((a, b) => b.improved - a.improved || b.seconds - a.seconds);
  update(byId("statistics").tBodies[0], ...ranked.map((each) => element("tr", {},
    element("td", {}, swatch(palette.get(each.name)), each.name),
    numberCell(duration(each.seconds)), numberCell(each.slices), numberCell(each.improved))));
  byId("statistics").hidden = ranked.length === 0;
  byId("statistics-empty").hidden = ranked.length > 0;
}

function onPress(button, action) {
  button.addEventListener("click", () => {
    say("job-error", null);
    action(shown.job).catch((error) => say("job-error", explain(error)));
  });
}

onPress(byId("stop"), async (job) => {
  await request(`jobs/${job.id}/stop`, { method: "POST" });
  byId("job-name").focus();
});

onPress(byId("delete"), async (job) => {
  if (!confirm(`Delete ${job.name} and its solutions?`)) return;
  await request(`jobs/${job.id}`, { method: "DELETE" });
  location.hash = "#/";
});

onPress(byId("again"), async (job) => offerAgain(job));

/** Saves a file under the name that the daemon gives it. An empty one is passed over. */
async function download(path) {
  const response = await request(path);
  const content = await response.blob();
  if (!content.size) return;
  const href = URL.createObjectURL(content);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("UTF-8''").pop());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

for (const button of downloads) onPress(button, (job) => download(`jobs/${job.id}/solution?empty=true&format=${button.dataset.format}`));

onPress(byId("model"), async (job) => {
  for (const file of ["model", "col", "row"]) await download(`jobs/${job.id}/model?file=${file}`);
});

byId("zoom").addEventListener("change", renderSoon);
addEventListener("resize", renderSoon);
