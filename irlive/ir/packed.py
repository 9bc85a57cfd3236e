"""Procedures and whole files, in the form that every analysis reads.

A procedure keeps one array for each field of its quads, since a million separate objects would take
several times the memory. A *position* is an index into those arrays.
"""

import os
import re
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, compress, count, pairwise, repeat
from operator import add, attrgetter
from struct import pack
from typing import Any, Final, NamedTuple, cast

from irlive.base.errors import IRError
from irlive.base.file_kinds import IITM_NAMES, IR_SUFFIXES, SUFFIX_OF, proper_name
from irlive.base.source import Source
from irlive.base.wording import listed, quote, shorten, suggest
from irlive.ir import machine
from irlive.ir.quads import JUMPS, NONE, Literal, Op, Quad, QuadFields, is_pure
from irlive.ir.variable_names import read_variable

MAIN: Final = "MAIN"
TEMP_PREFIX: Final = "TEMP "
_FLAG = re.compile(b"\1")
_OFFSET = attrgetter("offset")


class Frame(NamedTuple):
    """The second and third numbers of a Kanga header."""

    slots: int
    most_arguments: int


class QuadColumns(NamedTuple):
    """The arrays of a procedure: one for each field of a Quad, and one for the source offsets."""

    ops: bytearray
    dests: "array[int]"
    lefts: "array[int]"
    rights: "array[int]"
    literals: list[Literal]
    args: list[tuple[int, ...]]
    offsets: "array[int]"

    def cut(self, start: int, end: int) -> "QuadColumns":
        return QuadColumns._make([column[start:end] for column in self])


def variable_column(variables: Sequence[int]) -> "array[int]":
    return array("q", pack(f"{len(variables)}q", *variables))  # faster than from a list


