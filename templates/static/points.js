// Places points on a chart. The fields hold the points, so the page works without this file too.
"use strict";

const form = document.querySelector("form[data-scales]");
const chart = form.querySelector(".chart");
const svg = chart.querySelector("svg");
const status = form.querySelector("[role=status]");
const axes = JSON.parse(form.dataset.scales).map(([low, high, division, start, end]) => ({ low, high, division, start, end }));
const layer = svg.appendChild(document.createElementNS(svg.namespaceURI, "g"));
const NEAR = 5;
let cross = axes.map(({ low, high, division }) => low + Math.round((high - low) / division / 2) * division);

const onPicture = (point) => axes.map(({ low, high, start, end }, side) => start + ((point[side] - low) / (high - low)) * (end - start));
const within = (point) => axes.map(({ low, high }, side) => Number(Math.min(high, Math.max(low, point[side])).toPrecision(6)));
const written = (number) => (document.documentElement.lang === "en" ? String(number) : String(number).replace(".", ","));
const field = () => form.elements[`curve_${form.elements.current.value}`];
const pointsOf = (area) =>
  area.value
    .split("\n")
    .map((line) => line.trim().split(/,?[\s;]+/).map((each) => Number(each.replace(",", ".").replace("−", "-"))))
    .filter((point) => point.length === 2 && point.every(Number.isFinite))
    .sort((first, second) => first[0] - second[0] || first[1] - second[1]);

function add(name, attributes) {
  const element = layer.appendChild(document.createElementNS(svg.namespaceURI, name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
}

function draw() {
  layer.replaceChildren();
  for (const area of form.querySelectorAll("textarea")) {
    const points = pointsOf(area).map(onPicture);
    const colour = area === field() ? "#c2410c" : "#125c99";
    add("polyline", { points: points.join(" "), fill: "none", stroke: colour, "stroke-width": 1.3 });
    for (const [cx, cy] of points) add("circle", { cx, cy, r: 2.6, fill: colour });
  }
  const [x, y] = onPicture(cross);
  add("path", { d: `M${x - 9} ${y}h18M${x} ${y - 9}v18`, stroke: "#c2410c", "stroke-width": 0.8 });
}

function moveTo(point) {
  cross = within(point);
  status.textContent = cross.map(written).join("; ");
  draw();
}

function toggle(reach) {
  const [x, y] = onPicture(cross);
  const points = pointsOf(field());
  const others = points.filter((point) => Math.hypot(onPicture(point)[0] - x, onPicture(point)[1] - y) > reach);
  const kept = others.length < points.length ? others : [...points, cross];
  field().value = kept.map((point) => point.map(written).join(" ")).join("\n");
  field().dispatchEvent(new Event("input", { bubbles: true }));
}

// A click, so that a finger can still scroll and zoom. Points fall on fifths of a division.
svg.addEventListener("click", ({ clientX, clientY }) => {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
  const values = axes.map(({ low, high, start, end }, side) => low + (([x, y][side] - start) / (end - start)) * (high - low));
  if (axes.some(({ low, high, division }, side) => values[side] < low - division || values[side] > high + division)) return;
  moveTo(axes.map(({ division }, side) => (Math.round((5 * values[side]) / division) * division) / 5));
  toggle(NEAR);
});

chart.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
  if (move) moveTo(axes.map(({ division }, side) => cross[side] + move[side] * division * (event.shiftKey ? 5 : 0.5)));
  else if (event.key === "Enter" || event.key === " ") toggle(0.5);
  else return;
  event.preventDefault();
});

form.addEventListener("focusin", ({ target }) => {
  if (!target.matches("textarea")) return;
  form.querySelector(`[name=current][value="${target.name.slice("curve_".length)}"]`).checked = true;
  draw();
});
form.addEventListener("input", draw);
draw();
