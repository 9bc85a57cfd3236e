"""A program that is being shrunk, with what one run of it did."""

import re
from collections import defaultdict
from functools import cached_property

from irlive.analysis.procedure import analyze_procedure
from irlive.errors import IRError
from irlive.interpreter.calls import Variables
from irlive.interpreter.demands import demands_for
from irlive.interpreter.execution import Execution
from irlive.interpreter.imitations import PigletInterpreter
from irlive.interpreter.values import Address, Code, Value
from irlive.ir import MAIN, NONE, Op, Procedure, Unit
from irlive.source import Source
from irlive.statements import values as public
from irlive.syntax import words
from irlive.syntax.outline import Outline
from irlive.syntax.parser import parse_source

Place = tuple[str, int]  # a procedure's name and a position
_WORDS_A_PARAMETER = 5  # so that making one a constant counts as progress


class Specimen:
    def __init__(self, text: str, max_steps: int) -> None:
        """Raises IRError for a text that cannot be read."""
        self.text = text
        self.unit = parse_source(Source("", text))
        self.reached: set[Place] = set()
        self.written: dict[Place, int | str | None] = {}  # the first value; None for an address
        self.ways: dict[Place, set[bool]] = defaultdict(set)  # whether a CJUMP fell through
        self.callees: dict[Place, set[str]] = defaultdict(set)
        self.arguments: dict[str, list[int | str | None]] = {}  # of each procedure's first call
        self.steps = 0
        self._last: tuple[Procedure, int] | None = None
        self.runs_clean = MAIN in self.unit.procedures and self._run(max_steps)

    @cached_property
    def procedures(self) -> list[public.Procedure]:
        made = (public.procedure_of(self.unit, each) for each in self.unit.procedures.values())
        return [public.Procedure(each.name, each.params, tuple(each)) for each in made]

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.text)

    def size(self) -> tuple[int, int, str]:
        """Every step must make it less, so shrinking ends."""
        params = sum(each.params for each in self.unit.procedures.values())
        tokens = self.text.split()
        return len(tokens) + _WORDS_A_PARAMETER * params, sum(map(len, tokens)), self.text

    def loose_ends(self) -> int:
        """Temps that may be read unset, and names of no procedure. A pass may choke on either."""
        unit, count = self.unit, 0
        for procedure in unit.procedures.values():
            count += len(analyze_procedure(unit, procedure).unset_at_entry())
            count += len(set(procedure.procedure_mentions().values()) - unit.procedures.keys())
        return count

    def suits_the_interpreters(self) -> bool:
        execution = PigletInterpreter(self.unit, None)
        return list(execution) == self._output and not (execution.fault or execution.out_of_room())

    def _run(self, max_steps: int) -> bool:
        demands = demands_for(lenient=False, strict=True)
        self._execution = execution = Execution(self.unit, max_steps, demands, visit=self._visit)
        self._output = list(execution)
        self.steps = execution.executed
        return not (execution.fault or execution.warnings)

    def _visit(self, procedure: Procedure, pos: int, variables: Variables) -> None:
        name, last = procedure.name, self._last
        if last and last[0].ops[last[1]] == Op.CALL:
            self.callees[last[0].name, last[1]].add(name)
            given = (self._literal(variables.get(temp)) for temp in range(procedure.params))
            self.arguments.setdefault(name, list(given))
        before = name, pos - 1
        if (
            before in self.reached
            and before not in self.written
            and procedure.dests[pos - 1] != NONE
        ):
            self.written[before] = self._literal(variables.get(procedure.dests[pos - 1]))
        if procedure.ops[pos] == Op.CJUMP:
            self.ways[name, pos].add(variables.get(procedure.lefts[pos]) == 1)
        self.reached.add((name, pos))
        self._last = procedure, pos

    def _literal(self, value: Value) -> int | str | None:
        if isinstance(value, Code):
            return self._execution.name_at(value)
        if isinstance(value, Address):
            return None
        return int(value) if isinstance(value, int) and value >= 0 else 1


def statement_count(unit: Unit) -> int:
    """As written, without the exits."""
    code = re.sub(words.COMMENT, " ", unit.source.text)
    return sum(word in words.PIGLET_STATEMENTS for word in re.findall(words.WORD, code))


def specimen_of(text: str, max_steps: int) -> Specimen | None:
    try:
        return Specimen(text, max_steps)
    except IRError:
        return None