class PackedProcedure:
    """A procedure of n statements. They have positions 0 to n - 1, and the exit has position n.

    The exit is the RETURN or END, and is stored like any other statement.
    """

    # Labels that are jumped to and never defined. Only `any_labels` lets a reader accept those.
    absent_labels: frozenset[str] = frozenset()

    def __init__(self, name: str, params: int, offset: int, frame: Frame | None = None) -> None:
        self.name = name
        self.params = params
        self.offset = offset
        self.frame = frame
        self.first_new_temp: int | None = None  # lowering made this temp and all above it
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

    def __getitem__(self, pos: int) -> Quad:
        operands = self.dests[pos], self.lefts[pos], self.rights[pos]
        return Quad(self.ops[pos], *operands, self.literals[pos], self.args[pos])

    def __iter__(self) -> Iterator[Quad]:
        # Unlike Quad._make, tuple.__new__ runs no Python code for each statement.
        return map(tuple.__new__, repeat(Quad), self.fields())

    def fields(self) -> Iterator[QuadFields]:
        return zip(*self.columns()[:6], strict=True)

    def append(self, statement: QuadFields, offset: int) -> None:
        op, dest, left, right, literal, args = statement
        self.ops.append(op)
        self.dests.append(dest)
        self.lefts.append(left)
        self.rights.append(right)
        self.literals.append(literal)
        self.args.append(args)
        self.offsets.append(offset)

    def columns(self) -> QuadColumns:
        return QuadColumns(
            self.ops, self.dests, self.lefts, self.rights, self.literals, self.args, self.offsets
        )

    def set_columns(self, columns: QuadColumns) -> None:
        self.ops, self.dests, self.lefts, self.rights = columns[:4]
        self.literals, self.args, self.offsets = columns[4:]

    def set_rows(self, rows: Iterable[tuple[Any, ...]]) -> None:
        """Replace all statements. A row has the fields of a Quad, and then its source offset."""
        flat = list(chain.from_iterable(rows))
        self.ops, self.literals, self.args = bytearray(flat[0::7]), flat[4::7], flat[5::7]
        self.dests, self.lefts, self.rights = (variable_column(flat[at::7]) for at in (1, 2, 3))
        self.offsets = array("Q", flat[6::7])

    def extend(self, other: "PackedProcedure") -> None:
        self.ops += other.ops
        self.dests += other.dests
        self.lefts += other.lefts
        self.rights += other.rights
        self.literals += other.literals
        self.args += other.args
        self.offsets += other.offsets

    def add_label(self, name: str) -> None:
        """Name the position of the next statement to be appended."""
        self.labels[name] = len(self)

    def empty_copy(self) -> "PackedProcedure":
        copy = PackedProcedure(self.name, self.params, self.offset, self.frame)
        copy.first_new_temp = self.first_new_temp
        return copy

    def with_statements(self, statements: Sequence[Quad]) -> "PackedProcedure":
        """Return a copy that has other statements at the same positions."""
        copy = self.empty_copy()
        copy.labels = self.labels
        copy.set_rows(map(add, statements, zip(self.offsets)))
        return copy

    def positions_of(self, *ops: int) -> list[int]:
        """Return the positions of the statements of these kinds, in ascending order."""
        return flagged(self.is_one_of(ops))

    def is_one_of(self, ops: tuple[int, ...]) -> bytearray:
        """Return a flag for each position, which is 1 if its statement is of one of these kinds."""
        return self.ops.translate(flags_for(ops))

    def pure_positions(self) -> Iterator[int]:
        return compress(count(), map(is_pure, self.ops, self.literals))

    def labels_by_position(self) -> dict[int, tuple[str, ...]]:
        named: dict[int, list[str]] = {}
        for name, pos in self.labels.items():
            named.setdefault(pos, []).append(name)
        return {pos: tuple(names) for pos, names in named.items()}

    def offset_at(self, pos: int) -> int:
        """Return where a statement starts in the source, or for NONE where the header does."""
        return self.offset if pos == NONE else self.offsets[pos]

    def is_new_temp(self, temp: int) -> bool:
        """Tell whether lowering made a temp, so that the user has never seen it."""
        return self.first_new_temp is not None and temp >= self.first_new_temp

    def number_at(self, pos: int) -> int:
        """Return the offset of an HLOAD or HSTORE, or the number of a PASSARG."""
        return cast(int, self.literals[pos])

    def jump_label(self, pos: int) -> str:
        return str(self.literals[pos])

    def jump_target(self, pos: int) -> int:
        return self.labels[str(self.literals[pos])]

    def procedure_mentions(self) -> dict[int, str]:
        """Return, by position, each procedure's name that is called or used as a value."""
        return {
            pos: name
            for pos, name in enumerate(self.literals)
            if isinstance(name, str) and self.ops[pos] not in JUMPS
        }

    def copies(self) -> dict[int, tuple[int, int]]:
        """Return, by position, the destination and source of each MOVE between two variables."""
        dests, rights, moves = self.dests, self.rights, self.positions_of(Op.MOVE)
        return {pos: (dests[pos], rights[pos]) for pos in moves if rights[pos] != NONE}

    def first_unused_temp(self) -> int:
        arguments = chain.from_iterable(filter(None, self.args))
        return max(chain([self.params - 1], self.dests, self.lefts, self.rights, arguments)) + 1


def flagged(flags: bytearray) -> list[int]:
    """Return the index of each flag that is 1, in a time that follows their number."""
    return list(map(re.Match.start, _FLAG.finditer(flags)))


@cache
def flags_for(ops: tuple[int, ...]) -> bytes:
    return bytes(op in ops for op in range(256))


def statements_in(procedures: Iterable[PackedProcedure]) -> int:
    """Count the statements, without the exits."""
    return sum(len(procedure) - 1 for procedure in procedures)


def temp_name(temp: int) -> str:
    return f"{TEMP_PREFIX}{temp}"


