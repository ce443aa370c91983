// A week's timeline and a day's routes. Times are minutes from 1970 on the site's clock.
const DAY = 1440, VESSEL_COLOURS = ["#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1c2733"];
const stamp = (minute) => new Date(minute * 60000).toISOString();
const clock = (minute) => stamp(minute).slice(11, 16);
const dayName = (day, parts) => new Date(day * DAY * 60000).toLocaleDateString("en-GB", { timeZone: "UTC", ...parts });

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const tables = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  return Object.fromEntries(Object.entries(tables).map(([name, { step, length, ...columns }]) => {
    let start = 0;
    return [name, step.map((minutes, row) => {
      start += minutes;
      const record = { start, end: start + length[row] };
      for (const key in columns) record[key] = columns[key][row];
      return record;
    })];
  }));
}

function week(root, data) {
  const controls = add(root, "div", { class: "controls" });
  const select = add(add(controls, "label", {}, "Strategy"), "select");
  data.strategies.forEach(({ name }, index) => add(select, "option", { value: index }, name));
  select.value = data.first;
  const date = add(add(controls, "label", {}, "Day"), "input", { type: "date", min: data.spans[0][0], max: data.spans.at(-1)[1], value: data.day });
  const today = () => Math.floor(Date.parse(date.value || data.day) / 60000 / DAY);
  const show = (day) => { date.value = stamp(day * DAY).slice(0, 10); draw(); };
  for (const [text, days] of [["\u2190 Week", -7], ["Week \u2192", 7]]) {
    add(controls, "button", { type: "button" }, text).addEventListener("click", () => show(today() + days));
  }
  const timeline = add(root, "div", { class: "timeline" }), legend = add(root, "div", { class: "legend" });
  for (const [name, colour] of [["fault", "#f2b38c"], ["derated", "#f3dfa2"], ["stopped for routine work", "#b8c2cc"]]) {
    const entry = add(legend, "span");
    add(entry, "i").style.background = colour;
    entry.append(name);
  }
  add(legend, "span", {}, "A team's stay has its vessel's colour.");
  const routes = add(root, "div", { class: "routes" }), unpacked = new Map();

  async function draw() {
    const strategy = data.strategies[select.value];
    if (!unpacked.has(strategy)) unpacked.set(strategy, unpack(strategy.tables));
    const tables = await unpacked.get(strategy);
    if (strategy !== data.strategies[select.value]) return;
    drawTimeline(timeline, data, strategy, tables, today(), show);
    drawRoutes(routes, data, strategy, tables, today());
  }
  for (const control of [select, date]) control.addEventListener("change", draw);
  addEventListener("resize", draw);
  draw();
}

const dayOfTrip = (trip) => Math.floor((trip.start + trip.late) / DAY);
const vesselColour = (berth) => VESSEL_COLOURS[berth % VESSEL_COLOURS.length];

