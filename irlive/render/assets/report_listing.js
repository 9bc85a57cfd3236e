// The statements, with their sets and ranges. Only the rows near the viewport are in the document,
// so a long procedure costs what a short one does.

const ROW_HEIGHT = 22;
const SPARE_ROWS = 60;
const ARROW_LANES = 10;
const ARROW_GAP = 7;
const WIDEST_LANE = 24, SNUG_LANE = 10, NAMED_LANE = 7, NARROWEST_LANE = 3, BARS_MARGIN = 20; // pixels
const WIDEST_TEXT = 52, SNUG_TEXT = 36, NARROWEST_TEXT = 24, NARROWEST_SET = 4; // characters
const NAME_CHARACTER = 5.5; // pixels, in the names on the bars

const listing = byId("listing");
const drawn = { first: 0, last: 0 }; // the rows that are in the document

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

// Returns how many characters the longest live set takes, at most.
function widestSet({ rows, variables }) {
  const changes = new Int32Array(2 * rows.length + 1);
  for (const { bounds, short } of variables) {
    bounds.forEach((point, at) => (changes[point] += at % 2 ? -short.length - 1 : short.length + 1));
  }
  let width = 0;
  return longest(changes, (change) => (width += change));
}

function layOut(procedure) {
  const { rows, variables, warnings } = procedure;
  variables.forEach((variable, index) =>
    Object.assign(variable, { index, start: variable.bounds[0] ?? 0, end: variable.bounds.at(-1) ?? 0 }));
  procedure.jumps = rows.flatMap((row, from) =>
    row.succ.filter((to) => to !== from + 1)
      .map((to) => ({ from, to, start: Math.min(from, to), end: Math.max(from, to) })));
  procedure.lanes = packLanes(variables.filter((variable) => variable.end));
  procedure.margin = 16 + ARROW_GAP * Math.min(packLanes(procedure.jumps), ARROW_LANES);
  procedure.peak = longest(rows, (row) => row.pressure);
  procedure.widestSet = widestSet(procedure);
  procedure.noted = new Set(warnings.map((each) => each.pos));
  procedure.warned = new Set(warnings.filter((each) => each.severity !== "note").map((each) => each.pos));
  procedure.indexOf = new Map(variables.map((variable, index) => [variable.name, index]));
}

// Shares the window's width between the statements, the two sets and the bars.
function fitToWindow() {
  const { procedure } = state, { rows } = procedure;
  const hasSets = byId("show-sets").checked, lanes = byId("show-ranges").checked ? procedure.lanes : 0;
  const size = (name, characters) => listing.style.setProperty(name, `${characters}ch`);
  const room = () => listing.clientWidth - barsLeft() - BARS_MARGIN;
  listing.classList.toggle("without-sets", !hasSets);
  listing.classList.toggle("without-ranges", !byId("show-ranges").checked);
  let text = Math.min(Math.max(longest(rows, (row) => row.text.length), 9), WIDEST_TEXT);
  let sets = Math.min(Math.max(procedure.widestSet, NARROWEST_SET), 100);
  const isTight = (laneWidth) => {
    size("--text-width", text + 2);
    size("--set-width", sets + 2);
    return room() < lanes * laneWidth;
  };
  while (isTight(SNUG_LANE) && text > SNUG_TEXT) text--;
  while (isTight(NAMED_LANE) && sets > SNUG_TEXT / 3) sets--;
  while (isTight(NARROWEST_LANE) && sets > NARROWEST_SET) sets--;
  while (isTight(NARROWEST_LANE) && text > NARROWEST_TEXT) text--;
  procedure.setWidth = sets;
  procedure.laneWidth = Math.max(Math.min(Math.floor(room() / (lanes || 1)), WIDEST_LANE), NARROWEST_LANE);
  listing.style.setProperty("--bar-width", `${Math.min(6, procedure.laneWidth - 1)}px`);
}

function sizeListing() {
  const { rows, margin } = state.procedure;
  const sizes = {
    "--row-height": `${ROW_HEIGHT}px`,
    "--margin": `${margin}px`,
    "--number-width": `${Math.max(String(longest(rows, (row) => row.line)).length, String(rows.length).length, 4) + 1}ch`,
    "--written": rows.some((row) => row.written) ? "block" : "none",
    "--label-width": `${Math.min(Math.max(longest(rows, (row) => row.labels.length), 5), 16) + 2}ch`,
  };
  for (const [name, value] of Object.entries(sizes)) listing.style.setProperty(name, value);
  byId("sheet").style.height = `${rows.length * ROW_HEIGHT}px`;
  fitToWindow();
}

// ---- Drawing ----

const barsLeft = () => byId("headings").lastElementChild.offsetLeft;
const pointY = (point) => ((point - 2 * drawn.first) * ROW_HEIGHT) / 2;

function rowElement(pos, nearby) {
  const { rows, variables, peak, warned, noted, setWidth } = state.procedure;
  const row = rows[pos], variable = variables[state.variable];
  const lit = variable && (covers(variable, 2 * pos) || covers(variable, 2 * pos + 1));
  const pressure = html("span", { class: `pressure${row.pressure === peak ? " peak" : ""}` }, row.pressure);
  pressure.style.setProperty("--share", `${(100 * row.pressure) / (peak || 1)}%`);
  const element = html("div", {
    id: `row-${pos}`, role: "option", "data-pos": pos, "aria-selected": pos === state.pos,
    "aria-posinset": pos + 1, "aria-setsize": rows.length,
    class: `row${lit ? " lit" : ""}${warned.has(pos) ? " warned" : ""}${noted.has(pos) ? " noted" : ""}`,
  },
  html("span", { class: "pos" }, pos), html("span", { class: "line" }, row.line),
  html("span", { class: "written", title: row.written ?? "" }, row.written ?? ""),
  html("span", { class: "label", title: row.labels }, row.labels),
  html("span", { class: "text", title: row.text }, ...statementParts(row)),
  html("span", { class: "set in" }, ...shortSet(liveIn(pos, nearby), setWidth)),
  html("span", { class: "set out" }, ...shortSet(liveOut(pos, nearby), setWidth)), pressure);
  element.style.top = `${pos * ROW_HEIGHT}px`;
  return element;
}

