"""Follows one path through the product program, and records every write of both sides.

On a single path each value has just one history, so whatever is read off the record is true of that
path. Values are symbolic: two are equal if they come from the same expression. Only which
statement of the source a statement of the target carries out is a guess.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import islice, pairwise
from operator import itemgetter
from typing import Final, NamedTuple

from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.instructions import (
    BRANCH,
    COPY,
    JUNK,
    LITERAL,
    OPAQUE,
    UNSET,
    Instruction,
    Obligation,
    Operand,
    Role,
    is_in_target,
    own_number,
)
from irlive.ir import machine
from irlive.ir.quads import COMMUTATIVE, NONE, Op

SymbolicValue = tuple[int, int]  # a number that stands for an expression, and a constant to add
DESTROYED: Final[SymbolicValue] = (0, 0)
_TRANSIT_REGISTERS = (*machine.ARGUMENT_REGISTERS, machine.V0, machine.V1)
# A search among more would make a long block quadratic, and a counterpart is nearly always near.
_CANDIDATES = 50  # source statements among which a counterpart is looked for


class Definition(NamedTuple):
    """A write of a temp by the source."""

    number: int  # how many came before it
    pos: int  # NONE at the entry
    temp: int  # or a made-up one that keeps a register's value: see `is_entry_value`
    value: SymbolicValue | None  # None if unset
    copied_from: "Definition | None"
    root: int  # the number of the one that made the value


class Write(NamedTuple):
    """A write of a location by the target."""

    time: int  # how many came before it
    pos: int
    location: int
    value: SymbolicValue
    copied_from: int  # a location, or NONE
    implements: Definition | None  # the source's write that it seems to carry out
    carries: Definition | None  # that, or else the one whose result it copies
    definitions: int  # how many the source had made
    events: int  # how many both had passed


class Read(NamedTuple):
    """An operand's value, with its definition in the source or its location in the target."""

    value: SymbolicValue | None
    definition: Definition | None = None
    location: int = NONE


class Mismatch(NamedTuple):
    """An operand for which the target found another value than the source wanted."""

    instruction: Instruction
    source_pos: int
    wanted: Read
    found: Read
    time: int
    events: int


class StatementMatch(NamedTuple):
    """A statement of the target that seems to carry out one of the source."""

    source_pos: int
    pos: int
    time: int
    definitions: int
    source_time: int  # how many definitions the source had made once it had run its statement


class _Computation(NamedTuple):
    instruction: Instruction
    reads: list[Read]
    value: SymbolicValue | None
    definition: Definition | None


def is_transit(proof: Proof, location: int) -> bool:
    """Tell whether values usually only pass through a location: the a and v registers."""
    return proof.target.unit.is_kanga and location in _TRANSIT_REGISTERS


