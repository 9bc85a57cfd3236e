"""Warnings about one procedure."""

from collections.abc import Collection, Iterator
from typing import Final, NamedTuple

from irlive import machine
from irlive.analysis.procedure import Analysis
from irlive.dataflow.solver import Direction, effects_of, solve_union
from irlive.errors import count_of, quote, suggest
from irlive.flow.defuse import def_use
from irlive.ir import JUMPS, MAIN, NONE, Op

CODES: Final = (
    "uninitialized",
    "dead-store",
    "unreachable",
    "unknown-procedure",
    "wrong-arity",
    "clobbered",
    "slot-out-of-frame",
)
_SUGGEST_AMONG = 200  # procedures at most, since each suggestion searches them all


class Finding(NamedTuple):
    """One warning of `check`."""

    code: str
    procedure: str
    pos: int
    line: int
    column: int
    var: str | None
    message: str


def check_procedure(analysis: Analysis, ignore: Collection[str] = ()) -> list[Finding]:
    checker = _Checker(analysis)
    findings = [*checker.uninitialized(), *checker.dead_stores(), *checker.unreachable()]
    findings += checker.procedure_names()
    if analysis.unit.is_kanga:
        findings += [*checker.clobbered(), *checker.slots_out_of_frame()]
    wanted = [finding for finding in findings if finding.code not in ignore]
    return sorted(wanted, key=lambda finding: finding.pos)


class _Checker:
    def __init__(self, analysis: Analysis) -> None:
        self.unit = analysis.unit
        self.procedure = procedure = analysis.procedure
        self.sets = analysis.sets
        self.blocks = analysis.sets.blocks
        # The implied uses of CALL and END never cause a warning.
        self.explicit = def_use(self.unit, procedure, analysis.rules, implied_uses=False)
        self.is_unreachable = bytearray(len(procedure))
        for block in self.blocks.unreachable():
            span = self.blocks.positions(block)
            self.is_unreachable[span.start : span.stop] = b"\1" * len(span)

    def finding(self, code: str, pos: int, message: str, variable: int = NONE) -> Finding:
        """The message follows the variable's name, if there is a variable."""
        source, offset = self.unit.source, self.procedure.offsets[pos]
        name = None if variable == NONE else self.unit.spell(variable)
        place = source.line(offset), source.column(offset)
        text = f"{name} {message}" if name else message
        return Finding(code, self.procedure.name, pos, *place, name, text)

    def uninitialized(self) -> Iterator[Finding]:
        """For each variable, the first read that some path from the entry reaches with it unset."""
        suspects = set(self.sets.block_in(0)).difference(self.unit.parameters(self.procedure))
        if self.unit.is_kanga and self.procedure.name != MAIN:
            suspects.difference_update(machine.SAVED_REGISTERS)
        if not suspects:
            return
        writes = [
            {variable for pos in span for variable in self.explicit.at(pos)[0]} & suspects
            for span in map(self.blocks.positions, range(len(self.blocks)))
        ]
        gen, kill = effects_of([suspects - writes[0]]), effects_of(writes)
        unset = solve_union(self.blocks.graph, Direction.FORWARD, gen, kill)
        for block in range(len(self.blocks)):
            arriving = unset.arriving(block)
            set_here: set[int] = set()
            for pos in self.blocks.positions(block):
                defs, uses = self.explicit.at(pos)
                for variable in sorted(suspects.intersection(uses) - set_here):
                    may_be_unset = block == 0 or unset.tiling.contains(arriving, variable)
                    if may_be_unset and not self._saves_for_caller(pos):
                        suspects.remove(variable)
                        yield self.finding(
                            "uninitialized", pos, "may be read before it is set", variable
                        )
                set_here.update(defs)

    def _saves_for_caller(self, pos: int) -> bool:
        """Back ends give MAIN the same prologue as every other procedure."""
        procedure = self.procedure
        return procedure.ops[pos] == Op.ASTORE and procedure.rights[pos] in machine.SAVED_REGISTERS

    def dead_stores(self) -> Iterator[Finding]:
        ops, dests = self.procedure.ops, self.procedure.dests
        for pos, live in self.sets.outs():
            dead = dests[pos] != NONE and dests[pos] not in live
            if dead and ops[pos] != Op.CALL and not self.is_unreachable[pos]:
                message = "is set here, but this value is never read"
                yield self.finding("dead-store", pos, message, dests[pos])

    def unreachable(self) -> Iterator[Finding]:
        """One warning for each run of statements. The exit, which cannot be left out, is none."""
        flags = self.is_unreachable[:-1] + b"\0"
        start = flags.find(1)
        while start >= 0:
            end = flags.find(0, start)
            others = f" or the {end - start - 1:,} after it" if end - start > 1 else ""
            yield self.finding("unreachable", start, f"no path reaches this statement{others}")
            start = flags.find(1, end)

    def procedure_names(self) -> Iterator[Finding]:
        procedures = self.unit.procedures
        candidates = procedures.keys() - {MAIN} if len(procedures) <= _SUGGEST_AMONG else ()
        for pos, (op, _, _, _, name, args) in enumerate(self.procedure.fields()):
            if not isinstance(name, str) or op in JUMPS:
                continue
            if name not in procedures:
                hint = suggest(name, candidates, likeness=0.75)
                message = f"no procedure is named {quote(name)}{f'; {hint}' if hint else ''}"
                yield self.finding("unknown-procedure", pos, message)
            elif op == Op.CALL and not self.unit.is_kanga and len(args) != procedures[name].params:
                takes = count_of(procedures[name].params, "argument")
                message = f"{quote(name)} takes {takes}, but is given {len(args)}"
                yield self.finding("wrong-arity", pos, message)

    def clobbered(self) -> Iterator[Finding]:
        """Follow the registers that each call destroys forward, until each is written again."""
        procedure = self.procedure
        seen: dict[int, frozenset[int]] = {}
        for call in procedure.positions_of(Op.CALL):
            if self.is_unreachable[call]:
                continue
            line = self.unit.source.line(procedure.offsets[call])
            pending = [(call + 1, frozenset(machine.DESTROYED_BY_CALL))]
            while pending:
                pos, destroyed = pending.pop()
                destroyed -= seen.get(pos, frozenset())
                if not destroyed:
                    continue
                seen[pos] = destroyed.union(seen.get(pos, ()))
                defs, uses = self.explicit.at(pos)
                for register in sorted(destroyed.intersection(uses)):
                    message = f"is read here, but the call at line {line} destroyed it"
                    yield self.finding("clobbered", pos, message, register)
                pending += [(after, destroyed.difference(defs)) for after in self.blocks.succ(pos)]

    def slots_out_of_frame(self) -> Iterator[Finding]:
        procedure = self.procedure
        if procedure.frame is None:
            return
        for pos in procedure.positions_of(Op.ALOAD, Op.ASTORE):
            slot = max(procedure.dests[pos], procedure.rights[pos])
            if slot - machine.FIRST_SLOT >= procedure.frame.slots:
                message = f"is outside the frame of {count_of(procedure.frame.slots, 'slot')}"
                yield self.finding("slot-out-of-frame", pos, message, slot)
