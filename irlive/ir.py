"""Programs of all three dialects, as flat statements held in parallel columns.

A variable is a non-negative int: a temp's own number, or in Kanga the number that `machine` gives
a register or a slot. Sorting those ints gives the natural order.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, compress
from operator import add
from struct import pack
from typing import Any, Final, NamedTuple

from irlive import machine
from irlive.errors import IRError, listed, quote, shorten, suggest
from irlive.source import Source

NONE: Final = -1  # no variable in this field
MAIN: Final = "MAIN"
TEMP_PREFIX: Final = "TEMP "


class Op:
    """Statement kinds. Plain ints, not an enum, because hot loops compare them."""

    NOOP, ERROR, JUMP, CJUMP, HSTORE, HLOAD, PRINT, MOVE, HALLOCATE, CALL = range(10)
    LT, LE, NE, PLUS, MINUS, TIMES, DIV = range(10, 17)
    ALOAD, ASTORE, PASSARG, RETURN, END = range(17, 22)


KEYWORD: Final[dict[int, str]] = {op: name for name, op in vars(Op).items() if name.isupper()}
OP_NAMED: Final = {name: op for op, name in KEYWORD.items()}
OPERATORS: Final = range(Op.LT, Op.DIV + 1)
COMMUTATIVE: Final = (Op.PLUS, Op.TIMES, Op.NE)
JUMPS: Final = (Op.JUMP, Op.CJUMP)
EXITS: Final = (Op.RETURN, Op.END)
SYSTEM_CALLS: Final = (Op.PRINT, Op.HALLOCATE)  # in the stage after Kanga

Literal = int | str | None
Fields = tuple[int, int, int, int, Literal, tuple[int, ...]]  # a Statement, as a bare tuple


class Statement(NamedTuple):
    """`dest` is the variable written; `left`, `right` and `args` are the variables read.

        JUMP literal                  CJUMP left literal       PRINT simple
        HSTORE left literal right     HLOAD dest left literal  RETURN simple
        MOVE dest simple              MOVE dest <operator> left simple
        MOVE dest HALLOCATE simple    MOVE dest CALL simple ( args )
        ALOAD dest right              ASTORE dest right        PASSARG literal right

    A simple operand is the variable `right`, or else `literal`: a number or a procedure's name.
    """

    op: int
    dest: int = NONE
    left: int = NONE
    right: int = NONE
    literal: Literal = None
    args: tuple[int, ...] = ()


class Frame(NamedTuple):
    """The second and third numbers of a Kanga header."""

    slots: int
    most_arguments: int


class Columns(NamedTuple):
    ops: bytearray
    dests: "array[int]"
    lefts: "array[int]"
    rights: "array[int]"
    literals: list[Literal]
    args: list[tuple[int, ...]]
    offsets: "array[int]"

    def cut(self, start: int, end: int) -> "Columns":
        return Columns._make([column[start:end] for column in self])


def variable_column(variables: Sequence[int]) -> "array[int]":
    return array("q", pack(f"{len(variables)}q", *variables))  # faster than from a list


class Procedure:
    """Positions 0 to n: n statements and the exit, which is stored as one more statement."""

    absent_labels: frozenset[str] = frozenset()  # jumped to; only in Kanga that is to be judged

    def __init__(self, name: str, params: int, offset: int, frame: Frame | None = None) -> None:
        self.name = name
        self.params = params
        self.offset = offset
        self.frame = frame
        self.first_new_temp: int | None = None  # it and all above were made by lowering
        self.labels: dict[str, int] = {}
        self.ops = bytearray()
        self.dests = array("q")
        self.lefts = array("q")
        self.rights = array("q")
        self.literals: list[Literal] = []
        self.args: list[tuple[int, ...]] = []
        self.offsets = array("Q")  # where in the source each statement came from

    def __len__(self) -> int:
        return len(self.ops)

    def __getitem__(self, pos: int) -> Statement:
        operands = self.dests[pos], self.lefts[pos], self.rights[pos]
        return Statement(self.ops[pos], *operands, self.literals[pos], self.args[pos])

    def __iter__(self) -> Iterator[Statement]:
        return map(Statement._make, self.fields())

    def fields(self) -> Iterator[Fields]:
        """The statements as bare tuples, which is twice as fast."""
        return zip(
            self.ops, self.dests, self.lefts, self.rights, self.literals, self.args, strict=True
        )

    def append(self, statement: Fields, offset: int) -> None:
        op, dest, left, right, literal, args = statement
        self.ops.append(op)
        self.dests.append(dest)
        self.lefts.append(left)
        self.rights.append(right)
        self.literals.append(literal)
        self.args.append(args)
        self.offsets.append(offset)

    def columns(self) -> Columns:
        return Columns(
            self.ops, self.dests, self.lefts, self.rights, self.literals, self.args, self.offsets
        )

    def set_columns(self, columns: Columns) -> None:
        self.ops, self.dests, self.lefts, self.rights, self.literals, self.args, self.offsets = (
            columns
        )

    def set_rows(self, rows: Iterable[tuple[Any, ...]]) -> None:
        """Each row is a statement's fields, and then its offset. The exit must be among them."""
        flat = list(chain.from_iterable(rows))
        self.ops, self.literals, self.args = bytearray(flat[0::7]), flat[4::7], flat[5::7]
        self.dests, self.lefts, self.rights = (variable_column(flat[at::7]) for at in (1, 2, 3))
        self.offsets = array("Q", flat[6::7])

    def extend(self, other: "Procedure") -> None:
        for column, more in zip(self.columns(), other.columns(), strict=True):
            column.extend(more)  # type: ignore[attr-defined]

    def add_label(self, name: str) -> None:
        """Name the position of the next statement to be appended."""
        self.labels[name] = len(self)

    def empty_copy(self) -> "Procedure":
        copy = Procedure(self.name, self.params, self.offset, self.frame)
        copy.first_new_temp = self.first_new_temp
        return copy

    def shallow_copy(self) -> "Procedure":
        """It shares its columns and labels, until they are replaced."""
        copy = Procedure.__new__(Procedure)
        vars(copy).update(vars(self))
        return copy

    def with_statements(self, statements: Sequence[Fields]) -> "Procedure":
        """A copy with other statements at the same positions."""
        copy = self.empty_copy()
        copy.labels = self.labels
        copy.set_rows(map(add, statements, zip(self.offsets)))
        return copy

    def positions_of(self, *ops: int) -> list[int]:
        """Where statements of these kinds stand, ascending."""
        if len(ops) > 1:
            return list(compress(range(len(self.ops)), self.is_one_of(ops)))
        found, pos = [], self.ops.find(ops[0])
        while pos >= 0:
            found.append(pos)
            pos = self.ops.find(ops[0], pos + 1)
        return found

    def is_one_of(self, ops: tuple[int, ...]) -> bytearray:
        """A flag for each position."""
        return self.ops.translate(_flags_for(ops))

    def labels_by_position(self) -> dict[int, tuple[str, ...]]:
        named: dict[int, list[str]] = {}
        for name, pos in self.labels.items():
            named.setdefault(pos, []).append(name)
        return {pos: tuple(names) for pos, names in named.items()}

    def jump_label(self, pos: int) -> str:
        return str(self.literals[pos])

    def jump_target(self, pos: int) -> int:
        return self.labels[self.jump_label(pos)]

    def procedure_mentions(self) -> dict[int, str]:
        """The labels that are called or used as values, by position."""
        return {
            pos: name
            for pos, name in enumerate(self.literals)
            if isinstance(name, str) and self.ops[pos] not in JUMPS
        }

    def copies(self) -> dict[int, tuple[int, int]]:
        """The destination and source of each MOVE from one variable to another, by position."""
        dests, rights, moves = self.dests, self.rights, self.positions_of(Op.MOVE)
        return {pos: (dests[pos], rights[pos]) for pos in moves if rights[pos] != NONE}

    def first_unused_temp(self) -> int:
        arguments = chain.from_iterable(filter(None, self.args))
        return max(chain([self.params - 1], self.dests, self.lefts, self.rights, arguments)) + 1


