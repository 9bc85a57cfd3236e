"""What Kanga's registers may hold besides a value of the procedure's own, on any path.

Such contents are followed through saves and restores, which are harmless in themselves, to the
statement that uses them or to the exit.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from irlive import machine
from irlive.analysis.procedure import Analysis
from irlive.checks.findings import ERROR, WARNING, Finding, Reporter
from irlive.checks.flow import unset_read
from irlive.dataflow.graph import ranks
from irlive.flow.defuse import def_use
from irlive.ir import MAIN, NONE, SYSTEM_CALLS, Op


class Content(NamedTuple):
    """Every field says "on some path". A position is the last such, or NONE."""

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
Contents = dict[int, Content]  # of registers and slots; one that is absent is _OWN


class RegisterContents:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._procedure = analysis.procedure
        self._blocks = analysis.sets.blocks
        self._explicit = def_use(analysis.unit, self._procedure, analysis.rules, implied_uses=False)
        self._arriving = self._solve()
        self.harmless_saves: set[int] = set()  # and restores; known once `findings` has run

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
        arriving, pending, queued = {0: self._at_entry()}, [(0, 0)], {0}
        while pending:
            queued.remove(block := heappop(pending)[1])
            contents = arriving[block].copy()
            for pos in self._blocks.positions(block):
                self._step(pos, contents)
            for after in graph.succ[block]:
                known = arriving.get(after)
                arriving[after] = contents if known is None else _joined(known, contents)
                if arriving[after] != known and after not in queued:
                    queued.add(after)
                    heappush(pending, (-rank[after], after))
        return arriving

    def _step(self, pos: int, contents: Contents) -> None:
        op, _, _, source, _, _ = self._procedure[pos]
        carried = contents.get(source) if op in (Op.ASTORE, Op.ALOAD, Op.MOVE) else None
        if carried and op == Op.MOVE:  # anything else in it was reported at this copy
            is_callers = carried == Content(callers=carried.callers)
            carried = Content(not is_callers, callers=carried.callers) if carried.callers else None
        if op in SYSTEM_CALLS:
            lost = Content(lost_in_system_call=pos)
            contents.update(dict.fromkeys(machine.DESTROYED_BY_SYSTEM_CALL, lost))
        for variable in self._explicit.at(pos)[0]:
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
        for block in sorted(self._arriving):
            contents = self._arriving[block].copy()
            for pos in self._blocks.positions(block):
                op, dest, _, source, _, _ = procedure[pos]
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
        line, explicit = self._analysis.line, self._explicit.at(pos)[1]
        # Which a registers a call through a register reads is only a guess.
        is_guess = self._procedure.rights[pos] != NONE and self._procedure.ops[pos] == Op.CALL
        for register in explicit if is_guess else self._analysis.sets.def_use.at(pos)[1]:
            content = contents.get(register, _OWN)
            always = not (content.own or content.callers)
            if content.lost_in_system_call != NONE and (always or register in explicit):
                message = (
                    f"is needed here, but line {line(content.lost_in_system_call)} "
                    "becomes a system call in MIPS, which destroys it"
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
                if self._procedure.ops[at] == Op.ALOAD:
                    slot = machine.variable_name(self._procedure.rights[at])
                    problem = f"is loaded from {slot}, which may not hold the caller's {{name}}"
                else:
                    problem = "is overwritten here, and not restored"
                problem = problem.format(name=machine.variable_name(register))
                message = f"{problem} before the END at line {self._analysis.line(pos)}"
                yield report(ERROR, "not-restored", at, message, register)

    def _last_bad_write(self, register: int) -> int:
        """Search back from the exit for a write that leaves the register without its value."""
        right = Content(callers=frozenset([register]))
        pending, seen = [len(self._blocks) - 1], set()
        while pending:
            if (block := pending.pop()) in seen or block not in self._arriving:
                continue
            seen.add(block)
            contents, written_at = self._arriving[block].copy(), NONE
            for pos in self._blocks.positions(block):
                self._step(pos, contents)
                written_at = pos if register in self._explicit.at(pos)[0] else written_at
            if written_at == NONE:
                pending += self._blocks.graph.pred[block]
            elif contents.get(register) != right:
                return written_at
        raise AssertionError("the register came in right, so something wrote it")


def _joined(one: Contents, other: Contents) -> Contents:
    if one == other:
        return one
    return {key: one.get(key, _OWN) | other.get(key, _OWN) for key in one.keys() | other.keys()}
