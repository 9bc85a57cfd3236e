"""Tidies the control flow of a Spiglet or Kanga procedure."""

from copy import copy as shallow_copy
from operator import itemgetter

from irlive.ir.packed import PackedProcedure
from irlive.ir.quads import JUMPS, NOOP, Op, Quad
from irlive.liveness.flow import basic_blocks


def tidy_jumps(procedure: PackedProcedure) -> PackedProcedure:
    """Drop NOOPs, unreachable code, jumps to jumps or to the next statement, and unused labels."""
    procedure = _threaded(procedure)
    landing, exit_pos = _landings(procedure), len(procedure) - 1
    statements = list(procedure)
    label_at: dict[int, str] = {}
    for pos in procedure.positions_of(*JUMPS):
        if landing[pos] == pos:
            target = landing[procedure.jump_target(pos)]
            name = label_at.setdefault(target, procedure.jump_label(pos))
            statements[pos] = Quad(procedure.ops[pos], left=procedure.lefts[pos], literal=name)
    tidy = procedure.empty_copy()
    for pos, statement in enumerate(statements):
        if landing[pos] == pos:
            if pos in label_at:
                tidy.add_label(label_at[pos])
                if pos == exit_pos:
                    tidy.append(NOOP, procedure.offsets[pos])  # a label cannot stand on END
            tidy.append(statement, procedure.offsets[pos])
    return tidy


def _landings(procedure: PackedProcedure) -> list[int]:
    """Return, for each position, that of the first statement at or after it that is kept."""
    is_unreachable, exit_pos = basic_blocks(procedure).unreachable_positions, len(procedure) - 1
    landing = [exit_pos] * len(procedure)
    for pos in reversed(range(exit_pos)):
        op = procedure.ops[pos]
        is_dropped = op == Op.NOOP or is_unreachable[pos]
        if op in JUMPS and not is_dropped:
            target = procedure.jump_target(pos)
            is_dropped = target > pos and landing[target] == landing[pos + 1]
        landing[pos] = landing[pos + 1] if is_dropped else pos
    return landing


def _threaded(procedure: PackedProcedure) -> PackedProcedure:
    """Move every label to the end of the chain of JUMPs that starts at it."""
    ops, labels = procedure.ops, procedure.labels
    onward: dict[str, str] = {}
    next_real = -1
    for name, pos in sorted(labels.items(), key=itemgetter(1)):
        if next_real < pos:
            next_real = pos
            while ops[next_real] == Op.NOOP:
                next_real += 1
        if ops[next_real] == Op.JUMP:
            onward[name] = procedure.jump_label(next_real)
    final: dict[str, str] = {}
    for start in onward:
        chain: dict[str, None] = {}
        name = start
        while name in onward and name not in final and name not in chain:
            chain[name] = None
            name = onward[name]
        final.update(dict.fromkeys(chain, final.get(name, name)))
    threaded = shallow_copy(procedure)
    threaded.labels = {name: labels[final.get(name, name)] for name in labels}
    return threaded
