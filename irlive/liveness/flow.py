"""The flow builder, which says where control may go after each statement."""

from typing import Final

from irlive.ir.packed import PackedProcedure
from irlive.ir.quads import Op

BRANCHES: Final = (Op.JUMP, Op.CJUMP, Op.ERROR, Op.RETURN, Op.END)  # these may not just go on


def flow(procedure: PackedProcedure, pos: int) -> tuple[int, ...]:
    """Return the successors of the statement at a position, without repeats."""
    following = pos + 1
    match procedure.ops[pos]:
        case Op.JUMP:
            return (procedure.jump_target(pos),)
        case Op.CJUMP:
            target = procedure.jump_target(pos)
            return (following,) if target == following else (following, target)
        case Op.ERROR | Op.RETURN | Op.END:
            return ()
        case _:
            return (following,)


def branches(procedure: PackedProcedure) -> dict[int, tuple[int, ...]]:
    """Return the successors of each branch. Every other statement goes on to the next."""
    return {pos: flow(procedure, pos) for pos in procedure.positions_of(*BRANCHES)}
