"""The public Statement and Procedure: immutable values that a pass can read, match and rebuild.

They name their variables, where a Quad numbers them.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import count
from typing import Final, overload

from irlive.base import limits
from irlive.base.gc_pause import gc_paused
from irlive.base.results import short_repr
from irlive.ir.packed import PackedProcedure, Unit, temp_name
from irlive.ir.printing import public_form, statement_text

TEMP: Final = re.compile(f"TEMP ([0-9]{{1,{limits.NUMBER_DIGITS}}})")


@dataclass(frozen=True, slots=True)
class Statement:
    """One statement of Spiglet or Kanga, such as `Statement("PLUS", "TEMP 5", ("TEMP 2", 1))`.

    Attributes:
        op: The keyword. For a MOVE of an operator, HALLOCATE or CALL, it is that word.
        dest: The variable that is written, or None.
        args: The other operands in their written order. Variables and labels are strings, and
            numbers are ints.
        labels: The labels that stand on the statement.
        line, column: Where the statement starts in its file, or None for a new one. They do not
            count toward equality.
    """

    op: str
    dest: str | None = None
    args: tuple[str | int, ...] = ()
    labels: tuple[str, ...] = ()
    _: KW_ONLY
    line: int | None = field(default=None, compare=False)
    column: int | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if type(self.args) is type(self.labels) is tuple:
            return
        for name in ("args", "labels"):
            if type(items := getattr(self, name)) is not tuple:
                if isinstance(items, str) or not isinstance(items, Iterable):
                    raise TypeError(f"{name} must be a tuple, not {items!r}")
                object.__setattr__(self, name, tuple(items))

    def __str__(self) -> str:
        """Return the statement's text, without its labels."""
        return statement_text(self.op, self.dest, self.args)

    def renamed(self, names: Mapping[str, str]) -> "Statement":
        """Return a copy in which each variable or label that `names` has is replaced."""
        dest = self.dest and names.get(self.dest, self.dest)
        args = tuple(
            [names.get(each, each) if isinstance(each, str) else each for each in self.args]
        )
        labels = self.labels and tuple([names.get(each, each) for each in self.labels])
        return Statement(self.op, dest, args, labels, line=self.line, column=self.column)


@dataclass(frozen=True, slots=True)
class Procedure(Sequence[Statement]):
    """A procedure, which is a sequence of its statements. The last one is the RETURN or END.

    Attributes:
        name: Its name, or "MAIN".
        params: How many arguments it takes.
        statements: Its statements, indexed by position.
        frame: In Kanga, the header's second and third numbers: the stack slots, and the most
            arguments that one of its calls passes. In Spiglet it is None.
    """

    name: str
    params: int
    statements: Sequence[Statement]
    frame: tuple[int, int] | None = None

    __repr__ = short_repr

    def __post_init__(self) -> None:
        object.__setattr__(self, "statements", tuple(self.statements))
        if isinstance(self.frame, list):
            object.__setattr__(self, "frame", tuple(self.frame))

    def __len__(self) -> int:
        """Return the number of positions, which counts the exit."""
        return len(self.statements)

    def __iter__(self) -> Iterator[Statement]:
        """Go through the statements in order."""
        return iter(self.statements)

    @overload
    def __getitem__(self, pos: int) -> Statement: ...
    @overload
    def __getitem__(self, pos: slice) -> Sequence[Statement]: ...
    def __getitem__(self, pos: int | slice) -> Statement | Sequence[Statement]:
        return self.statements[pos]

    def replaced(self, changes: Mapping[int, Iterable[Statement]]) -> "Procedure":
        """Return a copy in which each of these positions has those statements in its place.

        A position's labels go to the first of its new statements, or to a NOOP if there is none.
        """
        with gc_paused():
            old, statements, done = list(self), list[Statement](), 0
            by_position = {_position(pos, len(old)): new for pos, new in changes.items()}
            if len(by_position) < len(changes):
                raise ValueError("one position is given twice, from each end of the procedure")
            for pos in sorted(by_position):
                statements += old[done:pos]
                statements += _labelled(list(by_position[pos]), old[pos].labels)
                done = pos + 1
            return replace(self, statements=statements + old[done:])

    def fresh_temps(self) -> Iterator[str]:
        """Count up the temps that lie above all of the procedure's own, and its parameters."""
        operands = {each for statement in self for each in (statement.dest, *statement.args)}
        temps = filter(None, map(TEMP.fullmatch, map(str, operands)))
        highest = max([self.params - 1, *(int(temp[1]) for temp in temps)])
        return map(temp_name, count(highest + 1))


def _position(pos: int, size: int) -> int:
    if not -size <= pos < size:
        raise IndexError(f"position {pos} is not in range({size})")
    return pos % size


def _labelled(statements: list[Statement], labels: tuple[str, ...]) -> list[Statement]:
    """Put some labels on the first statement, and on no other."""
    if not labels:
        return statements
    moved = set(labels)
    first, *others = (
        replace(each, labels=tuple(label for label in each.labels if label not in moved))
        for each in statements or [Statement("NOOP")]
    )
    return [replace(first, labels=labels + first.labels), *others]


@gc_paused()
def procedure_of(unit: Unit, procedure: PackedProcedure) -> Procedure:
    """Return the public form of a packed procedure."""
    labels, source, statements = procedure.labels_by_position(), unit.source, []
    places = zip(source.lines(procedure.offsets), source.columns(procedure.offsets), strict=True)
    for pos, quad, (line, column) in zip(count(), procedure.fields(), places):
        parts = public_form(quad, unit.spell)
        statements.append(Statement(*parts, labels.get(pos, ()), line=line, column=column))
    frame = (procedure.frame.slots, procedure.frame.most_arguments) if procedure.frame else None
    return Procedure(procedure.name, procedure.params, statements, frame)
