"""Tidying control flow, in Spiglet or Kanga."""

from irlive.flow.basic_blocks import basic_blocks
from irlive.ir import JUMPS, NONE, Fields, Op, Procedure
from irlive.simplify.propagate import NOOP


def tidy_jumps(procedure: Procedure) -> Procedure:
    """Drop NOOPs, unreachable code, jumps to jumps and to the next statement, and spare labels."""
    procedure = _threaded(procedure)
    ops, labels, exit_pos = bytearray(procedure.ops), procedure.labels, len(procedure) - 1
    blocks = basic_blocks(procedure)
    for block in blocks.unreachable():
        for pos in blocks.positions(block):
            ops[pos] = Op.NOOP
    landing = [exit_pos] * len(ops)  # the first statement that is kept, at or after each position
    for pos in range(exit_pos - 1, -1, -1):
        if ops[pos] in JUMPS:
            target = labels[procedure.jump_label(pos)]
            if target > pos and landing[target] == landing[pos + 1]:
                ops[pos] = Op.NOOP
        landing[pos] = landing[pos + 1] if ops[pos] == Op.NOOP else pos

    statements: list[Fields] = list(procedure.fields())
    label_at: dict[int, str] = {}
    for pos in procedure.positions_of(*JUMPS):
        if ops[pos] != Op.NOOP:
            name = procedure.jump_label(pos)
            name = label_at.setdefault(landing[labels[name]], name)
            statements[pos] = ops[pos], NONE, procedure.lefts[pos], NONE, name, ()
    tidy = procedure.empty_copy()
    for pos, statement in enumerate(statements):
        if landing[pos] == pos:
            if pos in label_at:
                tidy.add_label(label_at[pos])
                if pos == exit_pos:
                    tidy.append(NOOP, procedure.offsets[pos])  # a label cannot stand on END
            tidy.append(statement, procedure.offsets[pos])
    return tidy


def _threaded(procedure: Procedure) -> Procedure:
    """Every label is moved to where the chain of JUMPs that starts at it ends."""
    ops, labels = procedure.ops, procedure.labels
    onward: dict[str, str] = {}
    next_real = -1
    for name, pos in sorted(labels.items(), key=lambda label: label[1]):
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
    threaded = procedure.shallow_copy()
    threaded.labels = {name: labels[final.get(name, name)] for name in labels}
    return threaded
