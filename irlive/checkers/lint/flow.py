"""The checks that follow from the flow: of liveness, of reachability and of Kanga's registers.

Besides a value of the procedure's own, a register may hold nothing yet, the caller's value, or
whatever a call left in it. Such contents are followed through saves and restores, which are
harmless in themselves, to the statement that uses them or to the exit.
"""

from collections.abc import Collection, Iterator
from heapq import heappop, heappush
from itertools import chain
from typing import NamedTuple

from irlive.backend.courses.languages import DESTROYED_BY_SYSTEM_CALL, SYSTEM_CALLS
from irlive.checkers.lint.findings import ERROR, NOTE, WARNING, Finding, Reporter
from irlive.ir import machine
from irlive.ir.machine import FIRST_SLOT
from irlive.ir.packed import MAIN, flagged
from irlive.ir.quads import NONE, Op
from irlive.liveness.analysis import Analysis
from irlive.liveness.def_use import def_use
from irlive.liveness.graph import ranks
from irlive.liveness.solver import Direction, Solution, solve_union
from irlive.liveness.values import Values


def uninitialized(analysis: Analysis, report: Reporter) -> Iterator[Finding]:
    """Find each temp's or slot's first read that some path from the entry reaches with it unset.

    Registers are saved and restored whether they are set or not, so those are followed apart.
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
    procedure, is_unreachable = analysis.procedure, analysis.sets.blocks.unreachable_positions
    dests, removable = procedure.dests, set(procedure.pure_positions()).difference(excused)
    unneeded = flagged(Values(analysis.sets).unneeded_writes(removable))
    stores = [pos for pos in unneeded if dests[pos] != NONE and procedure.ops[pos] != Op.CALL]
    for pos, live in analysis.sets.outs(stores):
        if not is_unreachable[pos] and pos not in excused:
            fate = (
                "only goes into values that are never needed"
                if dests[pos] in live
                else "is never read"
            )
            yield report(NOTE, "dead-store", pos, f"is set here, but this value {fate}", dests[pos])


def unreachable(analysis: Analysis, report: Reporter) -> Iterator[Finding]:
    """Report each run of unreachable statements once. The exit is needed, so it never counts."""
    flags = analysis.sets.blocks.unreachable_positions[:-1] + b"\0"
    start = flags.find(1)
    while start >= 0:
        end = flags.find(0, start)
        others = f" or the {end - start - 1:,} after it" if end - start > 1 else ""
        yield report(NOTE, "unreachable", start, f"no path reaches this statement{others}")
        start = flags.find(1, end)


class Content(NamedTuple):
    """What a register or slot may hold. Each field is true of some path.

    A position is that of the last call or system call that destroys it, or NONE.
    """

    own: bool = False
    unset: bool = False
    callers: frozenset[int] = frozenset()  # what the caller had in these s registers
    lost_in_call: int = NONE
    lost_in_system_call: int = NONE

    def __or__(self, other: "Content") -> "Content":
        return Content(
            self.own or other.own,
            self.unset or other.unset,
            self.callers | other.callers,
            max(self.lost_in_call, other.lost_in_call),
            max(self.lost_in_system_call, other.lost_in_system_call),
        )


_OWN = Content(own=True)
Contents = dict[int, Content]  # by register or slot; one that is absent is _OWN


class RegisterContents:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._procedure = analysis.procedure
        self._blocks = analysis.sets.blocks
        self._explicit = def_use(analysis.unit, self._procedure, analysis.rules, implied_uses=False)
        self._block_inputs = self._solve()
        self.harmless_saves: set[int] = set()  # saves and restores; `findings` fills this in

    def _at_entry(self) -> Contents:
        contents = dict.fromkeys(range(machine.FIRST_SLOT), Content(unset=True))
        for register in machine.ARGUMENT_REGISTERS[: self._procedure.params]:
            del contents[register]
        if self._procedure.name != MAIN:
            for register in machine.SAVED_REGISTERS:
                contents[register] = Content(callers=frozenset([register]))
        return contents

    def _solve(self) -> dict[int, Contents]:
        graph = self._blocks.graph
        rank = ranks(graph.postorder)
        inputs, pending, queued = {0: self._at_entry()}, [(0, 0)], {0}
        while pending:
            _, block = heappop(pending)
            queued.remove(block)
            contents = inputs[block].copy()
            for pos in self._blocks.positions(block):
                self._step(pos, contents)
            for after in graph.succ[block]:
                known = inputs.get(after)
                inputs[after] = contents if known is None else _joined(known, contents)
                if inputs[after] != known and after not in queued:
                    queued.add(after)
                    heappush(pending, (-rank[after], after))
        return inputs

    def _step(self, pos: int, contents: Contents) -> None:
        """Apply the statement at `pos` to the contents."""
        op, source = self._procedure.ops[pos], self._procedure.rights[pos]
        carried = contents.get(source) if op in (Op.ASTORE, Op.ALOAD, Op.MOVE) else None
        if carried and op == Op.MOVE:  # anything else in it was reported at this copy
            is_callers = carried == Content(callers=carried.callers)
            carried = Content(not is_callers, callers=carried.callers) if carried.callers else None
        if op in SYSTEM_CALLS:
            lost = Content(lost_in_system_call=pos)
            contents.update(dict.fromkeys(DESTROYED_BY_SYSTEM_CALL, lost))
        for variable in self._explicit.defs_at(pos):
            if carried:
                contents[variable] = carried
            else:
                contents.pop(variable, None)
        if op == Op.CALL:
            contents.update(dict.fromkeys(machine.DESTROYED_BY_CALL, Content(lost_in_call=pos)))

    def findings(self, report: Reporter) -> Iterator[Finding]:
        procedure = self._procedure
        stores = procedure.positions_of(Op.ASTORE)
        saves = {(procedure.rights[pos], procedure.dests[pos]) for pos in stores}
        reported_unset: set[int] = set()
        for block in sorted(self._block_inputs):
            contents = self._block_inputs[block].copy()
            for pos in self._blocks.positions(block):
                op, dest, source = procedure.ops[pos], procedure.dests[pos], procedure.rights[pos]
                if op not in (Op.ASTORE, Op.ALOAD):
                    yield from self._reads(report, pos, contents, reported_unset)
                elif source in contents or (dest, source) in saves:
                    self.harmless_saves.add(pos)
                if op == Op.END and procedure.name != MAIN:
                    yield from self._not_restored(report, pos, contents)
                self._step(pos, contents)

    def _reads(
        self, report: Reporter, pos: int, contents: Contents, reported_unset: set[int]
    ) -> Iterator[Finding]:
        line, explicit = self._analysis.line, self._explicit.uses_at(pos)
        # Which a registers a call through a register reads is only a guess.
        is_guess = self._procedure.rights[pos] != NONE and self._procedure.ops[pos] == Op.CALL
        for register in explicit if is_guess else self._analysis.sets.def_use.uses_at(pos):
            content = contents.get(register, _OWN)
            always = not (content.own or content.callers)
            if content.lost_in_system_call != NONE and (always or register in explicit):
                place = report.unit.where(self._procedure.offsets[content.lost_in_system_call])
                message = (
                    f"is needed here, but {place} becomes a system call in MIPS, which destroys it"
                )
                yield report(WARNING, "system-call", pos, message, register)
            if register not in explicit:
                continue
            always &= content.lost_in_system_call == NONE
            if content.lost_in_call != NONE:
                message = f"is read here, but the call at line {line(content.lost_in_call)} "
                message += "destroyed it" if always else "may have destroyed it"
                yield report(ERROR if always else WARNING, "clobbered", pos, message, register)
            if content.unset and register not in reported_unset:
                reported_unset.add(register)
                always &= content.lost_in_call == NONE
                yield unset_read(self._analysis, report, pos, register, always)

    def _not_restored(self, report: Reporter, pos: int, contents: Contents) -> Iterator[Finding]:
        for register in machine.SAVED_REGISTERS:
            content = contents.get(register, _OWN)
            if content != Content(callers=frozenset([register])):
                at = self._last_bad_write(register)
                problem = "is overwritten here, and not restored"
                if self._procedure.ops[at] == Op.ALOAD:
                    slot, name = map(machine.variable_name, (self._procedure.rights[at], register))
                    problem = f"is loaded from {slot}, which may not hold the caller's {name}"
                message = f"{problem} before the END at line {self._analysis.line(pos)}"
                yield report(ERROR, "not-restored", at, message, register)

    def _last_bad_write(self, register: int) -> int:
        """Search back from the exit for a write that leaves the register without its value."""
        right = Content(callers=frozenset([register]))
        pending, seen = [len(self._blocks) - 1], set()
        while pending:
            if (block := pending.pop()) in seen or block not in self._block_inputs:
                continue
            seen.add(block)
            contents, written_at = self._block_inputs[block].copy(), NONE
            for pos in self._blocks.positions(block):
                self._step(pos, contents)
                written_at = pos if register in self._explicit.defs_at(pos) else written_at
            if written_at == NONE:
                pending += self._blocks.graph.pred[block]
            elif contents.get(register) != right:
                return written_at
        raise AssertionError("the register came in right, so something wrote it")


def _joined(one: Contents, other: Contents) -> Contents:
    if one == other:
        return one
    return {key: one.get(key, _OWN) | other.get(key, _OWN) for key in one.keys() | other.keys()}
