// The box that goes to a line, a label, a variable, a procedure or a word.

// Yields the rows after the picked one, through all the procedures and round to that row again.
function* rowsOnward() {
  const first = procedures.indexOf(state.procedure);
  for (let step = 0; step <= procedures.length; step++) {
    const procedure = procedures[(first + step) % procedures.length];
    const end = step === procedures.length ? state.pos + 1 : procedure.rows.length;
    for (let pos = step ? 0 : state.pos + 1; pos < end; pos++) yield { procedure, pos };
  }
}

// The picked procedure goes first, since another may have a label or a temp of the same name.
function nextRow(matches, isLocal) {
  let elsewhere = null;
  for (const place of rowsOnward()) {
    if (!matches(place.procedure.rows[place.pos], place.procedure)) continue;
    if (!isLocal || place.procedure === state.procedure) return place;
    elsewhere ??= place;
  }
  return elsewhere;
}

function nearestToLine(line) {
  let best = null, least = Infinity;
  for (const procedure of procedures) {
    procedure.rows.forEach((row, pos) => {
      const distance = row.line >= line ? row.line - line : 1e9 - row.line; // a later line comes first
      if (distance < least) [best, least] = [{ procedure, pos }, distance];
    });
  }
  const { procedure, pos } = best, found = procedure.rows[pos].line, remarks = [];
  if (found !== line) remarks.push(`Line ${line} has no row, so this is line ${found}.`);
  if (procedure !== state.procedure) remarks.push(`It is in ${procedure.name}.`);
  if (state.procedure.indexOf.has(`TEMP ${line}`)) remarks.push(`For TEMP ${line}, type t${line}.`);
  if (found === line && remarks.length) remarks.unshift(`This is line ${line}.`);
  return { ...best, remark: remarks.join(" ") };
}

function nextMention(name) {
  const mentions = (row, { variables }) => [...row.defs, ...row.uses].some((index) => variables[index].name === name);
  const place = nextRow(mentions, true);
  return place && { ...place, variable: place.procedure.variables.findIndex((each) => each.name === name) };
}

// Returns a place, or null. Searching again finds the next one.
function search(query) {
  const [, line] = query.match(/^(?:line\s*)?(\d+)$/i) ?? [], [, pos] = query.match(/^pos\w*\s*(\d+)$/i) ?? [];
  if (line) return nearestToLine(Number(line));
  if (pos) return pos < state.procedure.rows.length ? { pos: Number(pos) } : null;
  const [, temp] = query.match(/^t(?:emp)?\s*(\d+)\*?$/i) ?? [], [, slot] = query.match(/^(?:spilledarg|\[)\s*(\d+)\]?$/i) ?? [];
  const named = procedures.find((each) => each.name === query), word = query.toLowerCase().replace(/\s+/g, " ");
  return nextRow((row) => row.labels.split(" ").includes(query), true)
    ?? nextMention(query) ?? (temp && nextMention(`TEMP ${temp}`)) ?? (slot && nextMention(`SPILLEDARG ${slot}`))
    ?? (named && { procedure: named, pos: 0 })
    ?? nextRow((row) => `${row.labels} ${row.text}\n${row.written ?? ""}`.toLowerCase().includes(word), false);
}
