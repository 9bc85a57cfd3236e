// Picks a place, by mouse, by keyboard and by the address. A place is a procedure, a view, a row and a variable.

const VIEWS = ["listing", "ranges", "flow", "interference"];
const ZOOM_STEP = 0.1;
const hasListing = () => ["listing", "ranges"].includes(state.view);
const focusView = () => byId(hasListing() ? "listing" : "picture").focus({ preventScroll: true });
const peakRow = () => state.procedure.rows.findIndex((row) => row.pressure === state.procedure.peak);

// Returns the place as the address has it.
const named = (pos = state.pos) =>
  ({ procedure: state.procedure.name, view: state.view, row: pos, variable: state.procedure.variables[state.variable]?.name });

function enter(procedure) {
  Object.assign(state, { procedure, variable: null });
  if (!procedure.jumps) layOut(procedure);
  byId("procedure").value = procedures.indexOf(procedure);
  byId("variable").replaceChildren(new Option("none", ""));
  procedure.variables.forEach((variable, index) => byId("variable").append(new Option(variable.name, index)));
}

// What a place leaves out stays as it is, except that another procedure starts afresh.
function show({ procedure = state.procedure, view = state.view, pos, variable }) {
  const isNewProcedure = procedure !== state.procedure, isNewView = isNewProcedure || view !== state.view;
  if (isNewProcedure) enter(procedure);
  const wanted = Math.min(Math.max(pos ?? (isNewProcedure ? 0 : state.pos), 0), procedure.rows.length - 1);
  const isNear = !isNewView && Math.abs(wanted - state.pos) <= 1;
  Object.assign(state, { view, pos: wanted, variable: variable === undefined ? state.variable : variable });
  byId("variable").value = state.variable ?? "";
  document.body.dataset.view = view;
  document.body.classList.toggle("has-listing", hasListing());
  for (const tab of byId("views").children) tab.setAttribute("aria-selected", tab.dataset.view === view);
  if (hasListing()) {
    if (isNewView) sizeListing();
    scrollToRow(wanted);
    drawListing();
    scrollToBar();
  } else {
    document.body.classList.remove("panel-below");
    drawPicture();
    scrollToPicked(isNear ? "nearest" : "center");
  }
  drawDetails();
  byId("found").value = "";
  byId("totals").replaceChildren(
    `${plural(procedure.rows.length - 1, "statement")}, ${plural(procedure.variables.length, "variable")}, `,
    html("a", { href: addressOf(named(peakRow())), "data-pos": peakRow() }, `peak pressure ${procedure.peak}`));
}

function go(place, isJump = true) {
  show(place);
  writeAddress(named(), isJump);
}

function showAddress(address) {
  const procedure = procedures.find((each) => each.name === address.procedure) ?? procedures[0];
  const variable = procedure.variables.findIndex((each) => each.name === address.variable);
  const view = VIEWS.find((each) => each === address.view) ?? VIEWS[0];
  show({ procedure, view, pos: Number.parseInt(address.row) || 0, variable: variable < 0 ? null : variable });
  focusView();
}

function stepVariable(step) {
  const here = [...new Set([...liveIn(state.pos), ...covering(2 * state.pos + 1)])];
  here.sort((a, b) => state.procedure.variables[a].lane - state.procedure.variables[b].lane);
  go({ variable: stepAmong(here, state.variable, step) ?? null }, false);
}

function goToNextFinding() {
  const here = procedures.indexOf(state.procedure);
  const isAtOne = state.finding?.index === here && state.finding.pos === state.pos;
  const isOnward = ({ index, pos }) => index > here || (index === here && pos >= state.pos);
  const next = isAtOne ? stepAmong(findings, state.finding, 1) : findings.find(isOnward) ?? findings[0];
  if (!next) return;
  go({ procedure: procedures[next.index], pos: next.pos });
  reveal(next);
}

