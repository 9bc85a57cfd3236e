"""A program under reduction, with a record of what one run of it did."""

import re
from collections import defaultdict
from functools import cached_property

from irlive.backend.interpreter.calls import Environment
from irlive.backend.interpreter.emulation import PigletEmulator
from irlive.backend.interpreter.execution import Execution
from irlive.backend.interpreter.options import run_options
from irlive.backend.interpreter.values import Address, ProcedureAddress, Value
from irlive.base.source import Source
from irlive.fuzz.piglet_tree import PigletTree
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import NONE, Op
from irlive.ir.reading import words
from irlive.ir.reading.parser import parse_source
from irlive.ir.statements import Procedure, Statement, procedure_of
from irlive.liveness.analysis import Analysis, analyze_procedure
from irlive.liveness.pressure import summarize

Place = tuple[str, int]  # a procedure's name and a position
_WORDS_A_PARAMETER = 5  # so that making one a constant counts as progress


class Candidate:
    def __init__(self, text: str, max_steps: int) -> None:
        """Parse the text and run it. Raises IRError if it cannot be read."""
        self.text = text
        self.unit = parse_source(Source("", text))
        self.reached: set[Place] = set()
        self.written: dict[Place, int | str | None] = {}  # the first value; None for an address
        self.fell_through: dict[Place, set[bool]] = defaultdict(set)  # for each CJUMP
        self.callees: dict[Place, set[str]] = defaultdict(set)
        self.arguments: dict[str, list[int | str | None]] = {}  # of each procedure's first call
        self.steps = 0
        self._last_call: Place | None = None  # if the last statement to run was one
        self.runs_clean = MAIN in self.unit.procedures and self._run(max_steps)

    @cached_property
    def procedures(self) -> list[Procedure]:
        views = (procedure_of(self.unit, each) for each in self.unit.procedures.values())
        return [Procedure(each.name, each.params, tuple(each)) for each in views]

    @cached_property
    def statements(self) -> dict[Place, Statement]:
        """Every statement but the exits."""
        return {
            (each.name, pos): one for each in self.procedures for pos, one in enumerate(each[:-1])
        }

    def places_of(self, *ops: str) -> list[Place]:
        return [place for place, statement in self.statements.items() if statement.op in ops]

    @cached_property
    def tree(self) -> PigletTree:
        return PigletTree(self.text)

    def size(self) -> tuple[int, int, str]:
        """Return a key that every reduction must lower, so that reducing ends."""
        params = sum(each.params for each in self.unit.procedures.values())
        tokens = self.text.split()
        return len(tokens) + _WORDS_A_PARAMETER * params, sum(map(len, tokens)), self.text

    @cached_property
    def equal_by_chance(self) -> set[Place]:
        """The statements that make a number which another of their procedure makes too."""
        makers = defaultdict(list)
        for (name, pos), value in self.written.items():
            is_a_copy = (name, pos) in self._copies
            if isinstance(value, int) and not is_a_copy:
                makers[name, value].append((name, pos))
        return {place for places in makers.values() if places[1:] for place in places}

    @cached_property
    def _copies(self) -> set[Place]:
        return {(name, pos) for name, each in self.unit.procedures.items() for pos in each.copies()}

    def most_arguments(self) -> int:
        return max((len(self.statements[at].args) - 1 for at in self.places_of("CALL")), default=0)

    def loose_ends(self) -> int:
        """Count the temps that may be read unset, and the names of no procedure."""
        count = sum(len(analysis.unset_at_entry()) for analysis in self._analyses)
        for procedure in (procedures := self.unit.procedures).values():
            count += len(set(procedure.procedure_mentions().values()) - procedures.keys())
        return count

    @cached_property
    def pressure(self) -> int:
        """The most temps that are live at once."""
        return max(
            (summarize(analysis.sets).max_pressure for analysis in self._analyses), default=0
        )

    @cached_property
    def _analyses(self) -> list[Analysis]:
        return [analyze_procedure(self.unit, each) for each in self.unit.procedures.values()]

    def suits_the_interpreters(self) -> bool:
        """Tell whether the courses' interpreters would print what irlive's does."""
        execution = PigletEmulator(self.unit, None)
        return list(execution) == self._output and not (execution.fault or execution.out_of_room())

    def _run(self, max_steps: int) -> bool:
        options = run_options(lenient=False, strict=True)
        self._execution = execution = Execution(self.unit, max_steps, options, visit=self._visit)
        self._output = list(execution)
        self.steps = execution.executed
        return not (execution.fault or execution.warnings)

    def _visit(self, procedure: PackedProcedure, pos: int, variables: Environment) -> None:
        name = procedure.name
        if self._last_call:
            self.callees[self._last_call].add(name)
            given = (self._literal(variables.get(temp)) for temp in range(procedure.params))
            self.arguments.setdefault(name, list(given))
        before = name, pos - 1
        if before in self.reached and (dest := procedure.dests[pos - 1]) != NONE:
            self.written.setdefault(before, self._literal(variables.get(dest)))
        if procedure.ops[pos] == Op.CJUMP:
            self.fell_through[name, pos].add(variables.get(procedure.lefts[pos]) == 1)
        self.reached.add((name, pos))
        self._last_call = (name, pos) if procedure.ops[pos] == Op.CALL else None

    def _literal(self, value: Value) -> int | str | None:
        if isinstance(value, ProcedureAddress):
            return self._execution.name_at(value)
        if isinstance(value, Address):
            return None
        return int(value) if isinstance(value, int) and value >= 0 else 1


def statement_count(unit: Unit) -> int:
    """Count the statements as they are written, without the exits."""
    code = words.blank_comments(unit.source.text)
    return sum(word in words.PIGLET_STATEMENTS for word in re.findall(words.WORD, code))
