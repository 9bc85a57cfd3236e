"""Tables in random styles: separators, brackets, spellings, alignment, names and noise."""

NOISE = [
    "",
    "-----",
    "done",
    "Succ: 3, 4",
    "iteration 2",
    "// checked",
    "Pred: [1]",
    "changed = true",
]
# These are not understood, or only half. They may be refused, and must not be misjudged.
UNKNOWN_LABELS = [("entry", "exit"), ("in", "exit"), ("live", "out"), ("In (live)", "Out (live)")]
NAMINGS = ["before", "before", "after", "in each row", "none"]


class Style:
    def __init__(self, rng):
        self.rng = rng
        self.layout = rng.choice(
            ["line", "line", "stanza", "stanza", "columns", "columns", "delimited", "lone", "map"]
            + ["sections"] * 3
            + ["sparse", "wrapped", "unlabelled"]
        )
        self.spelling = rng.choice(["{}", "{}", "TEMP {}", "t{}", "TEMP_{}", "T{}", "'TEMP {}'"])
        self.separator = rng.choice([", ", ",", " ", "; ", ";"])
        self.brackets = rng.choice(["[{}]", "{{{}}}", "({})", "[ {} ]", "{}"])
        self.empty = rng.choice(["", "", "-", "\u2205"]) if self.brackets == "{}" else ""
        self.trailing = self.separator if rng.random() < 0.2 else ""
        self.labels = rng.choice(
            [
                ("in", "out"),
                ("IN", "OUT"),
                ("liveIn", "liveOut"),
                ("Live in", "Live out"),
                ("live_in", "live_out"),
                ("In set", "Out set"),
                ("Live-in temps", "Live-out temps"),
                ("before", "after"),
                *rng.choices([UNKNOWN_LABELS, [("in", "out")]], [1, 1])[0],
            ]
        )
        self.colon = rng.choice([": ", "=", " = ", " : ", ":", " -> "])
        self.number = rng.choice(
            ["{}: ", "[{}] ", "Node {} ", "{}. ", "{:3} ", "stmt #{}: ", "{})\t"]
        )
        self.between = rng.choice([" ", "  ", " | ", "\t", "; ", ", "])
        self.naming, self.noise = rng.choice(NAMINGS), rng.choice([0, 0, 0.2])
        self.heading = rng.choice(["{}", "Procedure: {}", "==== {} ====", "{} [0]", "method {}:"])
        self.has_text, self.out_first = rng.random() < 0.3, rng.random() < 0.2
        self.align, self.delimiter = rng.choice([str.ljust, str.rjust]), rng.choice(",\t|")
        self.lone = rng.choice(["live_in", "live_out"])
        self.section = rng.choice(["{}:", "{} :", "== {} ==", "{}", "{} sets", "{}\n-----"])
        self.sections_hold_names, self.gap = rng.random() < 0.5, " " * rng.choice([1, 2, 2, 5])
        self.has_succ = rng.random() < 0.3
        if self.layout == "unlabelled":
            self.brackets, self.empty = rng.choice(["[{}]", "{{{}}}"]), ""
        if self.layout == "map":
            self.brackets, self.separator, self.empty = "[{}]", ", ", ""

    def sides(self):
        return [self.lone] if self.layout in ("lone", "map") else ["live_in", "live_out"]

    def set(self, temps):
        members = [self.spelling.format(temp.split()[1]) for temp in sorted(temps)]
        self.rng.shuffle(members)
        return self.brackets.format(
            self.separator.join(members) + self.trailing if members else self.empty
        )

    def is_understood(self):
        return self.labels not in UNKNOWN_LABELS

    def printed(self, sample, rows_by_name):
        if self.layout != "sections" or not self.sections_hold_names:
            return self._procedures(self.layout, sample, rows_by_name)
        texts = []
        for label, side in zip(self.labels, self.sides(), strict=True):
            self.lone = side
            texts += self.section.format(label), self._procedures("list", sample, rows_by_name)
        return "\n".join(texts)

    def _procedures(self, layout, sample, rows_by_name):
        lines = []
        for name, rows in rows_by_name.items():
            heading = [self.heading.format(name)]
            lines += heading if self.naming == "before" else []
            own = f"{name} " if self.naming == "in each row" else ""
            for line in getattr(self, f"_{layout}")(rows, own, sample.rows[name]):
                lines.append(line)
                if self.rng.random() < self.noise:
                    lines.append(self.rng.choice(NOISE))
            lines += heading if self.naming == "after" else []
        return "\n".join(lines) + "\n"

    def _lead(self, row, own, statements):
        text = f"{statements[row.first][1]} " if self.has_text and row.first is not None else ""
        return own + ("" if row.number is None else self.number.format(row.number)) + text

    def _fields(self, row):
        sets = row.live_in, row.live_out
        fields = [
            f"{label}{self.colon}{self.set(each)}"
            for label, each in zip(self.labels, sets, strict=True)
        ]
        return fields[::-1] if self.out_first else fields

    def _line(self, rows, own, statements):
        return (
            self._lead(row, own, statements) + self.between.join(self._fields(row)) for row in rows
        )

    def _stanza(self, rows, own, statements):
        for row in rows:
            yield self._lead(row, own, statements)
            yield from (f"  {field}" for field in self._fields(row))

    def _sparse(self, rows, own, statements):
        for row in rows:
            yield self._lead(row, own, statements)
            for label, temps in zip(self.labels, (row.live_in, row.live_out), strict=True):
                yield from [f"\t{label}{self.colon}{self.set(temps)}"] if temps else []
            yield "\tedges: 7 8"

    def _wrapped(self, rows, own, statements):
        for line in self._stanza(rows, own, statements):
            start, separator, end = line.rpartition(self.separator)
            if line.startswith("  ") and separator and any(map(str.isdigit, start)):
                yield from (start + separator, self.gap[1:] + end)
            else:
                yield line

    def _unlabelled(self, rows, own, statements):
        for row in rows:
            sets = [row.live_in, row.live_out]
            yield self._lead(row, own, statements) + self.between.join(map(self.set, sets))

    def _sections(self, rows, own, statements):
        for label, side in zip(self.labels, self.sides(), strict=True):
            self.lone = side
            yield self.section.format(label)
            yield from self._list(rows, own, statements)

    def _list(self, rows, own, statements):
        for row in rows:
            lead = "" if row.number is None else f"{row.number}{self.colon}"
            yield own + lead + self.set(getattr(row, self.lone))

    def _lone(self, rows, own, statements):
        for row in rows:
            lead = f"live{self.colon}" if row.number is None else f"{row.number}{self.colon}"
            yield own + lead + self.set(getattr(row, self.lone))

    def _map(self, rows, own, statements):
        numbers = [index if row.number is None else row.number for index, row in enumerate(rows)]
        entries = [
            f"{own.replace(' ', '/')}{number}={self.set(getattr(row, self.lone))}"
            for number, row in zip(numbers, rows, strict=True)
        ]
        self.rng.shuffle(entries)
        yield f"{{{', '.join(entries)}}}"

    def _cells(self, rows, own):
        table = [["proc", "node", self.labels[0], "succ", self.labels[1]]]
        table += [
            [own.strip(), str(row.number), self.set(row.live_in), "9", self.set(row.live_out)]
            for row in rows
        ]
        kept = [bool(own), rows[0].number is not None, True, self.has_succ, True]
        return [[cell for cell, keep in zip(cells, kept, strict=True) if keep] for cells in table]

    def _columns(self, rows, own, statements):
        table = (
            [[cell or "-" for cell in cells] for cells in self._cells(rows, own)]
            if rows[0].number is None
            else self._cells(rows, own)
        )
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return (self.gap.join(map(self.align, cells, widths)).rstrip() for cells in table)

    def _delimited(self, rows, own, statements):
        for cells in self._cells(rows, own):
            quoted = [f'"{cell}"' if self.delimiter in cell else cell or "-" for cell in cells]
            yield self.delimiter.join(quoted)
