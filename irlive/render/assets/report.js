// Only the rows near the viewport are in the document, so a long procedure costs what a short one does.
// Users' text only ever enters the page as text nodes.

const ROW_HEIGHT = 22;
const SPARE_ROWS = 60;
const ARROW_LANES = 10;
const ARROW_GAP = 7;
const WIDEST_LANE = 22, SNUG_LANE = 9, BARS_MARGIN = 16; // pixels
const NARROWEST_TEXT = 24; // characters
const LISTED = 300; // the longest list of buttons in the side panel

const procedures = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const listing = byId("listing");
const state = { procedure: null, pos: 0, variable: null, first: 0, last: 0 };

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS(byId("bars").namespaceURI, tag), attributes, children);
const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const longest = (items, measure) => items.reduce((most, item) => Math.max(most, measure(item)), 0);

// ---- Liveness, from the ranges ----

function boundsUpTo(bounds, point) {
  let low = 0, high = bounds.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (bounds[middle] <= point) low = middle + 1; else high = middle;
  }
  return low;
}
const covers = (variable, point) => boundsUpTo(variable.bounds, point) % 2 === 1;
const covering = (point) =>
  state.procedure.variables.flatMap((variable, index) => (covers(variable, point) ? [index] : []));
const liveIn = (pos) => covering(2 * pos);
const liveOut = (pos) =>
  covering(2 * pos + 1).filter((index) => !state.procedure.rows[pos].unread.includes(index));

// ---- Layout ----

// Gives each item the first lane that is free from its start to its end; returns the lane count.
function packLanes(items) {
  const ends = [];
  for (const item of [...items].sort((a, b) => a.start - b.start || a.end - b.end)) {
    const free = ends.findIndex((end) => end < item.start);
    item.lane = free < 0 ? ends.length : free;
    ends[item.lane] = item.end;
  }
  return ends.length;
}

function layOut(procedure) {
  const { rows, variables } = procedure;
  for (const variable of variables) {
    variable.start = variable.bounds[0];
    variable.end = variable.bounds.at(-1);
  }
  procedure.jumps = rows.flatMap((row, from) =>
    row.succ.filter((to) => to !== from + 1)
      .map((to) => ({ from, to, start: Math.min(from, to), end: Math.max(from, to) })));
  procedure.lanes = packLanes(variables);
  procedure.margin = 16 + ARROW_GAP * Math.min(packLanes(procedure.jumps), ARROW_LANES);
  procedure.peak = longest(rows, (row) => row.pressure);
  procedure.warned = new Set(procedure.warnings.map((warning) => warning.pos));
  procedure.indexOf = new Map(variables.map((variable, index) => [variable.name, index]));
}

// ---- The listing ----

const marks = (index) =>
  `${index === state.variable ? " picked" : ""}${state.procedure.variables[index].isNew ? " new" : ""}`;

function statementParts(row) {
  return row.text.split(/((?:TEMP|SPILLEDARG) \d+| )/).map((part, at, parts) => {
    const index = state.procedure.indexOf.get(part);
    if (index === undefined) return part;
    const isFirst = !parts.slice(0, at).some((other) => state.procedure.indexOf.has(other));
    const role = isFirst && row.defs.includes(index) && parts[0] !== "CALL" ? "def" : "use";
    return html("span", { class: `name ${role}${marks(index)}`, "data-variable": index }, part);
  });
}

function rowElement(pos) {
  const { rows, variables, peak, warned } = state.procedure;
  const row = rows[pos], variable = variables[state.variable];
  const lit = variable && (covers(variable, 2 * pos) || covers(variable, 2 * pos + 1));
  const pressure = html("span", { class: `pressure${row.pressure === peak ? " peak" : ""}` }, row.pressure);
  pressure.style.setProperty("--share", `${(100 * row.pressure) / (peak || 1)}%`);
  const element = html("div", {
    id: `row-${pos}`, role: "option", "data-pos": pos, "aria-selected": pos === state.pos,
    "aria-posinset": pos + 1, "aria-setsize": rows.length,
    class: `row${lit ? " lit" : ""}${warned.has(pos) ? " warned" : ""}`,
  },
  html("span", { class: "pos" }, pos), html("span", { class: "line" }, row.line),
  html("span", { class: "written", title: row.written ?? "" }, row.written ?? ""),
  html("span", { class: "label", title: row.labels }, row.labels),
  html("span", { class: "text", title: row.text }, ...statementParts(row)), pressure);
  element.style.top = `${pos * ROW_HEIGHT}px`;
  return element;
}

