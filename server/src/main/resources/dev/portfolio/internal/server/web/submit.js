import { explain, request } from "./api.js";
import { byId, say } from "./dom.js";

const form = byId("submit");
const PROMPT = byId("chosen").textContent;
const PARTS = { col: "col", row: "row", sol: "start", csv: "start", json: "start", mst: "start" };
// Files by the part of the request that they fill. A model's name files may be dropped before it or after it.
const chosen = new Map();
// The job whose stored model stands in for a file.
let repeated = null;

const stem = (file) => file.name.replace(/(\.(nl|lp|mps))?\.[^.]*$/i, "");
const partOf = (file) => PARTS[file.name.split(".").pop().toLowerCase()] ?? "model";

function choose(files) {
  const rivals = files.filter((file) => files.some((other) => other !== file && partOf(other) === partOf(file)));
  if (rivals.length) {
    return say("submit-error", `A job takes one model, one start and one file of each kind of names, so none of these was taken: ${
      files.map((file) => file.name).join(", ")}. Choose one of ${rivals.map((file) => file.name).join(", ")}.`);
  }
  const replaced = chosen.get("model");
  for (const file of files) chosen.set(partOf(file), file);
  for (const [part, file] of chosen) {
    // Names must be this model's own. A start has any name, and goes only with the model that it was named after.
    const foreign = files.includes(chosen.get("model")) && !files.includes(file) && stem(file) !== stem(chosen.get("model"));
    if (foreign && (part !== "start" || (replaced && stem(file) === stem(replaced)))) chosen.delete(part);
  }
  if (chosen.has("model")) repeated = null;
  const names = [...chosen.values()].map((file) => file.name);
  byId("chosen").textContent = [...(repeated ? [`The model of job ${repeated.id}`] : []), ...names].join(", ") || PROMPT;
  byId("clear").hidden = !repeated && chosen.size === 0;
  showInherited();
  say("submit-error", null);
}

/** An empty field means the default, which for a job that is run again is what it had. */
function showInherited() {
  const kept = Object.entries(repeated?.settings ?? {}).map(([key, value]) => `${key}=${value}`);
  say("inherited", repeated && `Empty fields stay as they were in that job, and so ${
    kept.length ? `do its start and ${kept.join(", ")}` : "does its start"}.`);
  form.elements.time.required = !repeated;
  form.elements.time.placeholder = repeated ? "as before" : "90s, 15m, 8h";
  form.elements.cores.placeholder = repeated?.cores ?? "all";
  form.elements.priority.placeholder = repeated?.priority ?? "0";
}

function showLimit() {
  for (const name of ["time", "until", "work"]) {
    byId(`${name}-field`).hidden = form.elements[name].disabled = byId("limit").value !== name;
  }
}

/** Leaves nothing of one job for the next. */
function reset(again = null) {
  repeated = again;
  form.reset();
  form.querySelector("details").open = false;
  chosen.clear();
  choose([]);
  showLimit();
}

/** Fills the form so that it runs an earlier job's model again. */
export function offerAgain(job) {
  reset(job);
  byId("name").value = job.name;
  form.elements.time.value = "";
  location.hash = "#/";
}

async function submit() {
  const body = new FormData();
  for (const [name, value] of new FormData(form)) if (value.trim()) body.append(name, value.trim());
  for (const line of byId("settings").value.split("\n")) if (line.trim()) body.append("set", line.trim());
  body.append("zone", Intl.DateTimeFormat().resolvedOptions().timeZone);
  for (const [part, file] of chosen) body.append(part, file);
  if (repeated) body.append("again", repeated.id);
  const job = await (await request("jobs", { method: "POST", body })).json();
  reset();
  location.hash = `#/jobs/${job.id}`;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!chosen.has("model") && !repeated) return say("submit-error", "Choose a model first: a .nl, .lp or .mps file.");
  const button = byId("submit-button");
  const label = button.textContent;
  button.disabled = true;
  button.textContent = "Checking the model…";
  await submit().catch((error) => say("submit-error", explain(error)));
  button.disabled = false;
  button.textContent = label;
});

byId("limit").addEventListener("change", showLimit);
byId("clear").addEventListener("click", () => reset());

byId("files").addEventListener("change", (event) => {
  choose([...event.target.files]);
  event.target.value = "";
});

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  choose([...event.dataTransfer.files]);
  location.hash = "#/";
});
