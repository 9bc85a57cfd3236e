// The statements, with their sets and ranges. Only the rows near the viewport are in the document,
// so a long procedure costs what a short one does.

const ROW_HEIGHT = 22;
const SPARE_ROWS = 60;
const ARROW_LANES = 10;
const ARROW_GAP = 7;
const NAME_CHARACTER = 7.3, NAME_HEIGHT = 11, LANE_GAP = 4, BARS_MARGIN = 8; // pixels
const WIDEST_TEXT = 52, USUAL_TEXT = 28, NARROWEST_TEXT = 16, WIDEST_SET = 100, NARROWEST_SET = 4; // characters
const MEASURED_SETS = 600;

const listing = byId("listing");
const drawn = { first: 0, last: 0, hasAllBars: true, barsWidth: 0 }; // what is in the document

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

const barWidth = ({ short }) => Math.ceil(Math.max(short.length, 2) * NAME_CHARACTER) + 2;

// Makes each lane as wide as its longest name; returns the width of them all.
function placeBars(variables) {
  const widths = Array(packLanes(variables)).fill(0), lefts = [0];
  for (const each of variables) widths[each.lane] = Math.max(widths[each.lane], barWidth(each));
  for (const width of widths) lefts.push(lefts.at(-1) + width + LANE_GAP);
  for (const each of variables) Object.assign(each, { left: lefts[each.lane], width: widths[each.lane] });
  return lefts.at(-1);
}

// Returns how many characters the longest live set takes. Only the likeliest are written out to see.
function widestSet({ rows, variables }) {
  const changes = new Int32Array(2 * rows.length + 1);
  for (const { bounds, short } of variables) {
    bounds.forEach((point, at) => (changes[point] += at % 2 ? -short.length - 1 : short.length + 1));
  }
  let width = 0;
  const points = Array.from(changes, (change, point) => ({ point, width: (width += change) }));
  const likeliest = points.sort((a, b) => b.width - a.width).slice(0, MEASURED_SETS);
  return longest(likeliest, ({ point }) => runsOf(covering(point)).map(runText).join(" ").length);
}

function layOut(procedure) {
  const { rows, variables, warnings } = procedure;
  variables.forEach((variable, index) =>
    Object.assign(variable, { index, start: variable.bounds[0] ?? 0, end: variable.bounds.at(-1) ?? 0 }));
  procedure.jumps = rows.flatMap((row, from) =>
    row.succ.filter((to) => to !== from + 1)
      .map((to) => ({ from, to, start: Math.min(from, to), end: Math.max(from, to) })));
  procedure.barsWidth = placeBars(variables.filter((variable) => variable.end));
  procedure.margin = 16 + ARROW_GAP * Math.min(packLanes(procedure.jumps), ARROW_LANES);
  procedure.peak = longest(rows, (row) => row.pressure);
  procedure.widestSet = widestSet(procedure);
  procedure.noted = new Set(warnings.map((each) => each.pos));
  procedure.warned = new Set(warnings.filter((each) => each.severity !== "note").map((each) => each.pos));
  procedure.indexOf = new Map(variables.map((variable, index) => [variable.name, index]));
}

// Shares out the window's width. The two sets come first, so the rest gives way in this order until they fit.
// If they do not, the side panel goes below, and it starts again.
function fitToWindow(isPanelBelow = false) {
  const { procedure } = state, { rows, variables } = procedure, hasSets = state.view === "listing";
  let text = Math.min(Math.max(longest(rows, (row) => row.text.length), 9), WIDEST_TEXT);
  let sets = Math.min(Math.max(procedure.widestSet, NARROWEST_SET), WIDEST_SET);
  const isTight = () => {
    listing.style.setProperty("--text-width", `${text + 2}ch`);
    listing.style.setProperty("--set-width", `${sets + 2}ch`);
    return barsLeft() + Math.min(drawn.barsWidth, hasSets ? Infinity : listing.clientWidth / 2) + BARS_MARGIN > listing.clientWidth;
  };
  const narrowTextTo = (least) => { while (text > least && isTight()) text--; };
  const giveWay = (element, name) => isTight() && element.classList.add(name);
  listing.className = `for-listing${rows.some((row) => row.written) ? "" : " without-written"}`;
  document.body.classList.toggle("panel-below", isPanelBelow);
  drawn.barsWidth = procedure.barsWidth;
  if (hasSets) giveWay(listing, "picked-range-only");
  drawn.hasAllBars = !listing.classList.contains("picked-range-only");
  if (!drawn.hasAllBars) drawn.barsWidth = longest(variables, barWidth);
  narrowTextTo(Math.max(USUAL_TEXT, longest(rows, (row) => (row.text.endsWith(")") ? 0 : row.text.length))));
  giveWay(listing, "without-written");
  giveWay(listing, "brief-pressure");
  if (hasSets && !isPanelBelow && isTight()) return fitToWindow(true);
  giveWay(listing, "small-type");
  narrowTextTo(hasSets ? NARROWEST_TEXT : USUAL_TEXT);
  while (hasSets && sets > NARROWEST_SET && isTight()) sets--;
  isTight();
  procedure.setWidth = sets;
}

