"""Builds the product program, which runs the source and the target side by side.

The source runs to its next event, and then the target runs to its own. The two events must be of
one kind, and each pair of their operands becomes an obligation.
"""

from irlive.checkers.verify.proof.inputs import Alignment, Budget
from irlive.checkers.verify.proof.instructions import (
    BRANCH,
    COPY,
    MEMORY,
    NOT_PASSED,
    OPAQUE,
    Instruction,
    Obligation,
    Operand,
    PositionPair,
    ProductBlock,
    Role,
    entry_value,
)
from irlive.checkers.verify.proof.sides import Side
from irlive.ir.quads import EXITS, NONE, Op


class ProductProgram:
    """The product's `blocks`, and the pair of positions at which each `starts`."""

    def __init__(self, source: Side, target: Side, alignment: Alignment, budget: Budget) -> None:
        self.source, self.target, self.alignment = source, target, alignment
        self.blocks = [ProductBlock(self._entry(), [1], [])]
        self.starts = [PositionPair(NONE, NONE), PositionPair(0, 0)]
        # The blocks in which only the source runs, each with the source position where it ends.
        self.source_only: dict[int, int] = {}
        self._budget = budget
        self._joins = frozenset(alignment.joins)
        self._target_waits: set[PositionPair] = set()  # where the source has run ahead
        numbers = {self.starts[1]: 1}
        while len(self.blocks) < len(self.starts):
            self._block, self._is_past_a_label = ProductBlock([], [], []), False
            self._paired: set[int] = set()  # the source's events in this block
            for successor in self._fill(self.starts[len(self.blocks)]):
                if successor not in numbers:
                    numbers[successor] = len(self.starts)
                    self.starts.append(successor)
                self._block.successors.append(numbers[successor])
            budget.spend(len(self._block.instructions))
            self.blocks.append(self._block)

    def _entry(self) -> list[Instruction]:
        """The source's parameters start as copies of the locations where the target gets them."""
        source, target = self.source, self.target
        given = {temp: target.parameter(temp) for temp in range(source.procedure.params)}
        given |= {entry_value(each): target.variable(each) for each in target.preserves()}
        copies = [source.assign(COPY, temp, (place,), NONE) for temp, place in given.items()]
        return [Instruction(OPAQUE, MEMORY), *target.at_entry(), *copies]

    def _fill(self, start: PositionPair) -> list[PositionPair]:
        """Write the block that begins at `start`, an event at a time. Return its successors.

        Wherever a block ends, the next one goes on from the same two positions. So the choice of
        where to end it cannot make a proof unsound.
        """
        at = start
        while True:
            source_path, target_path = self._paths_to_events(at)
            if (ending := self._run_to_events(at, source_path, target_path)) is not None:
                return ending
            at = PositionPair(source_path[-1], target_path[-1])
            if self._event_starts_a_block(at, source_path, target_path):
                return [at]
            if (ending := self._pair_events(at)) is not None:
                return ending
            self._paired.add(at.source)
            padding_follows = self.alignment.padded and self._op(at) == Op.HALLOCATE
            at = PositionPair(at.source + 1, at.target + 1)
            if self._is_past_a_label and not padding_follows:
                return [at]

    def _run_to_events(
        self, at: PositionPair, source_path: list[int], target_path: list[int]
    ) -> list[PositionPair] | None:
        """Run each side up to its event. If that ends the block, return its successors."""
        if way := self._way_to_join(source_path, target_path, is_first=not self._block.events):
            self._run_source(way)
            return [PositionPair(way[-1], at.target)]
        self._run_source(source_path)
        if successors := self._source_runs_ahead(at, source_path, target_path):
            return successors
        self._add_implied(source_path[-1])
        self._run_target(target_path)
        events = PositionPair(source_path[-1], target_path[-1])
        return self._without_common_event(events, source_path, target_path)

    def _event_starts_a_block(
        self, at: PositionPair, source_path: list[int], target_path: list[int]
    ) -> bool:
        """Other paths may join this one past a label, so the next event starts a new block.

        An event that relies on nearby sums stays with them, unless that would never end.
        """
        if self._block.events or at != self.starts[len(self.blocks)]:
            self._is_past_a_label |= not self.source.labelled.isdisjoint(source_path)
            self._is_past_a_label |= not self.target.labelled.isdisjoint(target_path)
        if not self._is_past_a_label:
            return False
        has_come_round = at.source in self._paired
        return has_come_round or not self._relies_on_sums(at)

    def _op(self, at: PositionPair) -> int:
        return self.source.code[at.source].op

    def _paths_to_events(self, at: PositionPair) -> tuple[list[int], list[int]]:
        stops = self._joins if at in self._target_waits else frozenset()
        target_path = self.target.path(at.target, self.alignment.target)
        if _is_endless(target_path):  # no event will come, so the two go round together
            stops = frozenset()
        source_path = self.source.path(at.source, self.alignment.source, stops)
        self._budget.spend(len(source_path) + len(target_path))
        return source_path, target_path

    def _run_source(self, path: list[int]) -> None:
        for pos in path[:-1]:
            self._before_statement(self.source, pos)
            if self.source.code[pos].op == Op.HLOAD:
                self._add_implied(pos)
            self._block.instructions.extend(self.source.instructions(pos, self.alignment.source))
        self._before_statement(self.source, path[-1])

    def _run_target(self, path: list[int]) -> None:
        for pos in path[:-1]:
            self._before_statement(self.target, pos)
            self._block.instructions.extend(self.target.instructions(pos, self.alignment.target))
        self._before_statement(self.target, path[-1])

    def _before_statement(self, side: Side, pos: int) -> None:
        """A proof has nothing to do here. A subclass may note where the statement starts."""

    def _ends_in_dropped_branch(self, source_path: list[int], target_path: list[int]) -> bool:
        end = source_path[-1]
        is_branch = self.source.code[end].op == Op.CJUMP and not _is_endless(source_path)
        return is_branch and self.alignment.is_dropped(end, target_path[-1])

    def _way_to_join(
        self, source_path: list[int], target_path: list[int], *, is_first: bool
    ) -> list[int]:
        """Return the source's way to a label that it passes before a branch that the target lacks.

        A block ends there. So what the source computes next stands in the product only once, and
        the target can rely on it after the branch.
        """
        for index, pos in enumerate(source_path):
            if pos in self._joins and (index or not is_first):
                is_needed = self._ends_in_dropped_branch(source_path, target_path)
                return source_path[: index + 1] if is_needed else []
        return []

    def _source_runs_ahead(
        self, at: PositionPair, source_path: list[int], target_path: list[int]
    ) -> list[PositionPair]:
        """If the source is at or within a branch that the target lacks, end the block there.

        Both ways of such a branch are followed, while the target waits where it is.
        """
        end = source_path[-1]
        is_at_join = len(source_path) > 1 and end in self._joins and not _is_endless(target_path)
        if at in self._target_waits and is_at_join:
            onward = [end]
        elif self._ends_in_dropped_branch(source_path, target_path):
            onward = [end + 1, self.source.jumps[end]]
        else:
            return []
        self.source_only[len(self.blocks)] = end
        successors = [PositionPair(pos, at.target) for pos in onward]
        self._target_waits.update(successors)
        return successors

    def _without_common_event(
        self, at: PositionPair, source_path: list[int], target_path: list[int]
    ) -> list[PositionPair] | None:
        """End the block, unless both sides have come to the same kind of event."""
        endless = _is_endless(source_path), _is_endless(target_path)
        if all(endless):
            self._block.events.append(at)
            return [at]
        op, other = self._op(at), self.target.code[at.target].op
        if any(endless) or not (op == other or (op in EXITS and other in EXITS)):
            self._require(Role.UNREACHABLE, (), at)
            return []
        return None

    def _relies_on_sums(self, at: PositionPair) -> bool:
        """The target may have added to a store's address, or to a block's size."""
        if self._op(at) == Op.HSTORE:
            return self.source.offset(at.source) != self.target.offset(at.target)
        return self._op(at) == Op.HALLOCATE

    def _add_implied(self, pos: int) -> None:
        """Add what a source statement computes implicitly, which the target may spell out."""
        source, implied = self.source, self._block.instructions
        op = source.code[pos].op
        if op in (Op.HLOAD, Op.HSTORE) and (offset := source.offset(pos)):
            reads = source.left(pos), source.literal(offset)
            implied.append(Instruction(Op.PLUS, None, reads, pos))
        elif op == Op.HALLOCATE:
            size = source.simple(pos)
            if surplus := self.alignment.surplus:
                size = Instruction(Op.PLUS, None, (size, source.literal(surplus)), pos)
                implied.append(size)
            implied.append(Instruction(op, None, (size,), pos))

    def _pair_events(self, at: PositionPair) -> list[PositionPair] | None:
        """Add two events' obligations and effects. If they end the block, return its successors."""
        op = self._op(at)
        self._block.events.append(at)
        if op == Op.CJUMP:
            return self._branch(at)
        if op == Op.RETURN:
            self._return(at)
        if op in (*EXITS, Op.ERROR):
            return []
        operands = self.source.simple(at.source), self.target.simple(at.target)
        if op == Op.PRINT:
            self._require(Role.USED, operands, at)
        elif op == Op.HSTORE:
            addresses = self.source.left(at.source), self.target.left(at.target)
            shift = self.source.offset(at.source) - self.target.offset(at.target)
            self._require(Role.USED, addresses, at, shift)
            self._require(Role.CARRIED, operands, at)
            self._block.instructions.append(Instruction(OPAQUE, MEMORY))
        elif op == Op.HALLOCATE:
            self._require(Role.SIZE, operands, at, self.alignment.surplus)
            self._allocate(at)
        else:
            self._require(Role.USED, operands, at)
            self._call(at)
        return None

    def _branch(self, at: PositionPair) -> list[PositionPair]:
        condition = self.source.left(at.source)
        self._require(Role.USED, (condition, self.target.left(at.target)), at)
        self._block.instructions.append(Instruction(BRANCH, None, (condition,), at.source))
        jump = PositionPair(self.source.jumps[at.source], self.target.jumps[at.target])
        return [PositionPair(at.source + 1, at.target + 1), jump]

    def _return(self, at: PositionPair) -> None:
        source, target = self.source, self.target
        self._require(Role.CARRIED, (source.result(at.source), target.result(at.target)), at)
        for register in target.preserves():
            reads = source.variable(entry_value(register)), target.variable(register)
            self._require(Role.PRESERVED, reads, at)

    def _allocate(self, at: PositionPair) -> None:
        source, target, address = self.source, self.target, Instruction(OPAQUE)
        in_source = source.assign(COPY, source.code[at.source].dest, (address,), at.source)
        if self.alignment.padded:
            in_source.op = Op.PLUS
            in_source.reads = address, source.literal(self.alignment.surplus)
        in_target = target.assign(COPY, target.code[at.target].dest, (address,), at.target)
        self._block.instructions.extend([address, in_source, in_target])

    def _call(self, at: PositionPair) -> None:
        source, target, call = self.source, self.target, self.source.code[at.source]
        callee = source.unit.procedures.get(str(call.literal or ""))
        read = min(len(call.args), callee.params if callee else source.translation.most_params)
        for index in range(read):
            reads = source.argument(at.source, index), target.argument(at.target, index)
            self._require(Role.CARRIED, reads, at)
        for variable in target.not_to_be_passed(at.target, read):
            self._require(Role.NOT_PASSED, (NOT_PASSED, variable), at)
        result = Instruction(OPAQUE)
        effects = [*source.after_call(at.source, result), *target.after_call(at.target, result)]
        self._block.instructions.extend([result, Instruction(OPAQUE, MEMORY), *effects])

    def _require(
        self, role: Role, reads: tuple[Operand, ...], at: PositionPair, shift: int = 0
    ) -> None:
        self._block.instructions.append(Obligation(role, reads, at.source, at.target, shift))


def _is_endless(path: list[int]) -> bool:
    """Tell whether a path came round to where it had been, without meeting an event."""
    return path.count(path[-1]) > 1
