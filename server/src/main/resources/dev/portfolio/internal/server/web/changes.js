import { Refusal, explain, getJson, request } from "./api.js";
import { byId, element, numberCell, say, update } from "./dom.js";
import { count, moment, number } from "./format.js";

const MOST_CHANGES = 500;
const MOST_CHOICES = 200;
const picker = byId("compared");
let job = null;
let asking = new AbortController();

/** Compares a job's plan with the one that the user has picked, or else with the one that it started from. With null, hides the place. */
export async function showChanges(next) {
  asking.abort();
  job = next;
  if (!job) {
    byId("changes-card").hidden = true;
    byId("only").value = "";
    return update(picker);
  }
  const others = (await getJson(`jobs?limit=${MOST_CHOICES}`)).filter((other) => other.incumbents > 0 && other.id !== next.id);
  for (const id of new Set([next.previous?.id, next.startedFrom])) {
    if (id && !others.some((other) => other.id === id)) others.push(...await getJson(`jobs/${id}`).then((old) => [old], () => []));
  }
  if (job !== next) return;
  const wanted = [picker.value, job.startedFrom, job.previous?.id].find((id) => others.some((other) => other.id === id));
  others.sort((a, b) => (b.name === job.name) - (a.name === job.name) || b.submitted.localeCompare(a.submitted));
  update(picker, element("option", { value: "" }, "Choose a job"), ...others.map(choice));
  picker.value = wanted ?? "";
  byId("changes-card").hidden = others.length === 0;
  await compare();
}

function choice(other) {
  const role = other.id === job.startedFrom ? " (the start)" : other.id === job.previous?.id ? " (the previous)" : "";
  return element("option", { value: other.id }, `${other.name}${role} · ${moment(other.submitted)} · ${other.id}`);
}

async function compare() {
  asking.abort();
  const { signal } = (asking = new AbortController());
  const query = new URLSearchParams({ from: picker.value, only: patterns(byId("only").value), limit: MOST_CHANGES });
  try {
    render(picker.value ? await (await request(`jobs/${job.id}/diff?${query}`, { signal })).json() : null);
    say("changes-error", null);
  } catch (error) {
    if (signal.aborted) return;
    render(null);
    say("changes-error", explain(error));
    if (!(error instanceof Refusal)) throw error;
  }
}

/** Plain text is looked for anywhere in a name, as in the page's other searches. */
const patterns = (text) => text.split(";").map((each) => each.trim()).filter(Boolean)
  .map((each) => (each.includes("*") ? each : `*${each}*`)).join(";");

function render(diff) {
  const { from, to, families = [], changes = [] } = diff ?? {};
  update(byId("changes-title"), ...(diff ? ["Changes since job ", element("a", { href: `#/jobs/${from.label}` }, from.label)] : ["Changes"]));
  update(byId("changes-count"), diff ? `Objective ${number(from.objective)} → ${number(to.objective)}. ${summary(diff)}` : "");
  update(byId("families").tBodies[0], ...families.slice(0, MOST_CHANGES).map(familyRow));
  update(byId("changes").tBodies[0], ...changes.map((each) => element("tr", {},
    element("td", {}, each.name), movement(each.from, each.to), element("td", {}, each.kind))));
  byId("changes-tables").hidden = changes.length === 0;
}

/** One cell, so that a narrow screen never shows the old value alone. */
function movement(from, to) {
  const short = (value) => value && Number(value.toPrecision(7));
  return element("td", { class: "number movement" }, `${number(short(from))} →\u00a0${number(short(to))}`);
}

function familyRow({ family, integer, continuous, unchanged, from, to, added, removed }) {
  const changed = integer + continuous;
  return element("tr", {}, element("td", {}, family),
    numberCell(`${changed} of ${changed + unchanged}`), movement(from, to), numberCell(`+${added} −${removed}`));
}

function summary({ counts: { integer, continuous, added, removed, unchanged }, changes }) {
  const all = integer + continuous + added + removed;
  if (!all) return unchanged ? "No value has changed." : "No variable matches.";
  const kinds = Object.entries({ integer, continuous, added, removed })
    .filter(([, amount]) => amount).map(([kind, amount]) => `${amount.toLocaleString("en")} ${kind}`);
  return `${count(all, "change")}: ${kinds.join(", ")}${changes.length < all ? `; the first ${changes.length} are shown` : ""}.`;
}

// A failure has been shown by then.
const compareAgain = () => compare().catch(() => {});
picker.addEventListener("change", compareAgain);
byId("only").addEventListener("input", compareAgain);