class Replay:
    def __init__(self, proof: Proof) -> None:
        self.definitions: list[Definition] = []
        self.writes: list[Write] = []
        self.matches: list[StatementMatch] = []
        self.literals: dict[SymbolicValue, int | str] = {}
        self.writes_to: dict[int, list[Write]] = defaultdict(list)
        self._definitions_of: dict[int, list[Definition]] = defaultdict(list)
        self._proof = proof
        self._failing = {failure.instruction for failure in proof.failures}
        self._numbers: dict[Hashable, int] = {}
        self._results: dict[Instruction, _Computation] = {}
        self._events = 0
        self.slips: dict[SymbolicValue | None, Mismatch] = {}  # by the value that each went into
        self._waiting: dict[Instruction, _Computation] = {}  # for the target to compute them
        self._unimplemented: dict[SymbolicValue | None, list[Definition]] = defaultdict(list)

    def follow(self, block: int) -> Iterator[Mismatch]:
        """Replay one block. After a mismatch, go on as if the target had been right."""
        instructions = self._proof.product.blocks[block].instructions
        for before, instruction in pairwise([JUNK, *instructions]):
            if isinstance(before, Obligation) and not isinstance(instruction, Obligation):
                self._events += 1
            reads = list(map(self._read, instruction.reads))
            if isinstance(instruction, Obligation):
                yield from self._obligation(instruction, reads)
            elif instruction.op == COPY:
                self._copy(instruction, reads[0])
            elif instruction.op == OPAQUE:
                self._finish(instruction, reads, self._value(object()))
            elif instruction.op == BRANCH:
                continue
            elif instruction.in_target:
                yield from self._target_computes(instruction, reads)
            else:
                self._finish(instruction, reads, self._result(instruction, reads))
                self._waiting[instruction] = self._results[instruction]

    def rewind(self, definitions: int, writes: int) -> None:
        """Forget all but this many definitions and writes, to follow another path from there."""
        while len(self.definitions) > definitions:
            self._definitions_of[self.definitions.pop().temp].pop()
        while len(self.writes) > writes:
            self.writes_to[self.writes.pop().location].pop()
        self._waiting.clear()
        self._unimplemented.clear()

    def last_write(self, location: int, time: int) -> Write | None:
        writes = self.writes_to[location]
        index = bisect_left(writes, time, key=lambda write: write.time)
        return writes[index - 1] if index else None

    def held(self, location: int, time: int) -> SymbolicValue:
        write = self.last_write(location, time)
        return write.value if write else self._value(("entry", location))

    def definition_of(self, temp: int, before: int) -> Definition | None:
        definitions = self._definitions_of[temp]
        index = bisect_left(definitions, before, key=lambda each: each.number)
        return definitions[index - 1] if index else None

    def _value(self, expression: Hashable) -> SymbolicValue:
        return self._numbers.setdefault(expression, len(self._numbers) + 1), 0

    def _literal(self, literal: int | str) -> SymbolicValue:
        self.literals[value := self._value(("literal", literal))] = literal
        return value

    def _read(self, operand: Operand) -> Read:
        if isinstance(operand, int):
            number = own_number(operand)
            if is_in_target(operand):
                return Read(self.held(number, len(self.writes)), location=number)
            definition = self.definition_of(number, len(self.definitions))
            return Read(definition.value, definition) if definition else Read(None)
        if operand.op == LITERAL:
            return Read(self._literal(operand.literal))
        if operand in self._results:
            return Read(self._results[operand].value)
        return Read(None if operand is UNSET else DESTROYED)

    def _result(self, instruction: Instruction, reads: list[Read]) -> SymbolicValue | None:
        values = [read.value for read in reads if read.value]
        if len(values) < len(reads):
            return None
        if (number := self._proof.constants.number(instruction)) is not None:
            return self._literal(number)
        if added := self._proof.equality.added(instruction):
            first = self._proof.ssa.operands[instruction][0]
            return self.plus(values[0] if added.base is first else values[1], added.constant)
        if instruction.op == Op.HLOAD:
            values[0] = self.plus(values[0], int(instruction.literal))
        ordered = sorted(values) if instruction.op in COMMUTATIVE else values
        return self._value((instruction.op, *ordered))

    def plus(self, value: SymbolicValue, number: int) -> SymbolicValue:
        return value[0], machine.wrap(value[1] + number)

    def _finish(
        self, instruction: Instruction, reads: list[Read], value: SymbolicValue | None
    ) -> None:
        definition = None
        if instruction.dest is not None and instruction.in_target:
            self._write(instruction, value or DESTROYED, NONE, None)
        elif instruction.dest is not None:
            definition = self._define(instruction, value, None)
        self._results[instruction] = _Computation(instruction, reads, value, definition)

    def _define(
        self, instruction: Instruction, value: SymbolicValue | None, copied_from: Definition | None
    ) -> Definition:
        temp = own_number(instruction.dest or 0)
        number = len(self.definitions)
        root = copied_from.root if copied_from else number
        definition = Definition(number, instruction.pos, temp, value, copied_from, root)
        self.definitions.append(definition)
        self._definitions_of[temp].append(definition)
        self._unimplemented[value].append(definition)
        return definition

    def _write(
        self,
        instruction: Instruction,
        value: SymbolicValue,
        copied_from: int,
        implements: Definition | None,
    ) -> None:
        location, time = own_number(instruction.dest or 0), len(self.writes)
        copied = self.last_write(copied_from, time)
        counts = implements or (copied and copied.carries), len(self.definitions), self._events
        write = Write(time, instruction.pos, location, value, copied_from, implements, *counts)
        self.writes.append(write)
        self.writes_to[location].append(self.writes[-1])
        if implements in self._unimplemented[value]:
            self._unimplemented[value].remove(implements)
        if implements and implements.pos != NONE:
            self._match(implements.pos, instruction.pos, time, implements)

    def _mismatch(self, at: Instruction, source_pos: int, wanted: Read, found: Read) -> Mismatch:
        return Mismatch(at, source_pos, wanted, found, len(self.writes), self._events)

    def _match(self, source_pos: int, pos: int, time: int, made: Definition | None = None) -> None:
        definitions = len(self.definitions)
        source_time = made.number + 1 if made else definitions
        self.matches.append(StatementMatch(source_pos, pos, time, definitions, source_time))

    def _copy(self, instruction: Instruction, read: Read) -> None:
        """Guess which of the source's writes a copy of the target carries out.

        An allocator often computes a value in a scratch register and then moves it home. Both
        writes then carry out one definition. Any other copy is paired with a definition of the
        same value that nothing has carried out yet.
        """
        if not instruction.in_target:
            self._define(instruction, read.value, read.definition)
            return
        value, before = read.value or DESTROYED, self.last_write(read.location, len(self.writes))
        is_just_made = before and before is self.writes[-1]
        if before and before.implements and is_just_made and is_transit(self._proof, read.location):
            implements: Definition | None = before.implements
        else:
            root = before.carries.root if before and before.carries else None
            unimplemented = self._unimplemented[value][:_CANDIDATES]
            implements = next((each for each in unimplemented if root in (None, each.root)), None)
        self._write(instruction, value, read.location, implements)

    def _obligation(self, obligation: Obligation, reads: list[Read]) -> Iterator[Mismatch]:
        if obligation.role not in (Role.FALLS, Role.JUMPS, Role.UNREACHABLE):
            self._match(obligation.source_pos, obligation.pos, len(self.writes))
            wanted, found = reads
            expected = wanted.value and self.plus(wanted.value, int(obligation.literal))
            if obligation in self._failing and expected not in (None, found.value):
                yield self._mismatch(obligation, obligation.source_pos, wanted, found)
            elif obligation in self._failing and found.value in self.slips:
                yield self.slips[found.value]
            self._waiting.clear()
            self._unimplemented.clear()

    def _target_computes(self, translated: Instruction, reads: list[Read]) -> Iterator[Mismatch]:
        value = self._result(translated, reads) or DESTROYED
        counterpart = self._proof.counterparts.get(translated)
        original = self._results.get(counterpart) if counterpart else None
        if not original:
            original, differences = self._likeliest(translated, reads)
            if translated in self._failing:
                yield from (self.slips[each.value] for each in reads if each.value in self.slips)
            if translated in self._failing and not (
                original or self._is_recomputed(translated, value)
            ):
                yield self._mismatch(translated, NONE, Read(None), reads[0])
            elif translated in self._failing:
                yield from differences
            elif original and original.value != value:
                original = self._suspected(original, differences, reads, value)
        if original:
            self._waiting.pop(original.instruction, None)
            self._match(
                original.instruction.pos, translated.pos, len(self.writes), original.definition
            )
        if translated.dest is not None:
            if original and original.value:  # go on as if the target had been right
                value = original.value
            self._write(translated, value, NONE, original and original.definition)

    def _is_recomputed(self, translated: Instruction, value: SymbolicValue) -> bool:
        """Tell whether the source made this value earlier, and the target only makes it again."""
        made = (each.pos for each in self.definitions if each.value == value)
        return any(self._proof.source.code[pos].op == translated.op for pos in made)

    def _suspected(
        self,
        original: _Computation,
        differences: list[Mismatch],
        reads: list[Read],
        value: SymbolicValue,
    ) -> _Computation | None:
        """Note a computation that may have a slip in it.

        The target may compute any constant, so such a slip counts only once its result is needed.
        """
        inherited = [self.slips[read.value] for read in reads if read.value in self.slips]
        slips = inherited + differences
        if not slips:
            return original
        awaited = (self._proof.source.code[each.pos].op for each in self._unimplemented[value])
        builds_a_constant = original.instruction.op in (Op.PLUS, Op.MINUS) and Op.MOVE in awaited
        if not original.value or builds_a_constant:
            return None
        self.slips[original.value] = slips[0]
        return original

    def _likeliest(
        self, translated: Instruction, reads: list[Read]
    ) -> tuple[_Computation | None, list[Mismatch]]:
        """Find the source's pending computation that differs least from this one of the target.

        A slip changes one operand and leaves the rest. Values may be equal by chance, so an operand
        that came from another definition differs too. The search ends at the first equal values.
        """
        candidates = []
        for original in islice(self._waiting.values(), _CANDIDATES):
            may_match = original.instruction.dest is not None or translated.dest is None
            if may_match and original.instruction.op == translated.op:
                for order in [reads, reads[::-1]] if translated.op in COMMUTATIVE else [reads]:
                    differences = self._differences(original, translated, order)
                    strangers = sum(map(self._is_a_stranger, original.reads, order))
                    candidates.append((len(differences) + strangers, original, differences))
                if not all(differences for _, _, differences in candidates[-2:]):
                    break
        _, likeliest, differences = min(candidates, key=itemgetter(0), default=(0, None, []))
        return likeliest, differences

    def _is_a_stranger(self, wanted: Read, found: Read) -> bool:
        write = self.last_write(found.location, len(self.writes))
        if wanted.value != found.value or not (wanted.definition and write and write.carries):
            return False
        return write.carries.root != wanted.definition.root

    def _differences(
        self, original: _Computation, translated: Instruction, reads: list[Read]
    ) -> list[Mismatch]:
        pairs = list(zip(original.reads, reads, strict=True))
        if translated.op == Op.HLOAD:
            offsets = int(original.instruction.literal), int(translated.literal)
            wanted, found = (read.value for read in pairs[0])
            if wanted and found and self.plus(wanted, offsets[0]) == self.plus(found, offsets[1]):
                return []  # the target has folded a sum into the offset
            pairs[1] = Read(self._literal(offsets[0])), Read(self._literal(offsets[1]))
        return [
            self._mismatch(translated, original.instruction.pos, wanted, found)
            for wanted, found in pairs
            if wanted.value not in (None, found.value)
        ]
