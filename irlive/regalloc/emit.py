"""Writing a procedure in Kanga, once every temp has its location."""

from irlive.analysis.procedure import Analysis
from irlive.ir import NONE, Fields, Frame, Literal, Op, Procedure
from irlive.machine import ARGUMENT_REGISTERS, FIRST_SLOT, V0, V1, argument_location
from irlive.regalloc.assign import Assignment
from irlive.regalloc.moves import sequence_moves


def emit_kanga(analysis: Analysis, assignment: Assignment) -> Procedure:
    procedure = analysis.procedure
    frame = Frame(assignment.slots, max(map(len, procedure.args)))
    emitter = _Emitter(
        Procedure(procedure.name, procedure.params, procedure.offset, frame), assignment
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
    def __init__(self, kanga: Procedure, assignment: Assignment) -> None:
        self.kanga = kanga
        self.offset = kanga.offset
        self.locations, self.remade, self.saved, _ = assignment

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
        """Between any two locations."""
        if dest == source:
            return
        if dest >= FIRST_SLOT and source >= FIRST_SLOT:
            self.move(V1, source)
            source = V1
        op = Op.ASTORE if dest >= FIRST_SLOT else Op.ALOAD if source >= FIRST_SLOT else Op.MOVE
        self.emit(op, dest, right=source)

    def move_together(self, sources: dict[int, int]) -> None:
        """Stores come first and loads last, since neither can be part of a cycle."""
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
        """The register that holds `temp`, which is `scratch` if it has to be loaded."""
        if temp == NONE:
            return NONE
        if temp in self.remade:
            self.emit(Op.MOVE, scratch, literal=self.remade[temp])
        elif self.locations[temp] < FIRST_SLOT:
            return self.locations[temp]
        else:
            self.move(scratch, self.locations[temp])
        return scratch

    def prologue(self, live_parameters: list[int]) -> None:
        for register, slot in self.saved.items():
            self.move(slot, register)
        self.move_together(
            {self.locations[temp]: argument_location(temp) for temp in live_parameters}
        )

    def statement(self, statement: Fields) -> None:
        op, dest, left, right, literal, args = statement
        if dest in self.remade:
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
            if temp in self.remade:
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
