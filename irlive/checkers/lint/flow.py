"""The checks that follow from liveness and reachability."""

from collections.abc import Collection, Iterator
from itertools import chain

from irlive.checkers.lint.findings import ERROR, NOTE, WARNING, Finding, Reporter
from irlive.ir.machine import FIRST_SLOT
from irlive.ir.quads import NONE, Op
from irlive.liveness.analysis import Analysis
from irlive.liveness.solver import Direction, Solution, solve_union


def uninitialized(analysis: Analysis, report: Reporter) -> Iterator[Finding]:
    """Find each temp's or slot's first read that some path from the entry reaches with it unset.

    Registers are saved and restored whether they are set or not, so registers.py follows those.
    """
    sets, blocks = analysis.sets, analysis.sets.blocks
    suspects = analysis.unset_at_entry()
    if analysis.unit.is_kanga:
        suspects = {variable for variable in suspects if variable >= FIRST_SLOT}
    if not suspects:
        return
    spans = map(blocks.positions, range(len(blocks)))
    writes = [suspects.intersection(chain(*map(sets.def_use.defs_at, span))) for span in spans]
    nothing = [()] * len(blocks)
    unset_at_entry = [suspects - writes[0], *nothing[1:]]
    unset = solve_union(blocks.graph, Direction.FORWARD, unset_at_entry, writes)
    written = solve_union(blocks.graph, Direction.FORWARD, writes, nothing)

    def arrives(solution: Solution, block: int, variable: int) -> bool:
        return solution.tiling.contains(solution.input_of(block), variable)

    for block in range(len(blocks)):
        set_here: set[int] = set()
        for pos in blocks.positions(block):
            defs, uses = sets.def_use.at(pos)
            for variable in sorted(suspects.intersection(uses) - set_here):
                if block == 0 or arrives(unset, block, variable):
                    suspects.remove(variable)
                    always = not arrives(written, block, variable)
                    yield unset_read(analysis, report, pos, variable, always)
            set_here.update(defs)


def unset_read(
    analysis: Analysis, report: Reporter, pos: int, variable: int, always: bool
) -> Finding:
    """Report a read of a variable that is unset on some paths to it, or `always`."""
    if not always:
        return report(WARNING, "uninitialized", pos, "may be read before it is set", variable)
    op, dest = analysis.procedure.ops[pos], analysis.procedure.dests[pos]
    is_idle_copy = op in (Op.MOVE, Op.ALOAD) and dest not in analysis.sets.live_out(pos)
    message = "is read here, but no path to here sets it"
    return report(WARNING if is_idle_copy else ERROR, "uninitialized", pos, message, variable)


def dead_stores(
    analysis: Analysis, report: Reporter, excused: Collection[int]
) -> Iterator[Finding]:
    ops, dests = analysis.procedure.ops, analysis.procedure.dests
    is_unreachable = analysis.sets.blocks.unreachable_positions
    for pos, live in analysis.sets.outs():
        dead = dests[pos] != NONE and dests[pos] not in live
        if dead and ops[pos] != Op.CALL and not is_unreachable[pos] and pos not in excused:
            message = "is set here, but this value is never read"
            yield report(NOTE, "dead-store", pos, message, dests[pos])


def unreachable(analysis: Analysis, report: Reporter) -> Iterator[Finding]:
    """Report each run of unreachable statements once. The exit is needed, so it never counts."""
    flags = analysis.sets.blocks.unreachable_positions[:-1] + b"\0"
    start = flags.find(1)
    while start >= 0:
        end = flags.find(0, start)
        others = f" or the {end - start - 1:,} after it" if end - start > 1 else ""
        yield report(NOTE, "unreachable", start, f"no path reaches this statement{others}")
        start = flags.find(1, end)