class Unit:
    """One input file, with its procedures in order. Piglet is held as the Spiglet it lowers to."""

    def __init__(self, source: Source, dialect: str, procedures: Sequence[PackedProcedure]) -> None:
        self.source = source
        self.dialect = dialect
        self.procedures = {procedure.name: procedure for procedure in procedures}
        self._in_order = procedures
        self.is_kanga = dialect == "kanga"
        self.spell: Callable[[int], str] = machine.variable_name if self.is_kanga else temp_name
        self.most_params: int = max((procedure.params for procedure in procedures), default=0)

    @cached_property
    def language(self) -> str:
        """The course's name for the dialect, as the file's suffix or else its operators show."""
        suffix = os.path.splitext(self.source.path)[1].lower()
        if suffix in map(str.lower, IR_SUFFIXES):
            is_iitm = suffix not in (SUFFIX_OF[ucla_name] for ucla_name in IITM_NAMES)
        else:
            ops = b"".join(procedure.ops for procedure in self._in_order)
            is_iitm = Op.LT not in ops and any(op in ops for op in (Op.LE, Op.NE, Op.DIV))
        return IITM_NAMES[self.dialect] if is_iitm else self.dialect

    @property
    def language_name(self) -> str:
        return proper_name(self.language)

    def procedure_named(self, name: str) -> PackedProcedure:
        if name not in self.procedures:
            names = list(self.procedures)
            hint = suggest(name, names) or f"it has {listed(list(map(shorten, names)), 8)}"
            raise IRError(f"no procedure is named {quote(name)}", self.source.path, hint=hint)
        return self.procedures[name]

    def procedures_named(self, names: Iterable[str]) -> list[PackedProcedure]:
        return [self.procedure_named(name) for name in dict.fromkeys(names)]

    def chosen_procedures(self, names: Iterable[str]) -> list[PackedProcedure]:
        """Return the procedures that have these names, or all if no name is given."""
        return self.procedures_named(names) or list(self.procedures.values())

    def line(self, procedure: PackedProcedure, pos: int = NONE) -> int:
        """Return the line of a statement, or else that of the procedure's header."""
        return self.source.line(procedure.offset_at(pos))

    @cached_property
    def shared_lines(self) -> set[int]:
        """The lines on which several statements start. A message gives columns for those."""
        offsets = sorted({offset for each in self._in_order for offset in each.offsets})
        lines = self.source.lines(offsets)
        return {line for line, following in pairwise(lines) if line == following}

    def where(self, offset: int) -> str:
        """Name a place in words, such as "line 5" or "line 5, column 17"."""
        if (line := self.source.line(offset)) in self.shared_lines:
            return f"line {line}, column {self.source.column(offset)}"
        return f"line {line}"

    def path_and_line(self, offset: int) -> str:
        """Name a place as an editor takes it, such as "a.kg:5" or "a.kg:5:17"."""
        if (line := self.source.line(offset)) in self.shared_lines:
            return f"{self.source.path}:{line}:{self.source.column(offset)}"
        return f"{self.source.path}:{line}"

    def procedure_at(self, offset: int) -> PackedProcedure:
        """Return the last procedure that starts at or before an offset, or else the first."""
        return self._in_order[self.index_at(offset)]

    def index_at(self, offset: int) -> int:
        return max(0, bisect_right(self._in_order, offset, key=_OFFSET) - 1)

    def error_at_start(self, message: str, hint: str | None = None) -> IRError:
        """Return an error about the whole file, placed at its first procedure."""
        return self.source.error(self._in_order[0].offset, message, hint)

    def addressed_procedures(self) -> list[PackedProcedure]:
        """Return the procedures whose address is taken. A call through a variable may reach any."""
        names = {
            name
            for procedure in self.procedures.values()
            for pos, name in procedure.procedure_mentions().items()
            if procedure.ops[pos] != Op.CALL
        }
        return [procedure for name, procedure in self.procedures.items() if name in names]

    def arguments_of(self, callee: object) -> int:
        """Return how many arguments a call passes. An unknown callee may be any procedure."""
        named = self.procedures.get(callee) if isinstance(callee, str) else None
        return self.most_params if named is None else named.params

    def read_variable(self, text: str) -> int:
        """Read a variable as people type it. Raises ValueError."""
        return read_variable(text, self.is_kanga)

    def parameters(self, procedure: PackedProcedure) -> Sequence[int]:
        """Return the variables in which a procedure receives its arguments."""
        if self.is_kanga:
            return [machine.argument_location(index) for index in range(procedure.params)]
        return range(procedure.params)