function zoomBy(change) {
  if (hasListing()) return;
  state.zooms[state.view] = Number(byId("zoom").value) + change;
  drawPicture();
  scrollToPicked("center");
}

const stepRow = (step) => go({ pos: state.pos + step }, false);
const pageRows = () => Math.floor(byId("view").clientHeight / ROW_HEIGHT) - 4;
handleKeys({
  ArrowUp: () => stepRow(-1),
  ArrowDown: () => stepRow(1),
  PageUp: () => stepRow(-pageRows()),
  PageDown: () => stepRow(pageRows()),
  Home: () => go({ pos: 0 }),
  End: () => go({ pos: Infinity }),
  ArrowLeft: () => stepVariable(-1),
  ArrowRight: () => stepVariable(1),
  Escape: () => go({ variable: null }, false),
  Enter: () => go({ pos: state.procedure.jumps.find((jump) => jump.from === state.pos)?.to }),
  "[": () => go({ procedure: stepAmong(procedures, state.procedure, -1) }),
  "]": () => go({ procedure: stepAmong(procedures, state.procedure, 1) }),
  "/": () => { byId("search").focus(); byId("search").select(); },
  "+": () => zoomBy(ZOOM_STEP),
  "=": () => zoomBy(ZOOM_STEP),
  "-": () => zoomBy(-ZOOM_STEP),
  p: () => go({ pos: peakRow() }),
  w: goToNextFinding,
  ...Object.fromEntries(VIEWS.map((view, index) => [index + 1, () => go({ view })])),
});

// Returns a row that shows a variable which was clicked, so that every view has it in sight.
function rowFor(index, { target, clientY }) {
  const variable = state.procedure.variables[index];
  if (!variable || covers(variable, 2 * state.pos) || covers(variable, 2 * state.pos + 1)) return undefined;
  if (!target.closest("#bars")) return variable.start >> 1;
  return Math.floor((clientY - byId("sheet").getBoundingClientRect().top) / ROW_HEIGHT);
}

document.querySelector("main").addEventListener("click", (event) => {
  const { target } = event;
  const numberOf = (name) => {
    const text = target.closest(`[data-${name}]`)?.dataset[name];
    return text === undefined ? undefined : Number(text);
  };
  const [pos, variable] = ["pos", "variable"].map(numberOf), view = target.closest("[role=tab]")?.dataset.view;
  if (pos === undefined && variable === undefined && !view) return;
  event.preventDefault();
  go({ procedure: procedures[numberOf("procedure")], view, pos: pos ?? rowFor(variable, event), variable });
  if (target.closest("[data-finding]")) reveal(findings[numberOf("finding")]);
  focusView();
});
byId("search").addEventListener("keydown", ({ key, target }) => {
  const query = target.value.trim(), place = key === "Enter" && query && search(query);
  if (place) go(place);
  byId("found").value = key === "Enter" && query ? (place ? place.remark ?? "" : "Not found") : "";
  if (["Escape", "ArrowUp", "ArrowDown"].includes(key)) focusView();
});
byId("procedure").addEventListener("change", ({ target }) => {
  go({ procedure: procedures[target.value] });
  focusView();
});
byId("variable").addEventListener("change", ({ target }) => {
  const variable = target.value === "" ? null : Number(target.value);
  go({ variable, pos: variable === null ? state.pos : state.procedure.variables[variable].start >> 1 });
  focusView();
});
byId("theme").addEventListener("click", focusView);
byId("zoom").addEventListener("input", () => zoomBy(0));
window.addEventListener("resize", () => {
  if (matchMedia("print").matches) return;
  if (hasListing()) fitToWindow();
  show({});
});

procedures.forEach((procedure, index) => {
  const warnings = procedure.warnings.length ? ` (${plural(procedure.warnings.length, "finding")})` : "";
  byId("procedure").append(new Option(procedure.name + warnings, index));
});
drawWarnings();
followAddress(showAddress);
