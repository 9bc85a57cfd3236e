"""A way round a fault of the courses' Kanga interpreters.

They ignore arithmetic that takes an address back to the very start of its block, which is how some
front ends reach an array's length: `MOVE t MINUS array 4`, then `HLOAD n t 0`. In a program that
may do this, every block gets an unused first word, so that no address is ever at the start.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from irlive.ir import NONE, Op, Procedure, Statement, Unit
from irlive.machine import INT_MAX, WORD_BYTES
from irlive.simplify.propagate import constant_temps

# A temp of a procedure; or, under no procedure, the heap, a call's result or an argument.
Holder = tuple[str, int]
_HEAP, _RESULT = ("", -1), ("", -2)


def may_step_back(unit: Unit) -> bool:
    """Whether an address may be moved forward, then back, and then be loaded from or stored to.

    The order of statements is ignored and the heap is one cell, so this errs toward yes.
    """
    flows = _Flows(unit.procedures.values())
    addresses = _reached(flows.blocks, flows.onward)
    inside = _reached((dest for source, dest in flows.sums if source in addresses), flows.onward)
    lowered = _reached((dest for source, dest in flows.falls if source in inside), flows.onward)
    return not lowered.isdisjoint(flows.dereferenced)


class _Flows:
    """Where values go: through copies, arithmetic, arguments, results and memory."""

    def __init__(self, procedures: Iterable[Procedure]) -> None:
        self.onward: dict[Holder, list[Holder]] = defaultdict(list)
        self.blocks: list[Holder] = []
        self.dereferenced: list[Holder] = []
        self.sums: list[tuple[Holder, Holder]] = []  # an operand and the result
        self.falls: list[tuple[Holder, Holder]] = []  # the same, where the result may be lower
        for procedure in procedures:
            for source, dest in self._read(procedure):
                self.onward[source].append(dest)

    def _read(self, procedure: Procedure) -> Iterator[tuple[Holder, Holder]]:
        name, constants = procedure.name, constant_temps(procedure)
        yield from ((("", temp), (name, temp)) for temp in range(procedure.params))
        for op, dest, left, right, _, args in procedure.fields():
            result = name, dest
            if op == Op.MOVE:
                yield (name, right), result
            elif op in (Op.PLUS, Op.MINUS):
                for moved, other in [(left, right), (right, left)][: 1 + (op == Op.PLUS)]:
                    yield (step := ((name, moved), result))
                    self.sums.append(step)
                    # Plain Spiglet has no negative literals.
                    if op == Op.MINUS or (other != NONE and other not in constants):
                        self.falls.append(step)
            elif op in (Op.HLOAD, Op.HSTORE):
                self.dereferenced.append((name, left))
                yield (_HEAP, result) if op == Op.HLOAD else ((name, right), _HEAP)
            elif op == Op.HALLOCATE:
                self.blocks.append(result)
            elif op == Op.CALL:
                yield from (((name, temp), ("", index)) for index, temp in enumerate(args))
                yield _RESULT, result
            elif op == Op.RETURN:
                yield (name, right), _RESULT


def _reached(starts: Iterable[Holder], onward: Mapping[Holder, list[Holder]]) -> set[Holder]:
    reached, pending = set(), list(starts)
    while pending:
        if (holder := pending.pop()) not in reached:
            reached.add(holder)
            pending += onward.get(holder, ())
    return reached


def with_padded_blocks(procedure: Procedure) -> Procedure:
    padded, labels = procedure.empty_copy(), procedure.labels_by_position()
    for pos, statement in enumerate(procedure):
        for name in labels.get(pos, ()):
            padded.add_label(name)
        for part in _padded(statement) if statement.op == Op.HALLOCATE else [statement]:
            padded.append(part, procedure.offsets[pos])
    return padded


def _padded(allocation: Statement) -> list[Statement]:
    dest, size = allocation.dest, allocation.literal
    skip_padding = Statement(Op.PLUS, dest, dest, literal=WORD_BYTES)
    if allocation.right != NONE:
        enlarge = Statement(Op.PLUS, dest, allocation.right, literal=WORD_BYTES)
        return [enlarge, allocation._replace(right=dest), skip_padding]
    if isinstance(size, int) and size <= INT_MAX - WORD_BYTES:
        return [allocation._replace(literal=size + WORD_BYTES), skip_padding]
    return [allocation]
