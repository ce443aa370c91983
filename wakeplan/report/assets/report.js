// Users' names only ever reach the page as textContent.
function add(parent, tag, attributes, text) {
  const isSvg = tag === "svg" || parent instanceof SVGElement;
  const node = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes || {})) node.setAttribute(name, value);
  // After Back, a browser would put old values in the controls without drawing them.
  if (tag === "input" || tag === "select") node.autocomplete = "off";
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

function calendar(root, data) {
  const select = add(add(root, "label", {}, "Strategy"), "select");
  data.strategies.forEach(([name], index) => add(select, "option", { value: index }, name));
  select.value = data.first;
  const left = 36, width = 420, row = Math.min(18, Math.max(300 / data.years.length, 2));
  const height = row * data.years.length;
  const svg = add(root, "svg", { viewBox: `0 0 ${left + width} ${height + 20}`, "font-size": 12, role: "img", "aria-label": "Calendar" });
  const day = width / data.strategies[0][1][0].length;
  data.years.forEach((year, index) => {
    if (index % Math.ceil(16 / row) === 0) add(svg, "text", { x: 0, y: (index + 0.5) * row + 5 }, year);
  });
  data.months.forEach(([number, name]) => add(svg, "text", { x: left + number * day, y: height + 15 }, name));
  const paths = data.statuses.map(([, colour]) => add(svg, "path", { fill: colour, "shape-rendering": "crispEdges" }));
  const legend = add(root, "div", { class: "legend" });
  function draw() {
    const shapes = paths.map(() => []);
    data.strategies[select.value][1].forEach((days, year) => [...days].forEach((status, number) =>
      shapes[status].push(`M${(left + number * day).toFixed(2)} ${(year * row).toFixed(2)}h${day.toFixed(2)}v${(row * 0.88).toFixed(2)}h-${day.toFixed(2)}z`)));
    legend.replaceChildren();
    data.statuses.forEach(([name, colour], status) => {
      paths[status].setAttribute("d", shapes[status].join(""));
      if (!shapes[status].length) return;
      const entry = add(legend, "span");
      add(entry, "i").style.background = colour;
      entry.append(`${name} (${(shapes[status].length / data.years.length).toFixed(1)} days a year)`);
    });
  }
  select.addEventListener("change", draw);
  draw();
}

function map(root, data) {
  const slider = add(add(root, "label", {}, "Wind from"), "input", { type: "range", min: 0, max: data.directions.length - 1, value: data.first });
  const caption = add(root, "output");
  const [west, east, south, north] = [Math.min(...data.x), Math.max(...data.x), Math.min(...data.y), Math.max(...data.y)];
  const scale = 300 / Math.max(east - west, north - south, 8 * data.diameter);
  const svg = add(root, "svg", { viewBox: "-230 -185 460 370", "font-size": 11, role: "img", "aria-label": "Farm map" });
  const fade = add(add(svg, "defs"), "linearGradient", { id: "wake", x1: 0, y1: 0, x2: 0, y2: 1 });
  add(fade, "stop", { offset: 0, "stop-color": "#0072b2", "stop-opacity": 0.5 });
  add(fade, "stop", { offset: 1, "stop-color": "#0072b2", "stop-opacity": 0 });
  const farm = add(svg, "g"), rotor = data.diameter * scale, radius = Math.max(3, Math.min(6, rotor / 1.6));
  const places = data.x.map((x, i) => [(x - (west + east) / 2) * scale, ((south + north) / 2 - data.y[i]) * scale]);
  function draw() {
    const direction = data.directions[slider.value], best = data.best[slider.value];
    farm.replaceChildren();
    places.forEach(([x, y], turbine) => {
      if (best.includes(turbine)) return;
      const points = `${-rotor / 2},0 ${rotor / 2},0 ${rotor * 1.3},${rotor * 16} ${-rotor * 1.3},${rotor * 16}`;
      add(farm, "polygon", { points, fill: "url(#wake)", transform: `translate(${x} ${y}) rotate(${direction})` });
    });
    places.forEach(([x, y], turbine) => {
      const isStopped = best.includes(turbine);
      const dot = add(farm, "circle", { cx: x, cy: y, r: radius * (isStopped ? 1.4 : 1), fill: isStopped ? "#d55e00" : "#1c2733", stroke: "#fff", class: isStopped ? "stopped" : "running" });
      add(dot, "title", {}, data.names[turbine]);
      if (places.length <= 40) add(farm, "text", { x, y: y - radius - 5, "text-anchor": "middle" }, data.names[turbine].slice(0, 10));
    });
    add(farm, "path", { d: "M0-16V14M-6 5l6 10l6-10", stroke: "#1c2733", fill: "none", "stroke-width": 2, transform: `translate(-205 -160) rotate(${direction})` });
    add(farm, "text", { x: 205, y: -165, "text-anchor": "middle" }, "\u2191 N");
    caption.textContent = `From ${direction}\u00b0, stop ${best.map((turbine) => data.names[turbine]).join(" ")} (orange): ` +
      `${data.best_loss[slider.value].toFixed(2)}% of farm power, against ${data.worst_loss[slider.value].toFixed(2)}% for the worst set.`;
  }
  slider.addEventListener("input", draw);
  draw();
}

for (const root of document.querySelectorAll(".widget")) {
  ({ calendar, map, week })[root.dataset.widget](root, JSON.parse(root.firstElementChild.textContent));
}