const pointY = (point) => ((point - 2 * state.first) * ROW_HEIGHT) / 2;

function arrowElement(jump) {
  const right = state.procedure.margin - 2, left = right - 8 - ARROW_GAP * (jump.lane % ARROW_LANES);
  const clamped = (pos) => pointY(2 * Math.min(Math.max(pos, state.first - 1), state.last) + 1);
  const d = `M${right} ${clamped(jump.from) + 3}H${left}V${clamped(jump.to) - 2}H${right}m-4 -3l4 3l-4 3`;
  return svg("path", { d, class: [jump.from, jump.to].includes(state.pos) ? "picked" : "" });
}

function barElement(variable, index) {
  const { rows, laneWidth } = state.procedure, { bounds } = variable;
  const x = variable.lane * laneWidth + 4, from = 2 * state.first, to = 2 * state.last;
  const parts = [];
  let d = "";
  for (let at = boundsUpTo(bounds, from) & ~1; at < bounds.length && bounds[at] < to; at += 2) {
    const top = pointY(Math.max(bounds[at], from));
    d += `M${x} ${top}V${pointY(Math.min(bounds[at + 1], to))}`;
    if (laneWidth >= 18) {
      const short = variable.name.replace("TEMP ", "").replace(/SPILLEDARG (\d+)/, "[$1]");
      if (short.length <= 3) parts.push(svg("text", { x: x + 4, y: top + 9 }, short));
    }
  }
  const picked = index === state.variable;
  for (let pos = state.first; picked && pos < state.last; pos++) {
    const mark = (role, point) => svg("circle", { class: role, cx: x, cy: pointY(point), r: 3.5 });
    if (rows[pos].uses.includes(index)) parts.push(mark("use", 2 * pos + 0.6));
    if (rows[pos].defs.includes(index)) parts.push(mark("def", 2 * pos + 1.4));
  }
  const classes = `${variable.crossesCall ? "crosses" : ""}${picked ? " picked" : ""}`;
  return svg("g", { class: classes, "data-variable": index },
    svg("title", {}, variable.name), svg("path", { d }), ...parts);
}

function visibleRows() {
  const top = Math.floor(listing.scrollTop / ROW_HEIGHT);
  return [top, Math.min(top + Math.ceil(listing.clientHeight / ROW_HEIGHT), state.procedure.rows.length)];
}

// The bars get the room that the text leaves, and the text gives way before they are cut off.
function fitToWindow(procedure) {
  const { rows, lanes } = procedure, barsLeft = () => byId("headings").lastElementChild.offsetLeft;
  const room = () => listing.clientWidth - barsLeft() - BARS_MARGIN;
  let width = Math.min(Math.max(longest(rows, (row) => row.text.length), 9), 52) + 2;
  do listing.style.setProperty("--text-width", `${width}ch`);
  while (room() < lanes * SNUG_LANE && (width -= 2) >= NARROWEST_TEXT);
  procedure.laneWidth = Math.max(Math.min(Math.floor(room() / (lanes || 1)), WIDEST_LANE), 3);
  listing.style.setProperty("--bar-width", `${Math.min(6, procedure.laneWidth - 1)}px`);
}

