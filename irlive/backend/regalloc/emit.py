"""Writes a procedure in Kanga, once every temp has its location."""

from collections.abc import Iterator

from irlive.backend.regalloc.assign import Assignment
from irlive.ir.machine import ARGUMENT_REGISTERS, FIRST_SLOT, V0, V1, argument_location
from irlive.ir.packed import Frame, PackedProcedure
from irlive.ir.quads import NONE, Literal, Op, QuadFields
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
        self.locations, self.saved, _ = assignment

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
        if self.locations[temp] < FIRST_SLOT:
            return self.locations[temp]
        self.move(scratch, self.locations[temp])
        return scratch

    def prologue(self, live_parameters: list[int]) -> None:
        for register, slot in self.saved.items():
            self.move(slot, register)
        sources = {self.locations[temp]: argument_location(temp) for temp in live_parameters}
        self.move_together(sources)

    def statement(self, statement: QuadFields) -> None:
        op, dest, left, right, literal, args = statement
        if op == Op.CALL:
            self.call(dest, right, literal, args)
        elif op in (Op.RETURN, Op.END):
            self.epilogue(right, literal)
        elif op == Op.MOVE and right != NONE:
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
        sources = dict(zip(ARGUMENT_REGISTERS, map(self.locations.__getitem__, args), strict=False))
        target = self.locations.get(callee, NONE)
        overwritten = sources.get(target, target) != target
        if overwritten:
            sources[V0] = target
        self.move_together(sources)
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
