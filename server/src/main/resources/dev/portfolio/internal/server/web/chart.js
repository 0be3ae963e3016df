import { byId, element, shape, update } from "./dom.js";
import { count, duration, number } from "./format.js";

const COLOURS = ["#2f6fed", "#e8790c", "#12a174", "#c74bb5", "#8a63e8", "#d6453d", "#0f9fc0", "#9a8a10", "#a9683f", "#77849a"];
const HEIGHT = 260;
const MARGIN = { top: 12, right: 18, bottom: 26 };

/** Each heuristic's colour, in the order of their first solutions, so that a colour never changes. */
export function colours(incumbents) {
  const names = [...new Set(incumbents.map((each) => each.heuristic))];
  return new Map(names.map((name, i) => [name, COLOURS[i] ?? `hsl(${(i * 137) % 360} 55% 50%)`]));
}

export function swatch(colour) {
  const dot = element("span", { class: "swatch" });
  if (colour) dot.style.background = colour;
  return dot;
}

/** Draws the best objective as a step for each incumbent, up to the given second. */
export function drawChart(incumbents, seconds) {
  const palette = colours(incumbents);
  update(byId("legend"), ...[...palette].map(([name, colour]) => element("li", {}, swatch(colour), name)));
  byId("chart-empty").hidden = incumbents.length > 0;
  // A first solution is often so poor that it flattens all the rest.
  const drawn = byId("zoom").checked ? incumbents.slice(Math.floor((incumbents.length - 1) / 2)) : incumbents;
  update(byId("chart"), ...(drawn.length ? [plot(drawn, seconds, palette)] : []));
}

function plot(incumbents, seconds, palette) {
  const [first, last] = [incumbents[0], incumbents.at(-1)];
  const width = byId("chart").clientWidth;
  const levels = objectiveTicks(...[Math.min, Math.max].map((end) => incumbents.reduce((most, each) => end(most, each.objective), last.objective)));
  const left = 14 + 7.5 * Math.max(...levels.map((level) => number(level).length));
  const end = Math.max(seconds, last.seconds, 0.01);
  const x = timeAxis(first.seconds, end, left, width - MARGIN.right);
  const y = scale(levels[0], levels.at(-1), HEIGHT - MARGIN.bottom, MARGIN.top);
  const label = `${count(incumbents.length, "solution")}, from ${number(first.objective)} to ${number(last.objective)}`;
  const svg = shape("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": label });
  for (const level of levels) {
    svg.append(
      shape("line", { x1: left, x2: width - MARGIN.right, y1: y(level), y2: y(level) }),
      shape("text", { x: left - 8, y: y(level) + 4, "text-anchor": "end" }, number(level)));
  }
  for (const tick of x.ticks) {
    svg.append(
      shape("line", { x1: x.at(tick), x2: x.at(tick), y1: MARGIN.top, y2: HEIGHT - MARGIN.bottom }),
      shape("text", { x: x.at(tick), y: HEIGHT - 6, "text-anchor": "middle" }, duration(tick)));
  }
  incumbents.forEach((each, i) => {
    const from = y((incumbents[i - 1] ?? each).objective);
    const d = `M${x.at(each.seconds)} ${from}V${y(each.objective)}H${x.at(incumbents[i + 1]?.seconds ?? end)}`;
    svg.append(shape("path", { d, stroke: palette.get(each.heuristic) }));
  });
  for (const each of incumbents) {
    const tip = shape("title", {}, `${number(each.objective)} by ${each.heuristic} after ${duration(each.seconds)}${
      each.work ? ` and work ${number(each.work)}` : ""}`);
    svg.append(shape("circle", { cx: x.at(each.seconds), cy: y(each.objective), r: 5, fill: palette.get(each.heuristic) }, tip));
  }
  return svg;
}

const scale = (from, to, start, stop) => (value) => start + ((value - from) / (to - from)) * (stop - start);

/** A logarithmic axis, because most improvements come in the first seconds of a night. */
function timeAxis(first, end, start, stop) {
  const marks = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 60, 180, 600, 1800, 3600, 10800, 36000, 108000];
  const origin = marks.findLast((mark) => mark < first) ?? marks[0];
  const position = scale(Math.log(origin), Math.log(Math.max(end, 2 * origin)), start, stop);
  const at = (seconds) => position(Math.log(Math.max(seconds, origin)));
  const ticks = [];
  for (const mark of marks.filter((each) => each >= origin && each <= end)) {
    if (!ticks.length || at(mark) - at(ticks.at(-1)) > 56) ticks.push(mark);
  }
  return { at, ticks };
}

/** About five round values that enclose both objectives. */
function objectiveTicks(a, b) {
  const size = Math.max(Math.abs(a), Math.abs(b)) || 1;
  const pad = Math.abs(a - b) > size * 1e-8 ? 0 : size * 0.05;
  const [low, high] = [Math.min(a, b) - pad, Math.max(a, b) + pad];
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= (high - low) / 6);
  const lowest = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - lowest + 1 }, (_, i) => (lowest + i) * step);
}