function drawListing() {
  const { rows, variables, jumps, margin, lanes, laneWidth } = state.procedure;
  const [top, bottom] = visibleRows();
  const first = (state.first = Math.max(0, top - SPARE_ROWS));
  const last = (state.last = Math.min(rows.length, bottom + SPARE_ROWS));
  byId("rows").replaceChildren(...Array.from({ length: last - first }, (_, at) => rowElement(first + at)));
  const barsLeft = byId("headings").lastElementChild.offsetLeft, barsWidth = lanes * laneWidth + BARS_MARGIN;
  const place = (id, left, width, children) => {
    const height = (last - first) * ROW_HEIGHT;
    byId(id).style.cssText = `left:${left}px;top:${first * ROW_HEIGHT}px;width:${width}px;height:${height}px`;
    byId(id).replaceChildren(...children);
  };
  place("arrows", 0, margin, jumps.filter((jump) => jump.start < last && jump.end >= first).map(arrowElement));
  place("bars", barsLeft, barsWidth, variables.flatMap((variable, index) =>
    variable.start < 2 * last && variable.end > 2 * first ? [barElement(variable, index)] : []));
  byId("sheet").style.width = byId("headings").style.width = `${barsLeft + barsWidth}px`;
  listing.setAttribute("aria-activedescendant", `row-${state.pos}`);
}

// ---- The side panel ----

function listed(items, toElement) {
  if (!items.length) return ["none"];
  const rest = items.length - LISTED;
  return [...items.slice(0, LISTED).map(toElement), rest > 0 ? `and ${rest} more` : ""];
}
const variableChip = (index) => html("button",
  { class: `chip${marks(index)}`, "data-variable": index },
  state.procedure.variables[index].name);
const positionChip = (pos) => html("button", { class: "chip", "data-pos": pos }, pos);
const definitions = (entries) => html("dl", {}, ...entries.flatMap(([name, items, toElement]) =>
  [html("dt", {}, name), html("dd", { "data-set": name }, ...listed(items, toElement))]));

function drawDetails() {
  const { rows, variables } = state.procedure, row = rows[state.pos], variable = variables[state.variable];
  byId("row-details").replaceChildren(
    html("h2", {}, `Position ${state.pos}, line ${row.line}`), html("code", {}, row.text),
    row.written ? html("p", {}, `Lowered from: ${row.written}`) : "",
    definitions([
      ["succ", row.succ, positionChip], ["def", row.defs, variableChip], ["use", row.uses, variableChip],
      ["in", liveIn(state.pos), variableChip], ["out", liveOut(state.pos), variableChip],
    ]));
  const where = (role) => rows.flatMap((each, pos) => (each[role].includes(state.variable) ? [pos] : []));
  byId("variable-details").replaceChildren(...(variable ? [
    html("h2", {}, variable.name),
    html("p", {}, `${plural(variable.bounds.length / 2, "segment")}; crosses ${variable.crossesCall ? "a" : "no"} call`),
    definitions([["defs", where("defs"), positionChip], ["uses", where("uses"), positionChip]]),
  ] : []));
}

function drawWarnings() {
  const rank = (warning) => ["error", "warning", "note"].indexOf(warning.severity);
  const warnings = procedures.flatMap((procedure, index) => procedure.warnings.map((each) => ({ ...each, index })))
    .sort((a, b) => rank(a) - rank(b));
  const button = (warning) => html("button",
    { class: warning.severity === "note" ? "warning note" : "warning", "data-procedure": warning.index, "data-pos": warning.pos },
    `${warning.procedure}, line ${warning.line}: ${warning.severity}: ${warning.message} [${warning.code}]`);
  const grave = warnings.filter((each) => each.severity !== "note");
  const notes = warnings.slice(grave.length);
  const folded = html("details", {}, html("summary", {}, plural(notes.length, "note")), ...listed(notes, button));
  byId("warnings").replaceChildren(html("h2", {}, `${plural(warnings.length, "finding")} in the file`),
    ...(grave.length ? listed(grave, button) : []), ...(notes.length ? [folded] : []));
}

// ---- Picking ----

function pick(pos, variable) {
  const wanted = Math.min(Math.max(pos, 0), state.procedure.rows.length - 1);
  if (wanted !== state.pos) {
    const lowest = (wanted + 2) * ROW_HEIGHT - listing.clientHeight;
    listing.scrollTop = Math.min(Math.max(listing.scrollTop, lowest), wanted * ROW_HEIGHT);
  }
  Object.assign(state, { pos: wanted, variable });
  byId("variable").value = variable ?? "";
  drawListing();
  drawDetails();
}