function arrowElement(jump) {
  const right = state.procedure.margin - 2, left = right - 8 - ARROW_GAP * (jump.lane % ARROW_LANES);
  const clamped = (pos) => pointY(2 * Math.min(Math.max(pos, drawn.first - 1), drawn.last) + 1);
  const d = `M${right} ${clamped(jump.from) + 3}H${left}V${clamped(jump.to) - 2}H${right}m-4 -3l4 3l-4 3`;
  return svg("path", { d, class: [jump.from, jump.to].includes(state.pos) ? "picked" : "" });
}

// Names one segment of a range: beside its bar if there is room, or else along it.
function barName({ short, index }, x, top, bottom) {
  const { laneWidth } = state.procedure, length = short.length * NAME_CHARACTER;
  const name = (attributes, height) =>
    [svg("text", { ...attributes, "data-top": top, "data-lowest": Math.max(top, bottom - height) }, short)];
  if (laneWidth >= length + 7) return name({ x: x + 4, dy: 9 }, 11);
  const fitsAlong = laneWidth >= NAMED_LANE && bottom - top >= length + 4;
  return fitsAlong || index === state.variable ? name({ x, class: "along" }, length) : [];
}

function barElement(variable) {
  const { rows, laneWidth } = state.procedure, { bounds, index } = variable;
  const x = variable.lane * laneWidth + 6, from = 2 * drawn.first, to = 2 * drawn.last;
  const parts = [];
  let d = "";
  for (let at = boundsUpTo(bounds, from) & ~1; at < bounds.length && bounds[at] < to; at += 2) {
    const top = pointY(Math.max(bounds[at], from)), bottom = pointY(Math.min(bounds[at + 1], to));
    d += `M${x} ${top}V${bottom}`;
    parts.push(...barName(variable, x, top, bottom));
  }
  const picked = index === state.variable;
  for (let pos = drawn.first; picked && pos < drawn.last; pos++) {
    const mark = (role, point) => svg("circle", { class: role, cx: x, cy: pointY(point), r: 3.5 });
    if (rows[pos].uses.includes(index)) parts.push(mark("use", 2 * pos + 0.6));
    if (rows[pos].defs.includes(index)) parts.push(mark("def", 2 * pos + 1.4));
  }
  const classes = `${variable.crossesCall ? "crosses" : ""}${picked ? " picked" : ""}`;
  return svg("g", { class: classes, "data-variable": index },
    svg("title", {}, variable.name), svg("path", { d }), ...parts);
}

// Slides each name down its bar, so that it stays in view as long as the bar does.
function keepNamesInView() {
  const viewTop = listing.scrollTop - drawn.first * ROW_HEIGHT + 2;
  for (const name of byId("bars").querySelectorAll("text")) {
    name.setAttribute("y", Math.min(Math.max(viewTop, name.dataset.top), name.dataset.lowest));
  }
}

function visibleRows() {
  const top = Math.floor(listing.scrollTop / ROW_HEIGHT);
  return [top, Math.min(top + Math.ceil(listing.clientHeight / ROW_HEIGHT), state.procedure.rows.length)];
}

function drawListing() {
  const { rows, variables, jumps, margin, lanes, laneWidth } = state.procedure;
  const [top, bottom] = visibleRows();
  const first = (drawn.first = Math.max(0, top - SPARE_ROWS));
  const last = (drawn.last = Math.min(rows.length, bottom + SPARE_ROWS));
  const nearby = variables.filter((variable) => variable.start < 2 * last && variable.end > 2 * first);
  byId("rows").replaceChildren(...Array.from({ length: last - first }, (_, at) => rowElement(first + at, nearby)));
  const hasBars = byId("show-ranges").checked, barsWidth = hasBars ? lanes * laneWidth + BARS_MARGIN : 0;
  const place = (id, left, width, children) => {
    const height = (last - first) * ROW_HEIGHT;
    byId(id).style.cssText = `left:${left}px;top:${first * ROW_HEIGHT}px;width:${width}px;height:${height}px`;
    byId(id).replaceChildren(...children);
  };
  place("arrows", 0, margin, jumps.filter((jump) => jump.start < last && jump.end >= first).map(arrowElement));
  place("bars", barsLeft(), barsWidth, hasBars ? nearby.map(barElement) : []);
  keepNamesInView();
  byId("sheet").style.width = byId("headings").style.width = `${barsLeft() + barsWidth}px`;
  listing.setAttribute("aria-activedescendant", `row-${state.pos}`);
}

function scrollToRow(pos) {
  const lowest = (pos + 2) * ROW_HEIGHT - listing.clientHeight;
  listing.scrollTop = Math.min(Math.max(listing.scrollTop, lowest), pos * ROW_HEIGHT);
}

listing.addEventListener("scroll", () => {
  const [top, bottom] = visibleRows();
  if (top < drawn.first || bottom > drawn.last) drawListing(); else keepNamesInView();
});
