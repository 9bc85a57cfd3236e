"""Writes a procedure in Kanga, once every temp has its location."""

from collections.abc import Iterator

from irlive.backend.courses.languages import (
    DESTROYED_BY_SYSTEM_CALL,
    OPERATOR_SCRATCH,
    SYSTEM_CALLS,
)
from irlive.backend.regalloc.assign import Assignment
from irlive.ir import machine
from irlive.ir.machine import ARGUMENT_REGISTERS, FIRST_SLOT, V0, V1, argument_location
from irlive.ir.packed import Frame, PackedProcedure
from irlive.ir.quads import NONE, NOOP, OPERATORS, Literal, Op, QuadFields
from irlive.liveness.analysis import Analysis


def emit_kanga(analysis: Analysis, assignment: Assignment) -> PackedProcedure:
    procedure = analysis.procedure
    frame = Frame(assignment.slots, max(map(len, procedure.args)))
    emitter = _Emitter(
        PackedProcedure(procedure.name, procedure.params, procedure.offset, frame), assignment
    )
    emitter.prologue(sorted(temp for temp in analysis.sets.block_in(0) if temp < procedure.params))
    labels = procedure.labels_by_position()
    for pos, statement in enumerate(procedure.fields()):
        emitter.offset = procedure.offsets[pos]
        for name in labels.get(pos, ()):
            emitter.kanga.add_label(name)
        emitter.statement(statement)
    return emitter.kanga


class _Emitter:
    def __init__(self, kanga: PackedProcedure, assignment: Assignment) -> None:
        self.kanga = kanga
        self.offset = kanga.offset
        self.locations, self.rematerialized, self.saved, _ = assignment

    def emit(
        self,
        op: int,
        dest: int = NONE,
        left: int = NONE,
        right: int = NONE,
        literal: Literal = None,
    ) -> None:
        self.kanga.append((op, dest, left, right, literal, ()), self.offset)

    def move(self, dest: int, source: int) -> None:
        """Copy between any two locations, whether registers or slots."""
        if dest == source:
            return
        if dest >= FIRST_SLOT and source >= FIRST_SLOT:
            self.move(V1, source)
            source = V1
        op = Op.ASTORE if dest >= FIRST_SLOT else Op.ALOAD if source >= FIRST_SLOT else Op.MOVE
        self.emit(op, dest, right=source)

    def move_together(self, sources: dict[int, int]) -> None:
        """Make several moves as if all at once. `sources` maps each destination to its source.

        Stores come first and loads last, since neither can be part of a cycle.
        """
        for dest, source in sources.items():
            if dest >= FIRST_SLOT:
                self.move(dest, source)
        between_registers = {
            dest: source for dest, source in sources.items() if max(dest, source) < FIRST_SLOT
        }
        for dest, source in sequence_moves(between_registers, V1):
            self.move(dest, source)
        for dest, source in sources.items():
            if dest < FIRST_SLOT <= source:
                self.move(dest, source)

    def read(self, temp: int, scratch: int) -> int:
        """Return the register that holds `temp`. That is `scratch` if the temp has to be loaded."""
        if temp == NONE:
            return NONE
        if temp in self.rematerialized:
            self.emit(Op.MOVE, scratch, literal=self.rematerialized[temp])
        elif self.locations[temp] < FIRST_SLOT:
            return self.locations[temp]
        else:
            self.move(scratch, self.locations[temp])
        return scratch

    def prologue(self, live_parameters: list[int]) -> None:
        for register, slot in self.saved.items():
            self.move(slot, register)
        sources = {self.locations[temp]: argument_location(temp) for temp in live_parameters}
        self.move_together(sources)

    def statement(self, statement: QuadFields) -> None:
        op, dest, left, right, literal, args = statement
        if dest in self.rematerialized:
            return
        if op == Op.CALL:
            self.call(dest, right, literal, args)
        elif op in (Op.RETURN, Op.END):
            self.epilogue(right, literal)
        elif op == Op.MOVE and right in self.locations:
            self.move(self.locations[dest], self.locations[right])
        else:
            first = self.read(left, V1)
            second = first if right == left else self.read(right, V0 if first == V1 else V1)
            location = self.locations.get(dest, NONE)
            result = V1 if location >= FIRST_SLOT else location
            self.emit(op, result, first, second, literal)
            self.move(location, result)

    def call(self, dest: int, callee: int, name: Literal, args: tuple[int, ...]) -> None:
        for index, temp in enumerate(args[len(ARGUMENT_REGISTERS) :], 1):
            self.emit(Op.PASSARG, right=self.read(temp, V1), literal=index)
        passed = dict(zip(ARGUMENT_REGISTERS, args, strict=False))
        sources = {
            to: self.locations[temp] for to, temp in passed.items() if temp in self.locations
        }
        target = self.locations.get(callee, NONE)
        overwritten = target in passed and sources.get(target) != target
        if overwritten:
            sources[V0] = target
        self.move_together(sources)
        for register, temp in passed.items():
            if temp in self.rematerialized:
                self.read(temp, register)
        self.emit(Op.CALL, right=V0 if overwritten else self.read(callee, V1), literal=name)
        if dest != NONE:
            self.move(self.locations[dest], V0)

    def epilogue(self, result: int, literal: Literal) -> None:
        if result != NONE:
            self.move(V0, self.read(result, V0))
        elif literal is not None:
            self.emit(Op.MOVE, V0, literal=literal)
        for register, slot in self.saved.items():
            self.move(register, slot)
        self.emit(Op.END)


def sequence_moves(sources: dict[int, int], scratch: int) -> Iterator[tuple[int, int]]:
    """Order a parallel move of registers, and yield its (destination, source) pairs."""
    pending = {dest: source for dest, source in sources.items() if dest != source}
    while pending:
        ready = [dest for dest in pending if dest not in pending.values()]
        for dest in ready:
            yield dest, pending.pop(dest)
        if not ready:  # only cycles are left
            dest = next(iter(pending))
            yield scratch, pending[dest]
            pending[dest] = scratch


def without_repeated_moves(kanga: PackedProcedure) -> PackedProcedure:
    """Drop each MOVE to a register that still has the value.

    Front ends load each constant anew, and a parameter often goes straight back to its register.
    """
    statements, labelled = list(kanga), set(kanga.labels.values())
    holds: dict[int, tuple[int, Literal]] = {}  # what a register equals: another, or a literal
    for pos, (op, dest, _, source, literal, _) in enumerate(statements):
        if pos in labelled or op == Op.CALL:
            holds = {}
        if op == Op.MOVE and holds.get(dest) == (source, literal):
            statements[pos] = NOOP
            continue
        if holds:
            lost = _overwritten(op, dest)
            holds = {
                register: (other, value)
                for register, (other, value) in holds.items()
                if register not in lost and other not in lost
            }
        if op == Op.MOVE and source in machine.ARGUMENT_REGISTERS:
            holds[source] = dest, None
        elif op == Op.MOVE and source == NONE and dest not in (machine.V0, machine.V1):
            holds[dest] = NONE, literal
    return kanga.with_statements(statements)


def _overwritten(op: int, dest: int) -> tuple[int, ...]:
    written = () if dest == NONE else (dest,)
    if op in SYSTEM_CALLS:
        return *written, *DESTROYED_BY_SYSTEM_CALL
    return (*written, OPERATOR_SCRATCH) if op in OPERATORS else written
