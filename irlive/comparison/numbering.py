"""The ways in which passes number their rows, each as a map from a number to what the row is."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise, product
from typing import Final, NamedTuple

from irlive.analysis.liveness import LiveSets
from irlive.analysis.procedure import Analysis
from irlive.analysis.table import Names, table_rows
from irlive.dumps.dump import Variables
from irlive.ir import MAIN, Op

NUMBERINGS: Final = ("from-0", "from-1", "line", "order", "block")
STATEMENTS, LABEL, HEADER, EXIT, END = range(5)


class Subject:
    """A procedure with its right sets. Point 2*pos is in(pos), and 2*pos + 1 is out(pos)."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.name = analysis.procedure.name
        self.exit = len(analysis.procedure) - 1

    @cached_property
    def truth(self) -> list[Variables]:
        return point_sets(self.analysis.sets)

    @cached_property
    def variables(self) -> set[int]:
        return self.analysis.sets.def_use.variables().union(range(self.analysis.procedure.params))

    @cached_property
    def ranges(self) -> dict[int, list[int]]:
        return self.analysis.ranges().bounds

    def next_points(self, point: int) -> list[int]:
        if point % 2 == 0:
            return [point + 1]
        return [2 * after for after in self.analysis.sets.blocks.succ(point // 2)]


def point_sets(sets: LiveSets) -> list[Variables]:
    return [each for row in table_rows(sets, Names(int, frozenset)) for each in row[-2:]]


class Meaning(NamedTuple):
    """What a row stands for: statements from `first` to `last`, or something before `first`."""

    subject: Subject
    kind: int
    first: int
    last: int


class Scheme(NamedTuple):
    numbering: str
    labels: bool = False  # labels have rows; or with blocks, every label starts one
    leading: int = 0  # rows before the first statement: the header's, and BEGIN's
    leading_in_main: int = 0
    trailing: int = 1  # rows after the last statement: the exit's, and END's after a RETURN
    calls_end_blocks: bool = False
    exit_block: bool = False  # the exit is a block of its own
    noops: bool = True  # a label on a NOOP has a row apart from the NOOP's

    def oddness(self) -> int:
        """How many of a reading's errors it must save, to be believed over a plainer one."""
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


def schemes(through_file: bool) -> Iterator[Scheme]:
    """The plainest first. What trails a procedure matters only where the next one's rows follow."""
    yield from map(Scheme, ("from-0", "from-1", "line"))
    leads, trails = [(0, 0), (1, 1), (2, 1), (1, 0), (2, 2)], (1, 0, 2) if through_file else (1,)
    for (leading, in_main), labels, trailing in product(leads, (False, True), trails):
        for numbering, noops in product(("from-0", "from-1", "order"), (True, not labels)):
            yield Scheme(numbering, labels, leading, in_main, trailing, noops=noops)
    either = False, True
    for leading, calls, exit_block, labels in product((0, 1), either, either, either):
        yield Scheme("block", labels, leading, leading, 1, calls, exit_block)


def meanings(scheme: Scheme, subjects: Sequence[Subject]) -> dict[int, Meaning]:
    """By line, or else counted from 0."""
    if scheme.numbering == "line":
        return {line: each for subject in subjects for line, each in _by_line(subject).items()}
    rows: list[Meaning] = []
    for subject in subjects:
        leading = scheme.leading_in_main if subject.name == MAIN else scheme.leading
        rows += [Meaning(subject, HEADER, 0, 0)] * leading
        rows += (
            _blocks(scheme, subject)
            if scheme.numbering == "block"
            else _statements(scheme, subject)
        )
        if subject is subjects[-1] or (scheme.trailing == 2 and subject.name != MAIN):
            rows.append(Meaning(subject, END, subject.exit, subject.exit))
        elif not scheme.trailing:
            rows.pop()
    return dict(enumerate(rows))


def _statements(scheme: Scheme, subject: Subject) -> Iterator[Meaning]:
    labels = subject.analysis.procedure.labels_by_position() if scheme.labels else {}
    for pos in range(subject.exit + 1):
        if scheme.noops or subject.analysis.procedure.ops[pos] != Op.NOOP:
            yield from [Meaning(subject, LABEL, pos, pos)] * len(labels.get(pos, ()))
        yield Meaning(subject, EXIT if pos == subject.exit else STATEMENTS, pos, pos)


def _blocks(scheme: Scheme, subject: Subject) -> Iterator[Meaning]:
    procedure, starts = subject.analysis.procedure, set(subject.analysis.sets.blocks.starts)
    starts.update(procedure.labels.values() if scheme.labels else ())
    starts.update(pos + 1 for pos in procedure.positions_of(Op.CALL) if scheme.calls_end_blocks)
    starts.update([subject.exit] if scheme.exit_block else [])
    for start, end in pairwise(sorted(starts)):
        yield Meaning(subject, EXIT if start == subject.exit else STATEMENTS, start, end - 1)


def _by_line(subject: Subject) -> dict[int, Meaning]:
    """A line with no statement is a label's or a header's, or END's."""
    analysis = subject.analysis
    source, found = analysis.unit.source, dict[int, Meaning]()
    for pos in range(subject.exit + 1):
        first = found[line].first if (line := analysis.line(pos)) in found else pos
        found[line] = Meaning(subject, EXIT if first == subject.exit else STATEMENTS, first, pos)
    lines = [source.line(analysis.procedure.offset) - 1, *sorted(found)]
    for before, line in pairwise(lines):
        kind, pos = HEADER if before == lines[0] else LABEL, found[line].first
        found |= dict.fromkeys(range(before + 1, line), Meaning(subject, kind, pos, pos))
    end = source.text.find("END", analysis.procedure.offsets[-1])
    found.setdefault(
        source.line(max(end, analysis.procedure.offsets[-1])),
        Meaning(subject, END, subject.exit, subject.exit),
    )
    return found