function drawTimeline(root, data, strategy, tables, day, show) {
  const monday = day - (((day + 3) % 7) + 7) % 7, [from, to] = [monday * DAY, (monday + 7) * DAY];
  const [trips, visits, stops] = ["trips", "visits", "stops"].map((name) => tables[name].filter((each) => each.end > from && each.start < to));
  const turbines = [...new Set([...visits, ...stops].map((each) => each.turbine))].sort((a, b) => a - b);
  const width = Math.max(root.clientWidth, 300), left = 74, row = 13, top = 22, firstTurbine = strategy.vessels.length + 0.5;
  const height = top + row * (firstTurbine + turbines.length);
  const x = (minute) => left + (Math.min(Math.max(minute, from), to) - from) / (to - from) * (width - left);
  root.replaceChildren();
  const svg = add(root, "svg", { viewBox: `0 0 ${width} ${height}`, "font-size": 11, role: "img", "aria-label": "Timeline of the week" });
  for (let each = monday; each < monday + 7; each++) {
    const fill = each === day ? "#dcebf5" : each % 2 ? "#f6f8fa" : "#fff", place = x(each * DAY);
    add(svg, "rect", { x: place, width: (width - left) / 7, height, fill, class: "day" });
    add(svg, "text", { x: place + 3, y: 14 }, dayName(each, { weekday: "short", day: "numeric", ...(width > 600 && { month: "short" }) }));
  }
  const name = (line, text) => add(svg, "text", { x: left - 5, y: top + row * line + 10, "text-anchor": "end" }, text.length > 11 ? `${text.slice(0, 7)}\u2026${text.slice(-3)}` : text);
  function bar(line, each, fill, inset, kind, text) {
    const box = { x: x(each.start), y: top + row * line + inset, width: Math.max(x(each.end) - x(each.start), 1), height: row - 2 * inset };
    const times = [each.start, each.end].map((minute) => stamp(minute).slice(0, 16).replace("T", " ")).join(" to ");
    const rect = add(svg, "rect", { ...box, fill, class: kind });
    add(rect, "title", {}, `${text}, ${times}`);
    return rect;
  }
  // A night trip's bar spans two days, and shows the one that it is listed under.
  svg.addEventListener("click", (event) => {
    const frame = svg.getBoundingClientRect(), across = (event.clientX - frame.left) / frame.width * width - left;
    if (across >= 0) show(Number(event.target.dataset.day ?? monday + Math.min(Math.floor(7 * across / (width - left)), 6)));
  });
  const lineOf = (each) => firstTurbine + turbines.indexOf(each.turbine), about = (each) => `${data.names[each.turbine]}: ${data.work[each.work]}`;
  strategy.vessels.forEach((vessel, berth) => name(berth, vessel));
  turbines.forEach((turbine, line) => name(firstTurbine + line, data.names[turbine]));
  for (const each of trips) bar(each.berth, each, vesselColour(each.berth), 2, "trip", strategy.vessels[each.berth]).dataset.day = dayOfTrip(each);
  for (const each of stops) bar(lineOf(each), each, each.derated ? "#f3dfa2" : data.is_fault[each.work] ? "#f2b38c" : "#b8c2cc", 1, "stop", about(each));
  for (const each of visits) bar(lineOf(each), each, vesselColour(each.berth), 4, "visit", about(each));
}

// A trip's drop-offs and pick-ups in order. Jobs of one stay share theirs.
function callsOf(trip, visits, data) {
  const stays = new Map();
  for (const each of visits.filter((visit) => visit.berth === trip.berth && visit.start >= trip.start && visit.start < trip.end)) {
    stays.set(each.stay, { ...each, jobs: [...(stays.get(each.stay)?.jobs ?? []), data.work[each.work]] });
  }
  return [...stays.values()].flatMap((stay) => [
    { turbine: stay.turbine, time: stay.start, jobs: stay.jobs.join(", "), text: `drop off at ${data.names[stay.turbine]}: ${stay.jobs.join(", ")}` },
    { turbine: stay.turbine, time: stay.end, text: `pick up at ${data.names[stay.turbine]}`, isPickUp: true },
  ]).sort((a, b) => a.time - b.time);
}

function whyNoTrips(data, day) {
  const date = stamp(day * DAY).slice(0, 10);
  if (data.spans.some(([first, last]) => first <= date && date <= last)) return "No vessel sailed.";
  const isBetween = data.spans[0][0] < date && date < data.spans.at(-1)[1];
  return isBetween ? "This day's year was left out of the hindcast."
    : `This page has no record of that day. It covers ${data.spans[0][0]} to ${data.spans.at(-1)[1]}.`;
}

// The map is 460 by 360 about its middle. It is larger than a plan's (farm_map.py), so it names more turbines.
const MOST_NAMED = 100, isInFrame = ([x, y]) => Math.abs(x) <= 230 && Math.abs(y) <= 180;
const HALO = { "text-anchor": "middle", stroke: "#fff", "stroke-width": 3, "paint-order": "stroke" };

function drawArrow(svg, [x, y], [right, down], fill, kind) {
  add(svg, "path", { d: "M0-6L4.2 4.6L0 2.4L-4.2 4.6Z", fill, class: kind, transform: `translate(${x} ${y}) rotate(${Math.atan2(right, -down) * 180 / Math.PI})` });
}

function drawWay(svg, way, stroke) {
  add(svg, "polyline", { points: way.join(" "), fill: "none", stroke, "stroke-width": 1.6, "stroke-linejoin": "round", opacity: 0.75, class: "route" });
  way.slice(1).forEach((end, leg) => {
    const start = way[leg], step = [end[0] - start[0], end[1] - start[1]], length = Math.hypot(...step);
    const near = Math.min(20 / length, 0.4), share = isInFrame(start) ? near : 1 - 2 * near;
    if (length) drawArrow(svg, [start[0] + share * step[0], start[1] + share * step[1]], step, stroke, "heading");
  });
}