@cache
def _flags_for(ops: tuple[int, ...]) -> bytes:
    return bytes(op in ops for op in range(256))


temp_name: Final[Callable[[int], str]] = f"{TEMP_PREFIX}%d".__mod__  # no Python call for each


class Unit:
    """One input file: its procedures in file order. Piglet is held as the Spiglet it lowers to."""

    def __init__(self, source: Source, dialect: str, procedures: Sequence[Procedure]) -> None:
        self.source = source
        self.dialect = dialect
        self.procedures = {procedure.name: procedure for procedure in procedures}
        self.is_kanga = dialect == "kanga"
        self.spell: Callable[[int], str] = machine.variable_name if self.is_kanga else temp_name
        self.most_params = max((procedure.params for procedure in procedures), default=0)

    def procedure_named(self, name: str) -> Procedure:
        if name not in self.procedures:
            names = list(self.procedures)
            hint = suggest(name, names) or f"it has {listed(list(map(shorten, names)), 8)}"
            raise IRError(f"no procedure is named {quote(name)}", self.source.path, hint=hint)
        return self.procedures[name]

    def addressed_procedures(self) -> list[Procedure]:
        """Those that a call through a variable may reach."""
        names = {
            name
            for procedure in self.procedures.values()
            for pos, name in procedure.procedure_mentions().items()
            if procedure.ops[pos] != Op.CALL
        }
        return [procedure for name, procedure in self.procedures.items() if name in names]

    def parameters(self, procedure: Procedure) -> Sequence[int]:
        """The variables in which a procedure receives its arguments."""
        if self.is_kanga:
            return [machine.argument_location(index) for index in range(procedure.params)]
        return range(procedure.params)
