"""Rewrites what the Piglet interpreters run, and the Kanga interpreters would not.

The Kanga interpreters refuse surplus arguments, and the address of an unknown procedure. They also
ignore arithmetic that takes an address back to the very start of its block. That is how some front
ends reach an array's length: `MOVE t MINUS array 4`, and then `HLOAD n t 0`. In a program that may
do this, every block gets an unused first word, so that no address is ever at the start.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from copy import copy as shallow_copy

from irlive.backend.simplify.passes import constant_temps
from irlive.ir.machine import INT_MAX, WORD_BYTES, stack_arguments
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.quads import NONE, Op, Quad
from irlive.liveness.graph import reachable

# A procedure's name and a temp. With no name, it is the heap, a call's result or an argument.
Location = tuple[str, int]
_HEAP, _RESULT = ("", -1), ("", -2)


def without_surplus_arguments(
    unit: Unit, addressed: Sequence[PackedProcedure]
) -> list[PackedProcedure]:
    """Drop the arguments that no callee reads, as its frame would have no room for them."""
    most_read = max((each.params for each in addressed), default=None)
    trimmed = []
    for procedure in unit.procedures.values():
        copy = shallow_copy(procedure)
        copy.args = procedure.args.copy()
        for pos in procedure.positions_of(Op.CALL):
            callee = unit.procedures.get(str(procedure.literals[pos]))
            copy.args[pos] = procedure.args[pos][: callee.params if callee else most_read]
        trimmed.append(copy)
    return trimmed


def slots_for_indirect_calls(
    procedures: Sequence[PackedProcedure], addressed: Sequence[PackedProcedure]
) -> dict[str, int]:
    """Return the fewest slots that each procedure needs, if a call through a temp may reach it."""
    passed = [
        stack_arguments(len(procedure.args[pos]))
        for procedure in procedures
        for pos in procedure.positions_of(Op.CALL)
        if procedure.rights[pos] != NONE
    ]
    most = max(passed, default=0)
    # The interpreters refuse more PASSARGs than the header's first number, whatever the frame.
    return {each.name: min(most, each.params) for each in addressed}


def zero_unknown_addresses(procedures: Sequence[PackedProcedure]) -> dict[str, int]:
    """Write 0 for the address of a procedure that does not exist. Return each such name's offset.

    Front ends put such names in method tables. pgi.jar fails only when one is called, but kgi.jar
    fails as soon as one is loaded. Calling 0 is a fault in both.
    """
    known = {procedure.name for procedure in procedures}
    unknown: dict[str, int] = {}
    for procedure in procedures:
        for pos, name in procedure.procedure_mentions().items():
            if name not in known and procedure.ops[pos] != Op.CALL:
                unknown.setdefault(name, procedure.offsets[pos])
                procedure.literals[pos] = 0
    return unknown


def may_step_back(unit: Unit) -> bool:
    """Tell whether an address may be moved forward, then back, and then be used.

    The order of statements is ignored and the heap counts as one cell, so this errs toward yes.
    """
    flows = _Flows(unit.procedures.values())
    addresses = reachable(flows.blocks, flows.onward)
    inside = reachable((dest for source, dest in flows.sums if source in addresses), flows.onward)
    lowered = reachable(
        (dest for source, dest in flows.decreases if source in inside), flows.onward
    )
    return not lowered.isdisjoint(flows.dereferenced)


class _Flows:
    """A graph of where values go: through copies, arithmetic, arguments, results and memory."""

    def __init__(self, procedures: Iterable[PackedProcedure]) -> None:
        self.onward: dict[Location, list[Location]] = defaultdict(list)
        self.blocks: list[Location] = []
        self.dereferenced: list[Location] = []
        self.sums: list[tuple[Location, Location]] = []  # an operand and the result
        self.decreases: list[tuple[Location, Location]] = []  # the sums that may be lower
        for procedure in procedures:
            for source, dest in self._read(procedure):
                self.onward[source].append(dest)

    def _read(self, procedure: PackedProcedure) -> Iterator[tuple[Location, Location]]:
        name, constants = procedure.name, constant_temps(procedure)
        yield from ((("", temp), (name, temp)) for temp in range(procedure.params))
        for op, dest, left, right, _, args in procedure.fields():
            result = name, dest
            if op == Op.MOVE:
                yield (name, right), result
            elif op in (Op.PLUS, Op.MINUS):
                orders = [(left, right), (right, left)] if op == Op.PLUS else [(left, right)]
                for moved, other in orders:
                    yield (step := ((name, moved), result))
                    self.sums.append(step)
                    # Plain Spiglet has no negative literals.
                    if op == Op.MINUS or (other != NONE and other not in constants):
                        self.decreases.append(step)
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


def with_padded_blocks(procedure: PackedProcedure) -> PackedProcedure:
    padded, labels = procedure.empty_copy(), procedure.labels_by_position()
    for pos, statement in enumerate(procedure):
        for name in labels.get(pos, ()):
            padded.add_label(name)
        for part in _padded(statement) if statement.op == Op.HALLOCATE else [statement]:
            padded.append(part, procedure.offsets[pos])
    return padded


def _padded(allocation: Quad) -> list[Quad]:
    dest, size = allocation.dest, allocation.literal
    skip_padding = Quad(Op.PLUS, dest, dest, literal=WORD_BYTES)
    if allocation.right != NONE:
        enlarge = Quad(Op.PLUS, dest, allocation.right, literal=WORD_BYTES)
        return [enlarge, allocation._replace(right=dest), skip_padding]
    if isinstance(size, int) and size <= INT_MAX - WORD_BYTES:
        return [allocation._replace(literal=size + WORD_BYTES), skip_padding]
    return [allocation]
