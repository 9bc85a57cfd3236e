// Printing gives the whole procedure, where the screen has only the rows in sight.

function drawForPrinting() {
  const { name, rows, variables } = state.procedure, picked = variables[state.variable];
  const hasWritten = rows.some((row) => row.written), body = html("tbody", {});
  const cells = (tag, contents) => html("tr", {}, ...contents.map((each) => html(tag, {}, ...[each].flat())));
  for (let first = 0; first < rows.length; first += SPARE_ROWS) {
    const nearby = variables.filter((each) => each.start < 2 * (first + SPARE_ROWS) && each.end > 2 * first);
    rows.slice(first, first + SPARE_ROWS).forEach((row, at) => {
      const pos = first + at, sets = [liveIn(pos, nearby), liveOut(pos, nearby)].map((set) => shortSet(set));
      body.append(cells("td", [pos, row.line, ...(hasWritten ? [row.written ?? ""] : []), row.labels, statementParts(row), ...sets]));
    });
  }
  const headings = cells("th", ["pos", "line", ...(hasWritten ? ["as written"] : []), "label", "statement", "in", "out"]);
  const title = picked ? `${name}, with ${picked.name} marked` : name;
  byId("printed").replaceChildren(html("h2", {}, title), html("table", {}, html("thead", {}, headings), body));
}

window.addEventListener("beforeprint", drawForPrinting);
window.addEventListener("afterprint", () => byId("printed").replaceChildren());
matchMedia("print").addEventListener("change", ({ matches }) => matches && drawForPrinting());
