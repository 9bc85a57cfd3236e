"""Statements and procedures as values: to read, match, change and put together again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import overload

from irlive import ir
from irlive.statements.spelling import operands_of, statement_words


@dataclass(frozen=True, slots=True)
class Statement:
    """`op` is the keyword; for a MOVE of an operator, HALLOCATE or CALL, it is that.

    `dest` is the variable written, and `args` are the other operands as written: variables and
    labels as strings, numbers as ints. `line` and `column` do not count toward equality.
    """

    op: str
    dest: str | None = None
    args: tuple[str | int, ...] = ()
    labels: tuple[str, ...] = ()
    _: KW_ONLY
    line: int | None = field(default=None, compare=False)
    column: int | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        for name in ("args", "labels"):
            if type(items := getattr(self, name)) is not tuple:
                if isinstance(items, str) or not isinstance(items, Iterable):
                    raise TypeError(f"{name} must be a tuple, not {items!r}")
                object.__setattr__(self, name, tuple(items))

    def __str__(self) -> str:
        """Without the labels."""
        return " ".join(map(str, statement_words(self.op, self.dest, self.args)))


@dataclass(frozen=True, slots=True)
class Procedure(Sequence[Statement]):
    """Its statements by position, so the exit is the last. In Kanga, `frame` has two numbers."""

    name: str
    params: int
    statements: Sequence[Statement]
    frame: tuple[int, int] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.statements, _OnDemand):
            object.__setattr__(self, "statements", tuple(self.statements))
        if isinstance(self.frame, list):
            object.__setattr__(self, "frame", tuple(self.frame))

    def __len__(self) -> int:
        return len(self.statements)

    def __iter__(self) -> Iterator[Statement]:
        return iter(self.statements)

    @overload
    def __getitem__(self, pos: int) -> Statement: ...
    @overload
    def __getitem__(self, pos: slice) -> Sequence[Statement]: ...
    def __getitem__(self, pos: int | slice) -> Statement | Sequence[Statement]:
        return self.statements[pos]


def procedure_of(unit: ir.Unit, procedure: ir.Procedure) -> Procedure:
    frame = (procedure.frame.slots, procedure.frame.most_arguments) if procedure.frame else None
    return Procedure(procedure.name, procedure.params, _OnDemand(unit, procedure), frame)


class _OnDemand(Sequence[Statement]):
    """Acts as the tuple of a procedure's statements, each made when it is asked for."""

    def __init__(self, unit: ir.Unit, procedure: ir.Procedure) -> None:
        self._unit, self._procedure = unit, procedure
        self._labels: dict[int, tuple[str, ...]] | None = None

    def __len__(self) -> int:
        return len(self._procedure)

    def __iter__(self) -> Iterator[Statement]:
        return map(self._statement, range(len(self)))

    @overload
    def __getitem__(self, pos: int) -> Statement: ...
    @overload
    def __getitem__(self, pos: slice) -> tuple[Statement, ...]: ...
    def __getitem__(self, pos: int | slice) -> Statement | tuple[Statement, ...]:
        if isinstance(pos, slice):
            return tuple(map(self._statement, range(len(self))[pos]))
        if not -len(self) <= pos < len(self):
            raise IndexError(f"position {pos} is not in range({len(self)})")
        return self._statement(pos % len(self))

    def __add__(self, other: tuple[Statement, ...]) -> tuple[Statement, ...]:
        return (*self, *other)

    def __radd__(self, other: tuple[Statement, ...]) -> tuple[Statement, ...]:
        return (*other, *self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | _OnDemand) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[type, tuple[tuple[Statement, ...]]]:
        return tuple, (tuple(self),)

    def __repr__(self) -> str:
        return f"<{len(self):,} statements>"

    def _statement(self, pos: int) -> Statement:
        if self._labels is None:
            self._labels = self._procedure.labels_by_position()
        source, offset = self._unit.source, self._procedure.offsets[pos]
        op, dest, args = operands_of(self._procedure[pos], self._unit.spell)
        labels = self._labels.get(pos, ())
        return Statement(
            op, dest, args, labels, line=source.line(offset), column=source.column(offset)
        )
