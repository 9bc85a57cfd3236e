// The side panel: the picked row, the picked variable, and the file's findings.

const LISTED = 300; // the longest list of buttons

function listed(items, toElement) {
  if (!items.length) return ["none"];
  const rest = items.length - LISTED;
  return [...items.slice(0, LISTED).map(toElement), rest > 0 ? `and ${rest} more` : ""];
}
function variableChip(index) {
  const { name } = state.procedure.variables[index], [kind = ""] = name.match(/^TEMP /) ?? [];
  return html("button", { class: `chip${marks(index)}`, "data-variable": index, title: name },
    html("span", { class: "kind" }, kind), name.slice(kind.length));
}
const positionChip = (pos) => html("button", { class: "chip", "data-pos": pos }, pos);
const definitions = (entries) => html("dl", {}, ...entries.flatMap(([name, items, toElement]) =>
  [html("dt", {}, name), html("dd", { "data-set": name }, ...listed(items, toElement))]));

function drawDetails() {
  const { rows, variables } = state.procedure, row = rows[state.pos], variable = variables[state.variable];
  const before = liveIn(state.pos), after = liveOut(state.pos), survivors = new Set(after);
  const across = after.filter((index) => !row.defs.includes(index));
  byId("row-details").replaceChildren(
    html("h2", {}, `Position ${state.pos}, line ${row.line}`), html("code", {}, row.text),
    row.written ? html("p", {}, `Lowered from: ${row.written}`) : "",
    ...state.procedure.warnings.filter((each) => each.pos === state.pos).map((each) => html("p", {}, `${each.severity}: ${each.message}`)),
    definitions([
      ["succ", row.succ, positionChip], ["def", row.defs, variableChip], ["use", row.uses, variableChip],
      ["in", before, variableChip], ["out", after, variableChip],
      ["dies", before.filter((index) => !survivors.has(index)), variableChip],
      ...(row.isCall ? [["across", across, variableChip]] : []),
    ]));
  const where = (role) => rows.flatMap((each, pos) => (each[role].includes(state.variable) ? [pos] : []));
  const neighbours = neighboursOf(state.variable);
  byId("variable-details").replaceChildren(...(variable ? [
    html("h2", {}, variable.name),
    html("p", {}, `${plural(variable.bounds.length / 2, "segment")}; crosses ${variable.crossesCall ? "a" : "no"} call`),
    definitions([["defs", where("defs"), positionChip], ["uses", where("uses"), positionChip]]),
    ...(state.view === "interference" && neighbours
      ? [html("p", {}, "It cannot share a register with:"), html("p", { "data-set": "neighbours" }, ...listed(neighbours, variableChip))]
      : []),
  ] : []));
}

// Every finding of the file, in the order of its rows.
const findings = procedures.flatMap((procedure, index) =>
  procedure.warnings.map((each) => ({ ...each, index })).sort((a, b) => a.pos - b.pos));
const findingText = (each) => `${each.procedure}, line ${each.line}: ${each.severity}: ${each.message} [${each.code}]`;

// Unfolds a finding, and scrolls to it. One that is beyond the listed ones stands only with its row.
function reveal(finding) {
  const { element } = (state.finding = finding);
  document.querySelector(".warning.picked")?.classList.remove("picked");
  element?.classList.add("picked");
  element?.closest("details")?.setAttribute("open", "");
  element?.scrollIntoView({ block: "nearest" });
}

function drawWarnings() {
  const rank = (warning) => ["error", "warning", "note"].indexOf(warning.severity);
  const warnings = [...findings].sort((a, b) => rank(a) - rank(b));
  const button = (warning) => (warning.element = html("button",
    { class: warning.severity === "note" ? "warning note" : "warning", "data-procedure": warning.index, "data-pos": warning.pos,
      "data-finding": findings.indexOf(warning) },
    findingText(warning)));
  const grave = warnings.filter((each) => each.severity !== "note");
  const notes = warnings.slice(grave.length);
  const folded = html("details", {}, html("summary", {}, plural(notes.length, "note")), ...listed(notes, button));
  byId("warnings").replaceChildren(html("h2", {}, `${plural(warnings.length, "finding")} in the file`),
    ...(grave.length ? listed(grave, button) : []), ...(notes.length ? [folded] : []));
}
