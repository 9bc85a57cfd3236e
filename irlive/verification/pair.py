"""A procedure and its translation, with what every walk needs to know of them."""

from functools import cached_property
from typing import Final, NamedTuple

from irlive import machine
from irlive.analysis.procedure import Analysis, analyze_procedure
from irlive.ir import EXITS, JUMPS, MAIN, SYSTEM_CALLS, Fields, Op, Procedure, Unit
from irlive.verification.matching import match_procedures
from irlive.verification.state import State, callers
from irlive.verification.values import Value

EVENTS: Final = frozenset([Op.CJUMP, Op.HSTORE, Op.CALL, Op.ERROR, *SYSTEM_CALLS, *EXITS])
_IDLE_BRANCH_REACH = 2000  # statements searched for the place where a branch's two ways meet


class Translation:
    """The two files."""

    def __init__(self, source: Unit, kanga: Unit) -> None:
        self.source = source
        self.kanga = kanga
        self.matched = match_procedures(source, kanga)
        self.procedures = list(source.procedures.values())
        self.source_names: dict[str, Value] = {
            name: (number, 0) for number, name in enumerate(source.procedures, 1)
        }
        self.kanga_names = {
            each.name: self.source_names[name] for name, each in self.matched.items()
        }
        addressed = [each.params for each in source.addressed_procedures()]
        self.most_arguments_read = max(addressed, default=0)
        self.mentioned = {
            name for each in self.procedures for name in each.procedure_mentions().values()
        }
        self.unknown = self.mentioned.difference(source.procedures)

    def procedure_at(self, value: Value | None) -> Procedure | None:
        """The source's procedure whose address this is."""
        if value and 0 < value[0] <= len(self.procedures) and not value[1]:
            return self.procedures[value[0] - 1]
        return None


class Side(NamedTuple):
    analysis: Analysis
    code: list[Fields]
    targets: dict[int, int]  # of each jump
    joins: set[int]

    @staticmethod
    def of(analysis: Analysis) -> "Side":
        procedure = analysis.procedure
        jumps = procedure.positions_of(*JUMPS)
        targets = {pos: procedure.jump_target(pos) for pos in jumps}
        return Side(analysis, list(procedure.fields()), targets, set(targets.values()))


class Pair:
    def __init__(self, translation: Translation, procedure: Procedure) -> None:
        self.translation = translation
        kanga = translation.matched[procedure.name]
        self.source = Side.of(analyze_procedure(translation.source, procedure))
        self.kanga = Side.of(analyze_procedure(translation.kanga, kanga))
        self.callers_values = (
            [] if procedure.name == MAIN else list(map(callers, machine.SAVED_REGISTERS))
        )
        # Statements are looked for on one side alone only where the counts say that some are.
        self.drops_branches = procedure.ops.count(Op.CJUMP) > kanga.ops.count(Op.CJUMP)
        self.spare_blocks = kanga.ops.count(Op.HALLOCATE) - procedure.ops.count(Op.HALLOCATE)

    @cached_property
    def entry(self) -> State:
        places = {temp: callers(temp) for temp in self.callers_values}
        places |= {
            temp: machine.argument_location(temp)
            for temp in range(self.source.analysis.procedure.params)
        }
        temps = {temp: (-number, 0) for number, temp in enumerate(places, 1)}
        return State(temps, {places[temp]: value for temp, value in temps.items()})

    def looks_padded(self) -> bool:
        """Whether each new block's address is at once added to, a spill and a reload aside."""
        kanga = self.kanga.analysis.procedure
        return all(Op.PLUS in kanga.ops[pos : pos + 4] for pos in kanga.positions_of(Op.HALLOCATE))

    def is_idle_branch(self, pos: int) -> bool:
        """Whether the same things can be observed first, whichever way the source's CJUMP goes."""
        one, other = (self._first_events(start) for start in (pos + 1, self.source.targets[pos]))
        return one == other

    def _first_events(self, start: int) -> set[int]:
        code, targets = self.source.code, self.source.targets
        pending, seen = [start], set[int]()
        while pending and len(seen) < _IDLE_BRANCH_REACH:
            if (pos := pending.pop()) not in seen:
                seen.add(pos)
                op = code[pos][0]
                pending += [targets[pos]] if op in JUMPS else []
                pending += (
                    [pos + 1] if op == Op.CJUMP or (op not in EVENTS and op != Op.JUMP) else []
                )
        return {pos for pos in seen if code[pos][0] in EVENTS and code[pos][0] != Op.CJUMP}
