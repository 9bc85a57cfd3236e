// Picks a procedure, a row and a temp. The address only ever serves to look those up.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const pairs = byId("pairs"), sections = all("#pairs section"), findings = all(".warning");
const rows = all("#pairs tbody tr"), rowsByLine = new Map(rows.map((row) => [row.dataset.kanga, row]));
const state = { row: null, temp: null, finding: null };

const sectionOf = (row) => row.closest("section");
const rowName = (row) => row.dataset.kanga ?? `source-${row.dataset.source}`;
const tempsIn = (root) => all(".place", root).map((place) => place.dataset.temp);

function mark(name, selector, chosen) {
  all(`${selector}.${name}`).forEach((element) => element.classList.remove(name));
  chosen.forEach((element) => element.classList.add(name));
}

function show(row, temp, finding, block) {
  const isNewTemp = temp !== state.temp || !state.row || sectionOf(row) !== sectionOf(state.row);
  Object.assign(state, { row, temp, finding });
  const involved = (finding?.dataset.involved.split(" ") ?? []).map((line) => rowsByLine.get(line));
  mark("involved", "tr", involved.filter((each) => each && each !== row));
  mark("picked", "tr", [row]);
  mark("picked", ".warning", finding ? [finding] : []);
  if (isNewTemp) mark("picked", ".place", all(".place", sectionOf(row)).filter((each) => each.dataset.temp === temp));
  finding?.scrollIntoView({ block: "nearest" });
  row.scrollIntoView({ block });
  followScrolling();
}

function go(row, temp, { isJump = true, finding = state.finding, block = "nearest" } = {}) {
  show(row, temp, finding, block);
  writeAddress({ procedure: sectionOf(row).dataset.name, row: rowName(row), variable: temp }, isJump);
}

const rowOf = (finding) => rowsByLine.get(finding.dataset.line) ?? rows[0];
const goToFinding = (finding) => go(rowOf(finding), finding.dataset.temp || null, { finding, block: "center" });
const goToSection = (section) => go(section.querySelector("tbody tr"), null, { finding: null, block: "start" });

function showAddress({ procedure, row, variable = null }) {
  const section = sections.find((each) => each.dataset.name === procedure);
  if (!section && findings.length) return show(rowOf(findings[0]), findings[0].dataset.temp, findings[0], "center");
  const own = all("tbody tr", section ?? sections[0]), found = own.find((each) => rowName(each) === row) ?? own[0];
  show(found, variable, findings.find((each) => rowOf(each) === found), found === own[0] ? "start" : "center");
}

// The menu names the procedure of the picked row while that is in sight, and else the one at the top.
function followScrolling() {
  const view = pairs.getBoundingClientRect(), picked = state.row.getBoundingClientRect();
  const isInSight = picked.bottom > view.top && picked.top < view.bottom;
  const isAtTheEnd = pairs.scrollTop + pairs.clientHeight + 1 >= pairs.scrollHeight;
  const atTop = sections.find((each) => !isAtTheEnd && each.getBoundingClientRect().bottom > view.top + 60) ?? sections.at(-1);
  byId("procedure").value = (isInSight ? sectionOf(state.row) : atTop).dataset.name;
}

function stepRow(step) {
  const row = rows[Math.min(Math.max(rows.indexOf(state.row) + step, 0), rows.length - 1)];
  go(row, sectionOf(row) === sectionOf(state.row) ? state.temp : null, { isJump: false });
}
const stepTemp = (step) => go(state.row, stepAmong(tempsIn(state.row), state.temp, step) ?? state.temp, { isJump: false });
const stepSection = (step) => goToSection(stepAmong(sections, sectionOf(state.row), step));
const PAGE_ROWS = 20;

handleKeys({
  ArrowUp: () => stepRow(-1),
  ArrowDown: () => stepRow(1),
  PageUp: () => stepRow(-PAGE_ROWS),
  PageDown: () => stepRow(PAGE_ROWS),
  Home: () => stepRow(-Infinity),
  End: () => stepRow(Infinity),
  ArrowLeft: () => stepTemp(-1),
  ArrowRight: () => stepTemp(1),
  Escape: () => go(state.row, null, { isJump: false }),
  "[": () => stepSection(-1),
  "]": () => stepSection(1),
  w: () => findings.length && goToFinding(stepAmong(findings, state.finding, 1)),
});
document.querySelector("main").addEventListener("click", ({ target }) => {
  const finding = target.closest(".warning"), row = target.closest("tbody tr"), temp = target.closest(".place")?.dataset.temp;
  if (finding) goToFinding(finding);
  else if (row && temp) go(row, temp === state.temp ? null : temp);
  else if (row) go(row, sectionOf(row) === sectionOf(state.row) ? state.temp : null);
});
byId("procedure").addEventListener("change", ({ target }) => goToSection(sections[target.selectedIndex]));
pairs.addEventListener("scroll", followScrolling);
followAddress(showAddress);
