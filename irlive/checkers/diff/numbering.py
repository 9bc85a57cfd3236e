"""The ways in which passes number their rows. Each maps a row's number to its meaning."""

from collections.abc import Iterator, Sequence
from enum import Enum
from functools import cached_property
from itertools import chain, pairwise, product
from sys import maxsize
from typing import Final, NamedTuple

from irlive.checkers.diff.dumps.dump import IN, OUT, LiveSet
from irlive.checkers.diff.results import Difference
from irlive.checkers.mutations import word_of
from irlive.ir.packed import MAIN
from irlive.ir.quads import Op
from irlive.liveness.analysis import Analysis
from irlive.liveness.ranges import covered_points

NUMBERINGS: Final = ("from-0", "from-1", "line", "order", "block")
RowKind = Enum("RowKind", ["STATEMENTS", "LABEL", "HEADER", "EXIT", "END"])


class Reference:
    """A procedure with its right sets. Point 2*pos is in(pos), and point 2*pos + 1 is out(pos)."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.name = analysis.procedure.name
        self.exit = len(analysis.procedure) - 1
        self._rows: dict[tuple[bool, bool], list[RowMeaning]] = {}

    @cached_property
    def truth(self) -> list[LiveSet]:
        return self.analysis.sets.named(range(self.exit + 1), int)

    @cached_property
    def variables(self) -> set[int]:
        return self.analysis.sets.def_use.variables().union(range(self.analysis.procedure.params))

    @cached_property
    def ranges(self) -> dict[int, list[int]]:
        return covered_points(self.analysis.sets)

    def statement_rows(self, labels: bool, noops: bool) -> "list[RowMeaning]":
        """Return a row for each statement, and perhaps each label. Many schemes share these."""
        if (labels, noops) not in self._rows:
            self._rows[labels, noops] = list(_statements(self, labels, noops))
        return self._rows[labels, noops]

    def row_of(self, first: int, last: int) -> "RowMeaning":
        kind = RowKind.EXIT if first == self.exit else RowKind.STATEMENTS
        return RowMeaning(self, kind, first, last)

    def next_points(self, point: int) -> list[int]:
        """Return the points whose sets the set at this point is computed from."""
        if point % 2 == 0:
            return [point + 1]
        return [2 * after for after in self.analysis.sets.blocks.succ(point // 2)]

    def difference(
        self, kind: str, point: int, variable: int, reason: str, inherited: int = 0
    ) -> Difference:
        pos, side = point // 2, OUT if point % 2 else IN
        name = word_of(variable) if variable < 0 else self.analysis.unit.spell(variable)
        line = self.analysis.line(pos)
        return Difference(kind, self.name, pos, line, side, name, inherited, reason)


References = dict[str, Reference]


class RowMeaning(NamedTuple):
    """What a row stands for: the statements from `first` to `last`, or something before `first`."""

    reference: Reference
    kind: RowKind
    first: int
    last: int

    def is_code(self) -> bool:
        return self.kind in (RowKind.STATEMENTS, RowKind.EXIT)


class NumberingScheme(NamedTuple):
    """One way to number rows, with the extra rows that it counts."""

    numbering: str
    labels: bool = False  # labels have rows, or for blocks, every label starts one
    leading: int = 0  # rows before the first statement: the header's, and BEGIN's
    leading_in_main: int = 0
    trailing: int = 1  # rows after the last statement: the exit's, and END's after a RETURN
    calls_end_blocks: bool = False
    exit_block: bool = False  # the exit is a block of its own
    noops: bool = True  # a label on a NOOP has a row apart from the NOOP's
    main_has_exit: bool = True  # MAIN's END has a row, as RETURN has
    from_0: bool = False  # blocks are numbered as irlive numbers them, and not just in order

    def oddness(self) -> int:
        """Return how many errors this scheme must explain away, to beat a plainer one."""
        return sum(map(bool, (self.labels, self.leading, self.calls_end_blocks, self.exit_block)))

    def __str__(self) -> str:
        extras = ["headers"] if self.leading else []
        if self.labels and self.numbering != "block":
            extras.append("labels")
        words = {
            "line": "by source line",
            "order": "in their order",
            "block": "a row a basic block",
        }
        text = words.get(self.numbering) or f"numbered {self.numbering.replace('-', ' ')}"
        return text + (f", with rows for {' and '.join(extras)}" if extras else "")


def schemes(through_file: bool) -> Iterator[NumberingScheme]:
    """Yield every scheme, plainest first.

    The rows after a procedure's last statement matter only if the numbers run `through_file`.
    """
    yield from map(NumberingScheme, ("from-0", "from-1", "line"))
    leads, trails = [(0, 0), (1, 1), (2, 1), (1, 0), (2, 2)], (1, 0, 2) if through_file else (1,)
    for (leading, in_main), labels, trailing in product(leads, (False, True), trails):
        for numbering, noops in product(("from-0", "from-1", "order"), (True, not labels)):
            yield NumberingScheme(numbering, labels, leading, in_main, trailing, noops=noops)
    for numbering, labels in product(("from-0", "from-1") if through_file else (), (False, True)):
        yield NumberingScheme(numbering, labels, main_has_exit=False)
    either = False, True
    for leading, calls, exit_block, labels in product((0, 1), either, either, either):
        yield NumberingScheme("block", labels, leading, leading, 1, calls, exit_block)


def meanings(
    scheme: NumberingScheme, references: Sequence[Reference], limit: int = maxsize
) -> dict[int, RowMeaning]:
    """Return what each row number below `limit` stands for.

    The numbers are source lines, or else count from 0.
    """
    if scheme.numbering == "line":
        by_line = chain.from_iterable(_by_line(reference).items() for reference in references)
        return {line: each for line, each in by_line if line < limit}
    rows: list[RowMeaning] = []
    for reference in references:
        leading = scheme.leading_in_main if reference.name == MAIN else scheme.leading
        rows += [RowMeaning(reference, RowKind.HEADER, 0, 0)] * leading
        if scheme.numbering == "block":
            rows += _blocks(scheme, reference)
        else:
            rows += reference.statement_rows(scheme.labels, scheme.noops)
        if reference is references[-1] or (scheme.trailing == 2 and reference.name != MAIN):
            rows.append(RowMeaning(reference, RowKind.END, reference.exit, reference.exit))
        elif not scheme.trailing or (reference.name == MAIN and not scheme.main_has_exit):
            rows.pop()
        if len(rows) >= limit:
            break
    return dict(enumerate(rows[:limit]))


def _statements(reference: Reference, has_labels: bool, noops: bool) -> Iterator[RowMeaning]:
    labels = reference.analysis.procedure.labels_by_position() if has_labels else {}
    for pos in range(reference.exit + 1):
        if noops or reference.analysis.procedure.ops[pos] != Op.NOOP:
            yield from [RowMeaning(reference, RowKind.LABEL, pos, pos)] * len(labels.get(pos, ()))
        yield reference.row_of(pos, pos)


def _blocks(scheme: NumberingScheme, reference: Reference) -> Iterator[RowMeaning]:
    procedure, starts = reference.analysis.procedure, set(reference.analysis.sets.blocks.starts)
    starts.update(procedure.labels.values() if scheme.labels else ())
    starts.update(pos + 1 for pos in procedure.positions_of(Op.CALL) if scheme.calls_end_blocks)
    starts.update([reference.exit] if scheme.exit_block else [])
    for start, end in pairwise(sorted(starts)):
        yield reference.row_of(start, end - 1)


def _by_line(reference: Reference) -> dict[int, RowMeaning]:
    """A line with no statement belongs to a label, a header or the END."""
    analysis = reference.analysis
    source, found = analysis.unit.source, dict[int, RowMeaning]()
    for pos in range(reference.exit + 1):
        first = found[line].first if (line := analysis.line(pos)) in found else pos
        found[line] = reference.row_of(first, pos)
    lines = [source.line(analysis.procedure.offset) - 1, *sorted(found)]
    for before, line in pairwise(lines):
        kind, pos = RowKind.HEADER if before == lines[0] else RowKind.LABEL, found[line].first
        found |= dict.fromkeys(range(before + 1, line), RowMeaning(reference, kind, pos, pos))
    end = source.text.find("END", analysis.procedure.offsets[-1])
    end_line = source.line(max(end, analysis.procedure.offsets[-1]))
    found.setdefault(end_line, RowMeaning(reference, RowKind.END, reference.exit, reference.exit))
    return found
