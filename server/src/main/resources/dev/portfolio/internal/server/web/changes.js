import { byId, element, numberCell, update } from "./dom.js";
import { count, number } from "./format.js";

export const MOST_CHANGES = 500;

/** Shows what changed since the previous job of the name, or with null hides its place. */
export function showChanges(diff) {
  byId("changes-card").hidden = !diff;
  if (!diff) return;
  const { from, to, counts, changes } = diff;
  update(byId("changes-title"), "Changes since job ", element("a", { href: `#/jobs/${from.label}` }, from.label));
  update(byId("changes-objective"), `Objective ${number(from.objective)} → ${number(to.objective)}`);
  update(byId("changes").tBodies[0], ...changes.map((each) => element("tr", {},
    element("td", {}, each.name), element("td", {}, each.kind), numberCell(number(each.from)), numberCell(number(each.to)))));
  byId("changes").hidden = changes.length === 0;
  update(byId("changes-count"), summary(counts, changes.length));
}

function summary({ integer, continuous, added, removed }, listed) {
  const all = integer + continuous + added + removed;
  if (!all) return "No value has changed.";
  const kinds = Object.entries({ integer, continuous, added, removed })
    .filter(([, amount]) => amount).map(([kind, amount]) => `${amount.toLocaleString("en")} ${kind}`);
  return `${count(all, "change")}: ${kinds.join(", ")}${listed < all ? `; the first ${listed} are shown` : ""}`;
}
