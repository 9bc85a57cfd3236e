// The report's data and state. Users' text only ever enters the page as text nodes.

const procedures = JSON.parse(document.getElementById("data").textContent);
const state = { procedure: null, view: "listing", pos: 0, variable: null, finding: null, zooms: {} };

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
const covering = (point, among = state.procedure.variables) =>
  among.filter((variable) => covers(variable, point)).map((variable) => variable.index);
const liveIn = (pos, among) => covering(2 * pos, among);
const liveOut = (pos, among) =>
  covering(2 * pos + 1, among).filter((index) => !state.procedure.rows[pos].unread.includes(index));

// ---- Variables and statements, as every view writes them ----

const pickedClass = (index) => (index === state.variable ? " picked" : "");
const marks = (index) => pickedClass(index) + (state.procedure.variables[index].isNew ? " new" : "");

function statementParts(row) {
  return row.text.split(/((?:TEMP|SPILLEDARG) \d+| )/).map((part, at, parts) => {
    const index = state.procedure.indexOf.get(part);
    if (index === undefined) return part;
    const isFirst = !parts.slice(0, at).some((other) => state.procedure.indexOf.has(other));
    const role = isFirst && row.defs.includes(index) && parts[0] !== "CALL" ? "def" : "use";
    return html("span", { class: `name ${role}${marks(index)}`, "data-variable": index }, part);
  });
}

// Groups a set as the text table does: enough neighbouring variables are one run. No run hides the picked one.
function runsOf(indexes) {
  const { procedure } = state, runs = [];
  for (const index of indexes) {
    const isAtThePicked = state.variable === index || state.variable === index - 1;
    const continuesRun = procedure.variables[index].followsPrevious && runs.at(-1)?.at(-1) === index - 1;
    if (continuesRun && !isAtThePicked) runs.at(-1).push(index); else runs.push([index]);
  }
  return runs.flatMap((run) => (run.length >= procedure.shortestRun ? [run] : run.map((index) => [index])));
}

const shortName = (index) => state.procedure.variables[index].short;
const endsOf = (run) => (run.length > 1 ? [run[0], run.at(-1)] : run);
const runText = (run) => endsOf(run).map(shortName).join("-");
const nameElement = (index) => html("span", { class: `name${pickedClass(index)}`, "data-variable": index }, shortName(index));
const runParts = (run) => [...endsOf(run).flatMap((index) => ["-", nameElement(index)]).slice(1), " "];

// Writes a set by its short names. What does not fit into so many characters is counted, as "+3".
// The picked variable is always written.
function shortSet(indexes, characters = Infinity) {
  const runs = runsOf(indexes);
  if (runs.map(runText).join(" ").length <= characters) return runs.length ? runs.flatMap(runParts) : ["-"];
  const picked = runs.find((run) => run[0] === state.variable);
  let room = characters - `+${indexes.length}`.length - (picked ? runText(picked).length + 1 : 0);
  const shown = runs.filter((run) => run === picked || (room -= runText(run).length + 1) >= 0);
  const title = "Pick the row to see the whole set in the panel.";
  return [...shown.flatMap(runParts), html("span", { class: "rest", title }, `+${indexes.length - shown.flat().length}`)];
}