function sizeListing() {
  const { rows, margin } = state.procedure;
  const sizes = {
    "--row-height": `${ROW_HEIGHT}px`,
    "--margin": `${margin}px`,
    "--number-width": `${Math.max(String(longest(rows, (row) => row.line)).length, String(rows.length).length, 4) + 1}ch`,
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

function barElement(variable) {
  const { rows } = state.procedure, { bounds, index, short } = variable;
  const [x, width] = drawn.hasAllBars ? [variable.left, variable.width] : [0, drawn.barsWidth];
  const from = 2 * drawn.first, to = 2 * drawn.last, parts = [];
  for (let at = boundsUpTo(bounds, from) & ~1; at < bounds.length && bounds[at] < to; at += 2) {
    const top = pointY(Math.max(bounds[at], from)), bottom = pointY(Math.min(bounds[at + 1], to));
    parts.push(svg("rect", { x, y: top, width, height: bottom - top, rx: 3 }),
      svg("text", { x: x + width / 2, dy: NAME_HEIGHT - 1, "data-top": top, "data-lowest": bottom - NAME_HEIGHT }, short));
  }
  const picked = index === state.variable;
  for (let pos = drawn.first; picked && pos < drawn.last; pos++) {
    const mark = (role, point) => svg("circle", { class: role, cx: x + width, cy: pointY(point), r: 3.5 });
    if (rows[pos].uses.includes(index)) parts.push(mark("use", 2 * pos + 0.6));
    if (rows[pos].defs.includes(index)) parts.push(mark("def", 2 * pos + 1.4));
  }
  const classes = `${variable.crossesCall ? "crosses" : ""}${picked ? " picked" : ""}`;
  return svg("g", { class: classes, "data-variable": index }, svg("title", {}, variable.name), ...parts);
}

// Slides each name down its bar, so that it stays in view as long as the bar does.
// A name that an edge would cut is hidden, since part of a number reads as another.
function keepNamesInView() {
  const viewTop = listing.scrollTop - drawn.first * ROW_HEIGHT + 2;
  const left = state.view === "ranges" ? listing.scrollLeft : -Infinity;
  const right = listing.scrollLeft + listing.clientWidth - barsLeft();
  listing.style.setProperty("--scrolled", `${listing.scrollLeft}px`);
  for (const name of byId("bars").querySelectorAll("text")) {
    const middle = Number(name.getAttribute("x")), half = (name.textContent.length * NAME_CHARACTER) / 2;
    name.style.visibility = middle - half < left || middle + half > right ? "hidden" : "";
    name.setAttribute("y", Math.min(Math.max(viewTop, name.dataset.top), name.dataset.lowest));
  }
}

function visibleRows() {
  const top = Math.floor(listing.scrollTop / ROW_HEIGHT);
  return [top, Math.min(top + Math.ceil(listing.clientHeight / ROW_HEIGHT), state.procedure.rows.length)];
}

function drawListing() {
  const { rows, variables, jumps, margin } = state.procedure;
  const [top, bottom] = visibleRows();
  const first = (drawn.first = Math.max(0, top - SPARE_ROWS));
  const last = (drawn.last = Math.min(rows.length, bottom + SPARE_ROWS));
  const nearby = variables.filter((variable) => variable.start < 2 * last && variable.end > 2 * first);
  byId("rows").replaceChildren(...Array.from({ length: last - first }, (_, at) => rowElement(first + at, nearby)));
  const bars = nearby.filter(({ index }) => drawn.hasAllBars || index === state.variable);
  const barsWidth = drawn.barsWidth + BARS_MARGIN;
  const place = (id, left, width, children) => {
    const height = (last - first) * ROW_HEIGHT;
    byId(id).style.cssText = `left:${left}px;top:${first * ROW_HEIGHT}px;width:${width}px;height:${height}px`;
    byId(id).replaceChildren(...children);
  };
  place("arrows", 0, margin, jumps.filter((jump) => jump.start < last && jump.end >= first).map(arrowElement));
  place("bars", barsLeft(), barsWidth, bars.map(barElement));
  keepNamesInView();
  byId("sheet").style.width = byId("headings").style.width = `${barsLeft() + barsWidth}px`;
  listing.setAttribute("aria-activedescendant", `row-${state.pos}`);
}

// A row that is far away goes to the middle, so that what is around it can be seen.
function scrollToRow(pos) {
  const [top, bottom] = visibleRows();
  if (pos < top - 1 || pos > bottom + 1) listing.scrollTop = pos * ROW_HEIGHT - listing.clientHeight / 2;
  const lowest = (pos + 2) * ROW_HEIGHT - listing.clientHeight;
  listing.scrollTop = Math.min(Math.max(listing.scrollTop, lowest), pos * ROW_HEIGHT);
}

function scrollToBar() {
  const variable = state.procedure.variables[state.variable];
  if (!variable?.end || !drawn.hasAllBars) return;
  const right = barsLeft() + variable.left + variable.width + BARS_MARGIN;
  listing.scrollLeft = Math.min(Math.max(listing.scrollLeft, right - listing.clientWidth), variable.left);
  keepNamesInView();
}

listing.addEventListener("scroll", () => {
  const [top, bottom] = visibleRows();
  if (top < drawn.first || bottom > drawn.last) drawListing(); else keepNamesInView();
});
