// The report's data and state. Users' text only ever enters the page as text nodes.

const procedures = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const state = { procedure: null, view: "listing", pos: 0, variable: null };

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

// Groups a set as the text table does: enough neighbouring variables are one run.
function runsOf(indexes) {
  const runs = [];
  for (const index of indexes) {
    const continuesRun = state.procedure.variables[index].followsPrevious && runs.at(-1)?.at(-1) === index - 1;
    if (continuesRun) runs.at(-1).push(index); else runs.push([index]);
  }
  return runs.flatMap((run) => (run.length >= state.procedure.shortestRun ? [run] : run.map((index) => [index])));
}

// Writes a set by its short names. What does not fit into so many characters is counted, as "+3".
function shortSet(indexes, characters) {
  const short = (index) => state.procedure.variables[index].short, runs = runsOf(indexes);
  const texts = runs.map((run) => (run.length > 1 ? `${short(run[0])}-${short(run.at(-1))}` : short(run[0])));
  const fits = texts.join(" ").length <= characters;
  let room = fits ? Infinity : characters - `+${indexes.length}`.length, shown = 0;
  while (shown < texts.length && (room -= texts[shown].length + 1) >= 0) shown++;
  const names = runs.slice(0, shown).flatMap((run, at) =>
    [html("span", { class: `name${run.map(pickedClass).join("")}`, "data-variable": run[0] }, texts[at]), " "]);
  if (fits) return indexes.length ? names : ["-"];
  const title = "Pick the row to see the whole set in the side panel.";
  return [...names, html("span", { class: "rest", title }, `+${runs.slice(shown).flat().length}`)];
}
