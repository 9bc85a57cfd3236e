"""Programs of all three dialects, as flat statements held in parallel columns.

A variable is a non-negative int: a temp's own number, or in Kanga the number that `machine` gives
a register or a slot. Sorting those ints gives the natural order.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from struct import pack
from typing import Any, Final, NamedTuple

from irlive import machine
from irlive.errors import IRError, quote, shorten, suggest
from irlive.source import Source

NONE: Final = -1  # no variable in this field
MAIN: Final = "MAIN"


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


class Procedure:
    """Positions 0 to n: n statements and the exit, which is stored as one more statement."""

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

    def extend(self, statements: Sequence[Fields], offsets: list[int]) -> None:
        flat: list[Any] = list(chain.from_iterable(statements))
        ops, dests, lefts, rights, literals, args = (flat[field::6] for field in range(6))
        self.ops.extend(ops)
        for column, values in ((self.dests, dests), (self.lefts, lefts), (self.rights, rights)):
            column.frombytes(pack(f"{len(values)}q", *values))  # faster than `fromlist`
        self.literals += literals
        self.args += args
        self.offsets.fromlist(offsets)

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
        copy.extend(statements, self.offsets.tolist())
        return copy

    def positions_of(self, *ops: int) -> list[int]:
        """Where statements of these kinds stand, ascending."""
        found = []
        for op in ops:
            pos = self.ops.find(op)
            while pos >= 0:
                found.append(pos)
                pos = self.ops.find(op, pos + 1)
        found.sort()
        return found

    def labels_by_position(self) -> dict[int, tuple[str, ...]]:
        named: dict[int, list[str]] = {}
        for name, pos in self.labels.items():
            named.setdefault(pos, []).append(name)
        return {pos: tuple(names) for pos, names in named.items()}

    def jump_label(self, pos: int) -> str:
        return str(self.literals[pos])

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
        arguments = (max(args) for args in self.args if args)
        columns = (self.dests, self.lefts, self.rights, arguments)
        return max(self.params - 1, *(max(column, default=NONE) for column in columns)) + 1


def temp_name(variable: int) -> str:
    return f"TEMP {variable}"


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
            listed = ", ".join(map(shorten, names[:8])) + ", ..." * (len(names) > 8)
            hint = suggest(name, names) or f"it has {listed}"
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
