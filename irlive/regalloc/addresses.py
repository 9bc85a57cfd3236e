"""A way round a fault of the courses' Kanga interpreters.

They ignore arithmetic that takes an address back to the very start of its block, which is how some
front ends reach an array's length: `MOVE t MINUS array 4`, then `HLOAD n t 0`. In a program that
does this, every block gets an unused first word, so that no address is ever at the start.
"""

from irlive.ir import NONE, Op, Procedure, Statement
from irlive.machine import INT_MAX, WORD_BYTES


def subtracts_from_addresses(procedure: Procedure) -> bool:
    differences: set[int] = set()
    for op, dest, base in zip(procedure.ops, procedure.dests, procedure.lefts, strict=True):
        if base in differences and op in (Op.HLOAD, Op.HSTORE):
            return True
        if op == Op.MINUS:
            differences.add(dest)
        else:
            differences.discard(dest)
    return False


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
