"""Liveness tables in the forms and numberings that people print, from the plain solver."""

from itertools import pairwise
from typing import NamedTuple

from tests.support import reference
from tests.support.programs import arbitrary_rows


class Row(NamedTuple):
    number: int
    first: int | None  # None for a row that is no statement's
    last: int | None
    live_in: set
    live_out: set


class Sample:
    """A program of two procedures, with each label and header on a line of its own."""

    def __init__(self, rng):
        self.rows = {
            name: arbitrary_rows(rng, size=30, temps=6, jumpiness=0.15) for name in ("MAIN", "work")
        }
        self.rows["work"][-1] = self.rows["work"][-1][0], "RETURN TEMP 1"
        self.tables = {name: reference.table(rows) for name, rows in self.rows.items()}
        self.lines = []  # procedure, kind, position, text
        for name, rows in self.rows.items():
            for text in ["MAIN"] if name == "MAIN" else ["work [0]", "BEGIN"]:
                self.lines.append((name, "header", 0, text))
            for pos, (labels, text) in enumerate(rows):
                self.lines += [(name, "label", pos, label) for label in labels]
                self.lines.append(
                    (name, "exit" if pos == len(rows) - 1 else "statement", pos, text)
                )
        self.lines.append(("work", "end", 0, "END"))
        self.text = "".join(line[3] + "\n" for line in self.lines)

    def numbered(self, numbering, rng):
        """The rows of each procedure."""
        if numbering == "block":
            return {name: list(self._blocks(name)) for name in self.rows}
        kinds = {"statement", *(kind for kind in ("header", "label", "exit") if rng.random() < 0.5)}
        kinds |= {"end"} if "exit" in kinds and rng.random() < 0.5 else set()
        result, start = {name: [] for name in self.rows}, rng.randrange(2)
        for line, (name, kind, pos, _) in enumerate(self.lines, 1):
            if kind not in kinds:
                continue
            number = {
                "own": start + len(result[name]),
                "through": start + sum(map(len, result.values())),
                "line": line,
                "none": None,
            }[numbering]
            table = self.tables[name]
            if kind in ("statement", "exit"):
                row = Row(number, pos, pos, set(table.live_in[pos]), set(table.live_out[pos]))
            else:
                live = table.live_in[pos] if kind == "label" else set()
                row = Row(number, None, None, set(live), set(live))
            result[name].append(row)
        return result

    def _blocks(self, name):
        table, leaders = self.tables[name], {0}
        for pos, (_, text) in enumerate(self.rows[name]):
            if text.split()[0] in ("JUMP", "CJUMP", "ERROR", "END", "RETURN"):
                leaders |= {pos + 1, *table.succ[pos]}
        for number, (first, end) in enumerate(pairwise(sorted(leaders))):
            yield Row(
                number, first, end - 1, set(table.live_in[first]), set(table.live_out[end - 1])
            )


def _numbers(temps, separator=", "):
    return separator.join(sorted(temp.split()[1] for temp in temps))


def _lead(row, template):
    return "" if row.number is None else template.format(row.number)


FORMS = {
    "stanza": lambda row: (
        f"{_lead(row, 'Node {}')}\n  Succ: 99\n"
        f"  In: [{_numbers(row.live_in)}]\n  Out: [{_numbers(row.live_out)}]"
    ),
    "shouting": lambda row: (
        f"{_lead(row, '--- {} ---')}\nOUT : {' '.join(row.live_out)}\nIN : {' '.join(row.live_in)}"
    ),
    "line": lambda row: (
        f"{_lead(row, '{}: ')}in={{{_numbers(row.live_in)}}} out={{{_numbers(row.live_out)}}}"
    ),
    "indexed": lambda row: (
        f"liveIn{_lead(row, '[{}]')} = {sorted(row.live_in)}; "
        f"liveOut{_lead(row, '[{}]')} = {sorted(row.live_out)}"
    ),
    "one set": lambda row: f"{_lead(row, '{}: ') or 'live: '}[{_numbers(row.live_out)}]",
    "csv": lambda row: f"{_lead(row, '{},')}[{_numbers(row.live_in)}],[{_numbers(row.live_out)}]",
    "markdown": lambda row: (
        f"| {_lead(row, '{} | ')}{_numbers(row.live_in)} | {_numbers(row.live_out)} |"
    ),
}


def printed(form, rows_by_name, rng):
    lines = []
    for name in rng.sample(list(rows_by_name), 2):
        rows = rows_by_name[name]
        if form == "csv":
            lines += [f"procedure,{_lead(rows[0], 'node,')}in,out"] * (not lines)
            lines += [f"{name},{FORMS[form](row)}" for row in rows]
            continue
        lines.append(rng.choice(["{}", "Procedure: {}", "==== {} ===="]).format(name))
        if form == "markdown":
            lines += [f"| {_lead(rows[0], '# | ')}live in | live out |", "|---|---|"]
        lines += map(FORMS[form], rows)
    return rng.choice(
        ["{}", "```\n{}\n```", "Done in 3 rounds\n{}\nbye"][: 3 - (form == "csv")]
    ).format("\n".join(lines))
