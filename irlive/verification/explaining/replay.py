"""One path through the joint program, followed statement by statement.

On a single path every value has one history, so whatever is read off it is true of that path.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import Final, NamedTuple

from irlive import machine
from irlive.ir import COMMUTATIVE, NONE, Op
from irlive.verification.checking import instructions as joint
from irlive.verification.checking.checker import Proof
from irlive.verification.checking.instructions import Claim, Instruction, Operand, Role

Value = tuple[int, int]  # a number that stands for some expression, and a constant added to it
DESTROYED: Final[Value] = (0, 0)
_WAYSTATIONS = (*machine.ARGUMENT_REGISTERS, machine.V0, machine.V1)
_CANDIDATES = 50  # source statements among which a counterpart is looked for


class Definition(NamedTuple):
    """A write of the source."""

    number: int  # how many came before it
    pos: int  # NONE at the entry
    temp: int
    value: Value | None  # None if unset
    copied_from: "Definition | None"
    root: int  # the number of the one that made the value


class Write(NamedTuple):
    """A write of the target."""

    time: int  # how many came before it
    pos: int
    location: int
    value: Value
    copied_from: int  # a location, or NONE
    does: Definition | None  # the source's write that it seems to carry out
    carries: Definition | None  # that one, or else the one whose result it copies
    definitions: int  # how many the source had made
    events: int  # how many both had passed


class Read(NamedTuple):
    """An operand: the definition that the source reads, and the location that the target does."""

    value: Value | None
    definition: Definition | None = None
    location: int = NONE


class Mismatch(NamedTuple):
    instruction: Instruction
    source_pos: int
    wanted: Read
    found: Read
    time: int
    events: int


class Match(NamedTuple):
    source_pos: int
    pos: int
    time: int
    definitions: int


class _Computation(NamedTuple):
    instruction: Instruction
    reads: list[Read]
    value: Value | None
    definition: Definition | None


class Replay:
    def __init__(self, proof: Proof) -> None:
        self.definitions: list[Definition] = []
        self.writes: list[Write] = []
        self.matches: list[Match] = []
        self.literals: dict[Value, int | str] = {}
        self.writes_to: dict[int, list[Write]] = defaultdict(list)
        self._definitions_of: dict[int, list[Definition]] = defaultdict(list)
        self._proof = proof
        self._failing = {failure.instruction for failure in proof.failures}
        self._numbers: dict[Hashable, int] = {}
        self._results: dict[Instruction, _Computation] = {}
        self._events = 0
        self._slips: dict[Value | None, Mismatch] = {}  # behind a value that is taken to be right
        self._waiting: dict[Instruction, _Computation] = {}  # for the target to compute them
        self._undone: dict[Value | None, list[Definition]] = defaultdict(list)

    def follow(self, step: int) -> Iterator[Mismatch]:
        """After a mismatch it goes on as if the target had been right, to find the next."""
        instructions = self._proof.joint.steps[step].instructions
        for before, instruction in pairwise([joint.JUNK, *instructions]):
            if isinstance(before, Claim) and not isinstance(instruction, Claim):
                self._events += 1
            reads = list(map(self._read, instruction.reads))
            if isinstance(instruction, Claim):
                yield from self._claim(instruction, reads)
            elif instruction.op == joint.COPY:
                self._copy(instruction, reads[0])
            elif instruction.op == joint.OPAQUE:
                self._finish(instruction, reads, self._value(object()))
            elif instruction.op == joint.BRANCH:
                continue
            elif instruction.in_target:
                yield from self._target_computes(instruction, reads)
            else:
                self._finish(instruction, reads, self._result(instruction, reads))
                self._waiting[instruction] = self._results[instruction]

    def rewind(self, definitions: int, writes: int) -> None:
        while len(self.definitions) > definitions:
            self._definitions_of[self.definitions.pop().temp].pop()
        while len(self.writes) > writes:
            self.writes_to[self.writes.pop().location].pop()
        self._waiting.clear()
        self._undone.clear()

    def last_write(self, location: int, time: int) -> Write | None:
        writes = self.writes_to[location]
        index = bisect_left(writes, time, key=lambda write: write.time)
        return writes[index - 1] if index else None

    def held(self, location: int, time: int) -> Value:
        write = self.last_write(location, time)
        return write.value if write else self._value(("entry", location))

    def definition_of(self, temp: int, before: int) -> Definition | None:
        definitions = self._definitions_of[temp]
        index = bisect_left(definitions, before, key=lambda each: each.number)
        return definitions[index - 1] if index else None

    def _value(self, expression: Hashable) -> Value:
        return self._numbers.setdefault(expression, len(self._numbers) + 1), 0

    def _literal(self, literal: int | str) -> Value:
        self.literals[value := self._value(("literal", literal))] = literal
        return value

    def _read(self, operand: Operand) -> Read:
        if isinstance(operand, int):
            number = joint.own_number(operand)
            if joint.is_targets(operand):
                return Read(self.held(number, len(self.writes)), location=number)
            definition = self.definition_of(number, len(self.definitions))
            return Read(definition.value, definition) if definition else Read(None)
        if operand.op == joint.LITERAL:
            return Read(self._literal(operand.literal))
        if operand in self._results:
            return Read(self._results[operand].value)
        return Read(None if operand is joint.UNSET else DESTROYED)

    def _result(self, instruction: Instruction, reads: list[Read]) -> Value | None:
        values = [read.value for read in reads if read.value]
        if len(values) < len(reads):
            return None
        if (number := self._proof.constants.number(instruction)) is not None:
            return self._literal(number)
        if added := self._proof.equality.added(instruction):
            first = self._proof.ssa.operands[instruction][0]
            return self.plus(values[0] if added[0] is first else values[1], added[1])
        if instruction.op == Op.HLOAD:
            values[0] = self.plus(values[0], int(instruction.literal))
        ordered = sorted(values) if instruction.op in COMMUTATIVE else values
        return self._value((instruction.op, *ordered))

    def plus(self, value: Value, number: int) -> Value:
        return value[0], machine.wrap(value[1] + number)

    def _finish(self, instruction: Instruction, reads: list[Read], value: Value | None) -> None:
        definition = None
        if instruction.dest is not None and instruction.in_target:
            self._write(instruction, value or DESTROYED, NONE, None)
        elif instruction.dest is not None:
            definition = self._define(instruction, value, None)
        self._results[instruction] = _Computation(instruction, reads, value, definition)

    def _define(
        self, instruction: Instruction, value: Value | None, copied_from: Definition | None
    ) -> Definition:
        temp = joint.own_number(instruction.dest or 0)
        number = len(self.definitions)
        root = copied_from.root if copied_from else number
        definition = Definition(number, instruction.pos, temp, value, copied_from, root)
        self.definitions.append(definition)
        self._definitions_of[temp].append(definition)
        self._undone[value].append(definition)
        return definition

    def _write(
        self, instruction: Instruction, value: Value, copied_from: int, does: Definition | None
    ) -> None:
        location, time = joint.own_number(instruction.dest or 0), len(self.writes)
        copied = self.last_write(copied_from, time)
        counts = does or (copied and copied.carries), len(self.definitions), self._events
        self.writes.append(
            Write(time, instruction.pos, location, value, copied_from, does, *counts)
        )
        self.writes_to[location].append(self.writes[-1])
        if does in self._undone[value]:
            self._undone[value].remove(does)
        if does and does.pos != NONE:
            self._match(does.pos, instruction.pos, time)

    def _match(self, source_pos: int, pos: int, time: int) -> None:
        self.matches.append(Match(source_pos, pos, time, len(self.definitions)))

    def _copy(self, instruction: Instruction, read: Read) -> None:
        if not instruction.in_target:
            self._define(instruction, read.value, read.definition)
            return
        value, before = read.value or DESTROYED, self.last_write(read.location, len(self.writes))
        is_on_its_way = self._proof.target.unit.is_kanga and read.location in _WAYSTATIONS
        if before and before.does and is_on_its_way and before.time == self._last_move(before):
            does: Definition | None = before.does
        else:
            root = before.carries.root if before and before.carries else None
            undone = self._undone[value][:_CANDIDATES]
            does = next((each for each in undone if root in (None, each.root)), None)
        self._write(instruction, value, read.location, does)

    def _last_move(self, write: Write) -> int:
        """The time of the latest write that carries out the same definition, among the last few."""
        recent = self.writes[max(write.time, len(self.writes) - _CANDIDATES) :]
        return max((each.time for each in recent if each.does is write.does), default=NONE)

    def _claim(self, claim: Claim, reads: list[Read]) -> Iterator[Mismatch]:
        if claim.role not in (Role.FALLS, Role.JUMPS, Role.UNREACHABLE):
            self._match(claim.source_pos, claim.pos, len(self.writes))
            wanted, found = reads
            expected = wanted.value and self.plus(wanted.value, int(claim.literal))
            if claim in self._failing and expected not in (None, found.value):
                yield Mismatch(
                    claim, claim.source_pos, wanted, found, len(self.writes), self._events
                )
            elif claim in self._failing and found.value in self._slips:
                yield self._slips[found.value]
            self._waiting.clear()
            self._undone.clear()

    def _target_computes(self, theirs: Instruction, reads: list[Read]) -> Iterator[Mismatch]:
        value = self._result(theirs, reads) or DESTROYED
        counterpart = self._proof.counterparts.get(theirs)
        ours = self._results.get(counterpart) if counterpart else None
        if not ours:
            ours, differences = self._likeliest(theirs, reads)
            if theirs in self._failing:
                yield from (self._slips[each.value] for each in reads if each.value in self._slips)
            if theirs in self._failing and not ours:
                yield Mismatch(theirs, NONE, Read(None), reads[0], len(self.writes), self._events)
            elif theirs in self._failing:
                yield from differences
            elif ours and ours.value != value:
                ours = self._suspected(ours, differences, reads, value)
        if ours:
            self._waiting.pop(ours.instruction, None)
            self._match(ours.instruction.pos, theirs.pos, len(self.writes))
        if theirs.dest is not None:
            self._write(theirs, (ours and ours.value) or value, NONE, ours and ours.definition)

    def _suspected(
        self, ours: _Computation, differences: list[Mismatch], reads: list[Read], value: Value
    ) -> _Computation | None:
        """Any constant may be computed, so a slip in one counts only once its result is needed."""
        inherited = [self._slips[read.value] for read in reads if read.value in self._slips]
        if self._undone[value] or not (slips := inherited + differences) or not ours.value:
            return None
        self._slips[ours.value] = slips[0]
        return ours

    def _likeliest(
        self, theirs: Instruction, reads: list[Read]
    ) -> tuple[_Computation | None, list[Mismatch]]:
        candidates = []
        for ours, _ in zip(self._waiting.values(), range(_CANDIDATES), strict=False):
            is_implied = ours.instruction.dest is None
            if ours.instruction.op == theirs.op and (not is_implied or theirs.dest is None):
                orders = [reads, reads[::-1]] if theirs.op in COMMUTATIVE else [reads]
                candidates += [(ours, self._differences(ours, theirs, each)) for each in orders]
        return min(candidates, key=lambda each: len(each[1]), default=(None, []))

    def _differences(
        self, ours: _Computation, theirs: Instruction, reads: list[Read]
    ) -> list[Mismatch]:
        pairs = list(zip(ours.reads, reads, strict=True))
        if theirs.op == Op.HLOAD:
            offsets = ours.instruction.literal, theirs.literal
            pairs[1] = Read(self._literal(offsets[0])), Read(self._literal(offsets[1]))
        return [
            Mismatch(theirs, ours.instruction.pos, wanted, found, len(self.writes), self._events)
            for wanted, found in pairs
            if wanted.value not in (None, found.value)
        ]
