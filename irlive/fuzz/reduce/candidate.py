"""A program under reduction, with a record of what one run of it did."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import filterfalse
from typing import Any, NamedTuple

from irlive.backend.interpreter.calls import Environment
from irlive.backend.interpreter.emulation import PigletEmulator
from irlive.backend.interpreter.execution import Execution
from irlive.backend.interpreter.loading import run_options
from irlive.backend.interpreter.values import Address, ProcedureAddress, Value
from irlive.base.source import Source
from irlive.fuzz.piglet_tree import PigletTree
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import NONE, Op
from irlive.ir.reading import words
from irlive.ir.reading.parser import parse_source
from irlive.ir.statements import Procedure, Statement, procedure_lines, procedure_of
from irlive.liveness.analysis import analyze_procedure

Place = tuple[str, int]  # a procedure's name and a position
_WORDS_A_PARAMETER = 5  # so that making one a constant counts as progress

JUMPS = ("JUMP", "CJUMP")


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
        return [procedure_of(self.unit, each) for each in self.unit.procedures.values()]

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


def _statement_at(case: Candidate, site: Any) -> Hashable:
    """Positions change as statements are dropped, so a place is known by what stands there."""
    if each := case.statements.get(site):
        return site[0], each.op, each.dest, each.args
    return tuple(_statement_at(case, part) for part in site) if isinstance(site, tuple) else site


class ReductionPass(NamedTuple):
    sites: Callable[[Candidate], list[Any]]
    apply: Callable[[Candidate, list[Any]], str]  # at some of the sites; returns the new text
    identity: Callable[[Candidate, Any], Hashable] = _statement_at  # of a site, through later edits


def temps_read(statement: Statement) -> list[str]:
    return [arg for arg in statement.args if isinstance(arg, str) and arg.startswith("TEMP ")]


def parameters(procedure: Procedure) -> list[str]:
    return [f"TEMP {index}" for index in range(procedure.params)]


def constant(statement: Statement, value: int | str) -> Statement:
    return replace(statement, op="MOVE", args=(value,))


def edited(case: Candidate, changes: Mapping[Place, Statement | None]) -> list[Procedure]:
    """Return the procedures with some statements replaced. Those replaced by None are dropped."""
    return [
        rebuilt(each, [changes.get((each.name, pos), old) for pos, old in enumerate(each)])
        for each in case.procedures
    ]


def rebuilt(procedure: Procedure, statements: list[Statement | None]) -> Procedure:
    """Replace a procedure's statements, and drop those that are None.

    Whatever reads a temp that is no longer set is dropped too. A label goes with the last jump
    to it.
    """
    set_before = {each.dest for each in procedure}
    while True:
        gone = set_before - {each.dest for each in statements if each} - set(parameters(procedure))
        readers = [
            pos
            for pos, each in enumerate(statements[:-1])
            if each and not gone.isdisjoint(temps_read(each))
        ]
        if not readers:
            break
        for pos in readers:
            statements[pos] = None
    targets = {each.args[-1] for each in statements if each and each.op in JUMPS}
    orphans = {each.args[-1] for each in procedure if each.op in JUMPS} - targets
    kept = []
    for old, new in zip(procedure, statements, strict=True):
        if new and orphans.isdisjoint(new.labels):
            kept.append(new)
        elif new:
            kept.append(replace(new, labels=tuple(filterfalse(orphans.__contains__, new.labels))))
        elif labels := tuple(label for label in old.labels if label in targets):
            kept.append(Statement("NOOP", labels=labels))
    kept[-1:-1] = [Statement("MOVE", temp, (0,)) for temp in temps_read(kept[-1]) if temp in gone]
    return replace(procedure, statements=kept)


def text_of(procedures: Iterable[Procedure]) -> str:
    return "\n".join("".join(procedure_lines(each)) for each in procedures)
