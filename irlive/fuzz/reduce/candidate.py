"""A program under reduction, with a record of what one run of it did."""

import re
from collections import defaultdict
from functools import cached_property

from irlive.backend.interpreter.calls import Environment
from irlive.backend.interpreter.emulation import PigletEmulator
from irlive.backend.interpreter.execution import Execution
from irlive.backend.interpreter.loading import run_options
from irlive.backend.interpreter.values import Address, ProcedureAddress, Value
from irlive.base.source import Source
from irlive.fuzz.piglet_tree import PigletTree
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import NONE, Literal
from irlive.ir.reading import words
from irlive.ir.reading.parser import parse_source
from irlive.liveness.analysis import analyze_procedure

_WORDS_A_PARAMETER = 5  # so that making one a constant counts as progress


class Candidate:
    """A statement is known here by its offset in the text."""

    def __init__(self, text: str, max_steps: int) -> None:
        """Parse the text and run it. Raises IRError if it cannot be read."""
        self.text = text
        self.unit = parse_source(Source("", text))
        self.reached: set[int] = set()
        self.written: dict[int, Literal] = {}  # the first value that each statement wrote
        self.arguments: dict[str, list[Literal]] = {}  # of each procedure's first call
        self.steps = 0
        self.runs_clean = MAIN in self.unit.procedures and self._run(max_steps)

    @cached_property
    def tree(self) -> PigletTree:
        return PigletTree(self.text)

    def size(self) -> tuple[int, int, str]:
        """Return a key that every reduction must lower, so that reducing ends."""
        params = sum(each.params for each in self.unit.procedures.values())
        tokens = self.text.split()
        return len(tokens) + _WORDS_A_PARAMETER * params, sum(map(len, tokens)), self.text

    @cached_property
    def equal_by_chance(self) -> set[int]:
        """The statements that make a number which another of their procedure makes too."""
        makers = defaultdict(list)
        for name, procedure in self.unit.procedures.items():
            copies = procedure.copies()
            for pos, offset in enumerate(procedure.offsets):
                if isinstance(value := self.written.get(offset), int) and pos not in copies:
                    makers[name, value].append(offset)
        return {offset for offsets in makers.values() if offsets[1:] for offset in offsets}

    def loose_ends(self) -> int:
        """Count the temps that may be read unset, and the names of no procedure."""
        procedures, count = self.unit.procedures, 0
        for procedure in procedures.values():
            count += len(analyze_procedure(self.unit, procedure).unset_at_entry())
            count += len(set(procedure.procedure_mentions().values()) - procedures.keys())
        return count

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
        name, before = procedure.name, procedure.offsets[pos - 1]
        if name != MAIN and name not in self.arguments:
            given = map(variables.get, range(procedure.params))
            self.arguments[name] = list(map(self._literal, given))
        if before in self.reached and (dest := procedure.dests[pos - 1]) != NONE:
            self.written.setdefault(before, self._literal(variables.get(dest)))
        self.reached.add(procedure.offsets[pos])

    def _literal(self, value: Value) -> Literal:
        """Return a value as a program would write it. An address gives None."""
        if isinstance(value, ProcedureAddress):
            return self._execution.name_at(value)
        if isinstance(value, Address):
            return None
        return int(value) if isinstance(value, int) and value >= 0 else 1


def statement_count(unit: Unit) -> int:
    """Count the statements as they are written, without the exits."""
    code = words.blank_comments(unit.source.text)
    return sum(word in words.PIGLET_STATEMENTS for word in re.findall(words.WORD, code))