function drawPortSign(svg, port, km) {
  const outside = Math.max(Math.abs(port[0]) / 190, Math.abs(port[1]) / 170, 1), [x, y] = port.map((each) => each / outside);
  drawArrow(svg, [x, y], port, "#1c2733", "to-port");
  add(svg, "text", { x, y: y + (y < 0 ? 17 : -10), "font-weight": 600, class: "port", ...HALO }, `Port, ${km.toFixed(0)} km`);
}

function drawRoutes(root, data, strategy, tables, day) {
  const trips = tables.trips.filter((each) => dayOfTrip(each) === day).sort((a, b) => a.berth - b.berth);
  const [west, east, south, north] = [Math.min(...data.x), Math.max(...data.x), Math.min(...data.y), Math.max(...data.y)];
  const scale = Math.min(380 / Math.max(east - west, 1000), 270 / Math.max(north - south, 1000));
  const place = (x, y) => [(x - (west + east) / 2) * scale, ((south + north) / 2 - y) * scale], at = (turbine) => place(data.x[turbine], data.y[turbine]);
  root.replaceChildren();
  const svg = add(root, "svg", { viewBox: "-230 -180 460 360", "font-size": 11, role: "img", "aria-label": "The day's routes" });
  const list = add(root, "div"), ways = add(svg, "g"), visited = new Set();
  add(list, "h3", {}, dayName(day, { weekday: "long", day: "numeric", month: "long", year: "numeric" }));
  if (!trips.length) add(list, "p", {}, whyNoTrips(data, day));
  else if (!strategy.is_routed) add(list, "div", {}, "This day is not routed: all teams work the same shift, and the order of their transfers is not planned.");
  for (const trip of trips) {
    const calls = callsOf(trip, tables.visits, data), stroke = vesselColour(trip.berth);
    const heading = add(list, "p", {}, `${strategy.vessels[trip.berth]}: ${clock(trip.start)} to ${clock(trip.end)}, ${trip.technicians} technicians${calls.length ? "" : ", none of whom got across"}`);
    heading.style.borderLeft = `4px solid ${stroke}`;
    const steps = add(list, strategy.is_routed ? "ol" : "ul");
    const points = calls.map((call) => at(call.turbine)), port = data.port && points.length ? [place(...data.port)] : [];
    const [from, to] = [trip.starts_at, trip.ends_at].map((turbine) => turbine < 0 ? port : [at(turbine)]);
    if (strategy.is_routed) drawWay(ways, [...from, ...points, ...to], stroke);
    calls.forEach((call, turn) => {
      if (strategy.is_routed) add(steps, "li", {}, `${clock(call.time)} ${call.text}`);
      if (call.isPickUp) return;
      const [x, y] = at(call.turbine), pickUp = calls.findLastIndex((each) => each.turbine === call.turbine);
      visited.add(call.turbine);
      add(svg, "circle", { cx: x, cy: y, r: 7.5, fill: "none", stroke, "stroke-width": 2 });
      if (strategy.is_routed) add(svg, "text", { x, y: y - 11, fill: stroke, "font-weight": 600, ...HALO }, `${turn + 1}, ${pickUp + 1}`);
      else add(steps, "li", {}, `${data.names[call.turbine]}, ${clock(call.time)} to ${clock(calls[pickUp].time)}: ${call.jobs}`);
    });
  }
  const down = new Set(tables.stops.filter((each) => data.is_fault[each.work] && each.start < day * DAY + data.opens && each.end > day * DAY + data.opens).map((each) => each.turbine));
  data.names.forEach((name, turbine) => {
    const [cx, cy] = at(turbine), isMarked = visited.has(turbine) || down.has(turbine);
    add(add(svg, "circle", { cx, cy, r: down.has(turbine) ? 5 : 2.5, fill: down.has(turbine) ? "#d55e00" : "#8794a1" }), "title", {}, name);
    if (isMarked || data.names.length <= MOST_NAMED) add(svg, "text", { x: cx, y: cy + (isMarked ? 17 : 12), "font-size": 8.5, fill: isMarked ? "#1c2733" : "#556372", class: "name", ...HALO }, name.slice(0, 10));
  });
  add(svg, "text", { x: 215, y: -167, "text-anchor": "middle" }, "\u2191 N");
  if (data.port) drawPortSign(svg, place(...data.port), Math.hypot(...place(...data.port)) / scale / 1000);
}