function showProcedure(procedure) {
  if (!procedure.jumps) layOut(procedure);
  const { rows, variables, peak } = procedure;
  Object.assign(state, { procedure, pos: 0 });
  const sizes = {
    "--row-height": `${ROW_HEIGHT}px`,
    "--margin": `${procedure.margin}px`,
    "--written": rows.some((row) => row.written) ? "block" : "none",
    "--label-width": `${Math.min(Math.max(longest(rows, (row) => row.labels.length), 5), 16) + 2}ch`,
  };
  for (const [name, value] of Object.entries(sizes)) listing.style.setProperty(name, value);
  byId("sheet").style.height = `${rows.length * ROW_HEIGHT}px`;
  fitToWindow(procedure);
  byId("procedure").value = procedures.indexOf(procedure);
  byId("totals").textContent =
    `${plural(rows.length - 1, "statement")}, ${plural(variables.length, "variable")}, peak pressure ${peak}`;
  byId("variable").replaceChildren(new Option("none", ""));
  variables.forEach((variable, index) => byId("variable").append(new Option(variable.name, index)));
  listing.scrollTop = 0;
  pick(0, null);
}

function stepVariable(step) {
  const here = [...new Set([...liveIn(state.pos), ...covering(2 * state.pos + 1)])];
  here.sort((a, b) => state.procedure.variables[a].lane - state.procedure.variables[b].lane);
  const at = here.indexOf(state.variable);
  pick(state.pos, here.at(at < 0 ? Math.min(step, 0) : (at + step) % here.length) ?? null);
}

const goTo = (pos) => pick(pos ?? state.pos, state.variable);
const pageRows = () => Math.floor(listing.clientHeight / ROW_HEIGHT) - 2;
const KEYS = {
  ArrowUp: () => goTo(state.pos - 1),
  ArrowDown: () => goTo(state.pos + 1),
  PageUp: () => goTo(state.pos - pageRows()),
  PageDown: () => goTo(state.pos + pageRows()),
  Home: () => goTo(0),
  End: () => goTo(Infinity),
  ArrowLeft: () => stepVariable(-1),
  ArrowRight: () => stepVariable(1),
  Enter: () => goTo(state.procedure.jumps.find((jump) => jump.from === state.pos)?.to),
  Escape: () => pick(state.pos, null),
  w: () => {
    const { warnings } = state.procedure;
    goTo((warnings.find((warning) => warning.pos > state.pos) ?? warnings[0])?.pos);
  },
};

listing.addEventListener("keydown", (event) => {
  if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
document.querySelector("main").addEventListener("click", ({ target }) => {
  const pos = target.closest("[data-pos]")?.dataset.pos;
  const variable = target.closest("[data-variable]")?.dataset.variable;
  if (pos === undefined && variable === undefined) return;
  const procedure = procedures[target.closest("[data-procedure]")?.dataset.procedure];
  if (procedure && procedure !== state.procedure) showProcedure(procedure);
  pick(Number(pos ?? state.pos), variable === undefined ? state.variable : Number(variable));
  listing.focus({ preventScroll: true });
});
listing.addEventListener("scroll", () => {
  const [top, bottom] = visibleRows();
  if (top < state.first || bottom > state.last) drawListing();
});
window.addEventListener("resize", () => {
  fitToWindow(state.procedure);
  drawListing();
});
byId("procedure").addEventListener("change", ({ target }) => showProcedure(procedures[target.value]));
byId("variable").addEventListener("change", ({ target }) => {
  const index = target.value === "" ? null : Number(target.value);
  pick(index === null ? state.pos : state.procedure.variables[index].start >> 1, index);
});

procedures.forEach((procedure, index) => {
  const warnings = procedure.warnings.length ? ` (${plural(procedure.warnings.length, "finding")})` : "";
  byId("procedure").append(new Option(procedure.name + warnings, index));
});
drawWarnings();
showProcedure(procedures[0]);
listing.focus();
