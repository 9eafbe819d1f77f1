// The objective and the bound over time. It is drawn at the size of the page, so that its labels stay readable.
import { byId, shape } from "./dom.js";
import { short } from "./words.js";

const [height, left, right, top, bottom] = [240, 78, 16, 10, 44];
const chart = byId("chart");
let history = [];

addEventListener("resize", () => drawConvergence(history));

export function drawConvergence(iterations) {
  history = iterations;
  const series = ["objective", "bound"]
    .map(name => ({ name, points: iterations.filter(at => at[name] !== null).map(at => [at.seconds, at[name]]) }))
    .filter(line => line.points.length > 0);
  byId("convergence").hidden = series.length === 0;
  if (series.length === 0) return;

  const width = byId("convergence").clientWidth;
  const times = ticks(0, iterations.at(-1).seconds, width / 110);
  const values = ticks(...reach(series), 4);
  const [x, y] = [scale(times, left, width - right), scale(values, height - bottom, top)];
  const label = (text, attributes) => shape("text", { "text-anchor": "middle", ...attributes }, text);
  chart.setAttribute("viewBox", `0 0 ${width} ${height}`);
  chart.replaceChildren(
    ...values.map(value => shape("path", { class: "grid", d: `M${left} ${y(value)}H${width - right}` })),
    ...values.map(value => label(short(value), { x: left - 8, y: y(value) + 4, "text-anchor": "end" })),
    ...times.map(seconds => label(short(seconds), { x: x(seconds), y: height - bottom + 18 })),
    label("Seconds of solving", { x: (left + width - right) / 2, y: height - 6 }),
    label("Objective", { transform: `translate(12 ${(top + height - bottom) / 2}) rotate(-90)` }),
    ...series.flatMap(({ name, points }) => {
      const at = points.map(([seconds, value]) => [x(seconds), y(value)]);
      return [
        shape("path", { class: name, d: `M${at[0]}${at.map(([across, up]) => `H${across}V${up}`).join("")}` }),
        shape("path", { class: `${name} last`, d: `M${at.at(-1)}h0` })];
    }));
}

/** The range to show. A first plan or bound that is far off would flatten the rest, so it runs along the edge. */
function reach(series) {
  const ends = series.map(line => line.points.at(-1)[1]);
  const margin = 2 * Math.max(...ends.map(Math.abs)) || Infinity;
  const all = series.flatMap(line => line.points.map(point => point[1]));
  return [
    Math.max(Math.min(...all), Math.min(...ends) - margin),
    Math.min(Math.max(...all), Math.max(...ends) + margin)];
}

/** About this many round values, which enclose the range. */
function ticks(low, high, count) {
  const rough = Math.max(high - low, Math.abs(high) / 100) / count || 1;
  const step = [1, 2, 5, 10].map(factor => factor * 10 ** Math.floor(Math.log10(rough))).find(size => size >= rough);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(2, Math.ceil(high / step) - first + 1) }, (_, i) => (first + i) * step);
}

const scale = (marks, from, to) => value =>
  from + (to - from) * Math.min(1, Math.max(0, (value - marks[0]) / (marks.at(-1) - marks[0])));
