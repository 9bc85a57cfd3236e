"""The two procedures as one program, which runs them side by side.

The source goes on to its next event, and then the target to its own. The events must be of one
kind, and each pair of their operands becomes a claim. What an event gives (a block, a call's
result, the changed heap) is one opaque value, which both sides receive.
"""

from irlive.ir import EXITS, NONE, Op
from irlive.verification.checking.budget import Budget
from irlive.verification.checking.guesses import Guesses, Unpaired
from irlive.verification.checking.instructions import (
    BRANCH,
    COPY,
    MEMORY,
    NOT_PASSED,
    OPAQUE,
    Claim,
    Instruction,
    Operand,
    Role,
    Step,
    callers,
)
from irlive.verification.checking.sides import Side

Place = tuple[int, int]  # a position in the source, and one in the target


class Joint:
    def __init__(self, source: Side, target: Side, guesses: Guesses, budget: Budget) -> None:
        self.source, self.target, self.guesses = source, target, guesses
        self.steps = [Step([*self._entry()], [1], [])]
        self.places: list[Place] = [(NONE, NONE), (0, 0)]  # where each step starts
        self.source_only: dict[int, int] = {}  # steps in which the target waits, and their ends
        self._budget = budget
        self._meetings = frozenset(guesses.meetings)
        self._waiting: set[Place] = set()  # where the source has gone ahead of the target
        numbers = {(0, 0): 1}
        while len(self.steps) < len(self.places):
            self._step = Step([], [], [])
            for place in self._fill(*self.places[len(self.steps)]):
                if place not in numbers:
                    numbers[place] = len(self.places)
                    self.places.append(place)
                self._step.successors.append(numbers[place])
            budget.spend(len(self._step.instructions))
            self.steps.append(self._step)

    def _entry(self) -> list[Instruction]:
        source, target = self.source, self.target
        given = {temp: target.parameter(temp) for temp in range(source.procedure.params)}
        given |= {callers(each): target.variable(each) for each in target.preserves()}
        copies = [source.assign(COPY, temp, (place,), NONE) for temp, place in given.items()]
        return [Instruction(OPAQUE, MEMORY), *target.at_entry(), *copies]

    def _fill(self, here: int, there: int) -> list[Place]:
        """Write the step that starts at these positions, and return where it may go on."""
        source, target, guesses = self.source, self.target, self.guesses
        start, may_meet, paired = (here, there), False, set[int]()
        while True:
            is_waiting = (here, there) in self._waiting
            ours = source.path(here, guesses.source, self._meetings if is_waiting else frozenset())
            theirs = target.path(there, guesses.target)
            self._budget.spend(len(ours) + len(theirs))
            self._pass_through(source, ours, guesses.source)
            op = source.code[here := ours[-1]][0]
            if is_waiting and len(ours) > 1 and here in self._meetings:
                return self._source_alone(here, [here], there)
            if op == Op.CJUMP and ours.count(here) == 1 and guesses.drops(here, theirs[-1]):
                return self._source_alone(here, [here + 1, source.jumps[here]], there)
            self._prepare(here)
            self._pass_through(target, theirs, guesses.target)
            there = theirs[-1]
            spinning = [path.count(path[-1]) > 1 for path in (ours, theirs)]
            if all(spinning):
                self._step.events.append((here, there))
                return [(here, there)]
            other = target.code[there][0]
            if any(spinning) or not (op == other or (op in EXITS and other in EXITS)):
                self._claim(Role.UNREACHABLE, (), (here, there))
                return []
            # Paths may meet at an event behind a label, so it starts a step. One that has sums
            # around it stays with them, unless it is in a loop of nothing else.
            if paired or (here, there) != start:
                may_meet |= not source.labelled.isdisjoint(ours)
                may_meet |= not target.labelled.isdisjoint(theirs)
            if may_meet and (here in paired or not self._has_sums(op, (here, there))):
                return [(here, there)]
            if (onward := self._event(op, (here, there))) is not None:
                return onward
            if may_meet and not (op == Op.HALLOCATE and guesses.padded):
                return [(here + 1, there + 1)]
            paired.add(here)
            here, there = here + 1, there + 1

    def _has_sums(self, op: int, place: Place) -> bool:
        if op == Op.HSTORE:
            return self.source.offset(place[0]) != self.target.offset(place[1])
        return op == Op.HALLOCATE

    def _source_alone(self, end: int, onward: list[int], there: int) -> list[Place]:
        self.source_only[len(self.steps)] = end
        places = [(here, there) for here in onward]
        self._waiting.update(places)
        return places

    def _pass_through(self, side: Side, path: list[int], unpaired: Unpaired) -> None:
        for pos in path[:-1]:
            if side is self.source and side.code[pos][0] == Op.HLOAD:
                self._prepare(pos)
            self._step.instructions.extend(side.instructions(pos, unpaired))

    def _prepare(self, pos: int) -> None:
        """What a statement of the source implies, and the target may therefore compute."""
        source, implied = self.source, self._step.instructions
        op = source.code[pos][0]
        if op in (Op.HLOAD, Op.HSTORE) and (offset := source.offset(pos)):
            reads = source.left(pos), source.literal(offset)
            implied.append(Instruction(Op.PLUS, None, reads, pos))
        elif op == Op.HALLOCATE:
            size = source.simple(pos)
            if surplus := self.guesses.surplus:
                size = Instruction(Op.PLUS, None, (size, source.literal(surplus)), pos)
                implied.append(size)
            implied.append(Instruction(op, None, (size,), pos))

    def _event(self, op: int, place: Place) -> list[Place] | None:
        """Returns where the two go on, or None if simply to their next statements."""
        source, target, (here, there) = self.source, self.target, place
        emit = self._step.instructions.append
        self._step.events.append(place)
        if op == Op.CJUMP:
            self._claim(Role.USED, (source.left(here), target.left(there)), place)
            emit(Instruction(BRANCH, None, (source.left(here),), here))
            return [(here + 1, there + 1), (source.jumps[here], target.jumps[there])]
        if op == Op.RETURN:
            self._claim(Role.CARRIED, (source.result(here), target.result(there)), place)
            for register in target.preserves():
                reads = source.variable(callers(register)), target.variable(register)
                self._claim(Role.PRESERVED, reads, place)
        if op in (*EXITS, Op.ERROR):
            return []
        values = source.simple(here), target.simple(there)
        if op == Op.PRINT:
            self._claim(Role.USED, values, place)
        elif op == Op.HSTORE:
            shift = source.offset(here) - target.offset(there)
            self._claim(Role.USED, (source.left(here), target.left(there)), place, shift)
            self._claim(Role.CARRIED, values, place)
            emit(Instruction(OPAQUE, MEMORY))
        elif op == Op.HALLOCATE:
            self._claim(Role.SIZE, values, place, self.guesses.surplus)
            self._allocate(here, there)
        else:
            self._claim(Role.USED, values, place)
            self._call(here, there)
        return None

    def _allocate(self, here: int, there: int) -> None:
        source, target, block = self.source, self.target, Instruction(OPAQUE)
        ours = source.assign(COPY, source.code[here][1], (block,), here)
        if self.guesses.padded:
            ours.op, ours.reads = Op.PLUS, (block, source.literal(self.guesses.surplus))
        theirs = target.assign(COPY, target.code[there][1], (block,), there)
        self._step.instructions.extend([block, ours, theirs])

    def _call(self, here: int, there: int) -> None:
        source, target, place = self.source, self.target, (here, there)
        *_, name, args = source.code[here]
        callee = source.unit.procedures.get(str(name or ""))
        read = min(len(args), callee.params if callee else source.translation.most_params)
        for index in range(read):
            reads = source.argument(here, index), target.argument(there, index)
            self._claim(Role.CARRIED, reads, place)
        for variable in target.not_to_be_passed(there, read):
            self._claim(Role.NOT_PASSED, (NOT_PASSED, variable), place)
        result = Instruction(OPAQUE)
        effects = [*source.after_call(here, result), *target.after_call(there, result)]
        self._step.instructions.extend([result, Instruction(OPAQUE, MEMORY), *effects])

    def _claim(self, role: Role, reads: tuple[Operand, ...], place: Place, shift: int = 0) -> None:
        self._step.instructions.append(Claim(role, reads, *place, shift))
