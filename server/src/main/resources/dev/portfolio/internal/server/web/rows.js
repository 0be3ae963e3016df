import { byId, element, numberCell, update } from "./dom.js";
import { count, number } from "./format.js";

const MOST_ROWS = 500;
let solution = null;

/** Shows how a solution's rows stand. With null, or for a model without rows, there is nothing to show. */
export function showRows(next) {
  solution = next;
  render();
}

function render() {
  byId("rows-card").hidden = !solution?.rows.length;
  if (!solution) return;
  const wanted = byId("row-search").value.trim().toLowerCase();
  const binding = byId("binding").checked;
  const matches = solution.rows.filter((row) => row.name.toLowerCase().includes(wanted) && (!binding || row.slack === 0));
  const cut = matches.length > MOST_ROWS;
  if (cut) matches.sort((a, b) => Math.abs(b.dual ?? 0) - Math.abs(a.dual ?? 0));
  update(byId("rows").tBodies[0], ...matches.slice(0, MOST_ROWS).map((row) => element("tr", {}, element("td", {}, row.name),
    ...[row.activity, row.dual, row.slack, row.lower, row.upper].map((value) => numberCell(number(value))))));
  const extent = !cut ? "" : `; ${MOST_ROWS} are shown${solution.duals ? ", the largest duals first" : ""}`;
  const meaning = solution.duals
    ? "A dual is the objective's change for each unit that the limit rises, with the integers as they are."
    : `No dual values: ${solution.whyNoDuals}.`;
  byId("rows").hidden = matches.length === 0;
  byId("rows-count").className = matches.length ? "quiet" : "empty";
  update(byId("rows-count"), !matches.length ? "No row matches."
    : `${matches.length.toLocaleString("en")} of ${count(solution.rows.length, "row")}${extent}. ${meaning}`);
}

byId("row-search").addEventListener("input", render);
byId("binding").addEventListener("change", render);
