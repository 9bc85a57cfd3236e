// Picks a procedure, a view, a row and a variable, by mouse and by keyboard.

const hasListing = () => ["listing", "ranges"].includes(state.view);

function draw() {
  if (hasListing()) drawListing(); else drawPicture();
  drawDetails();
}

function pick(pos, variable) {
  const wanted = Math.min(Math.max(pos, 0), state.procedure.rows.length - 1), hasMoved = wanted !== state.pos;
  if (hasMoved && hasListing()) scrollToRow(wanted);
  Object.assign(state, { pos: wanted, variable });
  byId("variable").value = variable ?? "";
  if (state.view === "interference" && state.procedure.interference.isCrowded) zoomToFit();
  draw();
  if (hasMoved || state.view === "interference") scrollToPicked();
}

function showView(view) {
  state.view = document.body.dataset.view = view;
  for (const tab of byId("views").children) tab.setAttribute("aria-selected", tab.dataset.view === view);
  document.body.classList.toggle("has-listing", hasListing());
  if (hasListing()) {
    sizeListing();
    scrollToRow(state.pos);
  } else {
    zoomToFit();
  }
  draw();
  scrollToPicked();
}

const focusView = () => byId(hasListing() ? "listing" : "picture").focus({ preventScroll: true });

function showProcedure(procedure) {
  if (!procedure.jumps) layOut(procedure);
  const { rows, variables, peak } = procedure;
  Object.assign(state, { procedure, pos: 0, variable: null });
  byId("procedure").value = procedures.indexOf(procedure);
  byId("totals").textContent =
    `${plural(rows.length - 1, "statement")}, ${plural(variables.length, "variable")}, peak pressure ${peak}`;
  byId("variable").replaceChildren(new Option("none", ""));
  variables.forEach((variable, index) => byId("variable").append(new Option(variable.name, index)));
  showView(state.view);
}

function stepVariable(step) {
  const here = [...new Set([...liveIn(state.pos), ...covering(2 * state.pos + 1)])];
  here.sort((a, b) => state.procedure.variables[a].lane - state.procedure.variables[b].lane);
  const at = here.indexOf(state.variable);
  pick(state.pos, here.at(at < 0 ? Math.min(step, 0) : (at + step) % here.length) ?? null);
}

const goTo = (pos) => pick(pos ?? state.pos, state.variable);
const pageRows = () => Math.floor(byId("view").clientHeight / ROW_HEIGHT) - 4;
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

for (const id of ["listing", "picture"]) {
  byId(id).addEventListener("keydown", (event) => {
    if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    KEYS[event.key]();
  });
}
document.querySelector("main").addEventListener("click", ({ target }) => {
  const pos = target.closest("[data-pos]")?.dataset.pos;
  const variable = target.closest("[data-variable]")?.dataset.variable;
  if (pos === undefined && variable === undefined) return;
  const procedure = procedures[target.closest("[data-procedure]")?.dataset.procedure];
  if (procedure && procedure !== state.procedure) showProcedure(procedure);
  pick(Number(pos ?? state.pos), variable === undefined ? state.variable : Number(variable));
  focusView();
});
byId("views").addEventListener("click", ({ target }) => {
  showView(target.dataset.view ?? state.view);
  focusView();
});
function refit() {
  if (hasListing()) fitToWindow();
  draw();
}
window.addEventListener("resize", refit);
byId("options").addEventListener("input", refit);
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
