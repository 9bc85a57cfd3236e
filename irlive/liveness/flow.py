"""The flow builder, which says where control may go after each statement."""

from collections.abc import Sequence

from irlive.ir.packed import PackedProcedure, flagged, flags_for
from irlive.ir.quads import Op

_BRANCHES = (Op.JUMP, Op.CJUMP, Op.ERROR, Op.RETURN, Op.END)  # these may not just go on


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
    return {pos: flow(procedure, pos) for pos in branches_among(procedure.ops)}


def branches_among(ops: Sequence[int]) -> list[int]:
    return flagged(bytearray(ops).translate(flags_for(_BRANCHES)))
