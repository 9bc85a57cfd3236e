"""The table, a row at a time and in order, without ever holding all of it."""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from typing import Generic, Protocol, TypeVar

from irlive.analysis.liveness import LiveSets
from irlive.analysis.procedure import Analysis
from irlive.dataflow.tiles import EMPTY
from irlive.flow.defuse import SEVERAL, Variables
from irlive.ir import NONE
from irlive.syntax.printer import statement_text

Name = TypeVar("Name")
Cell = TypeVar("Cell", covariant=True)


class Cells(Protocol[Cell]):
    """Neighbouring rows differ by a variable or two, so one live set is edited in place."""

    def toggle(self, variable: int) -> None: ...

    def live(self) -> Cell: ...

    def of(self, variables: Sequence[int]) -> Cell: ...


class Names(Generic[Name, Cell]):
    """Cells that `collect` makes of the names of a set, in order."""

    def __init__(self, spell: Callable[[int], Name], collect: Callable[[list[Name]], Cell]) -> None:
        self._name = spell
        self._collect = collect
        self._variables: list[int] = []
        self._names: list[Name] = []

    def toggle(self, variable: int) -> None:
        variables = self._variables
        index = bisect_left(variables, variable)
        if index < len(variables) and variables[index] == variable:
            del variables[index], self._names[index]
        else:
            variables.insert(index, variable)
            self._names.insert(index, self._name(variable))

    def live(self) -> Cell:
        return self._collect(self._names)

    def of(self, variables: Sequence[int]) -> Cell:
        if len(variables) == 1:  # spelt out for speed
            return self._collect([self._name(variables[0])])
        if len(variables) == 2:
            return self._collect([self._name(variables[0]), self._name(variables[1])])
        return self._collect([*map(self._name, variables)])


def table_rows(
    sets: LiveSets, cells: Cells[Cell]
) -> Iterator[tuple[int, list[int], Cell, Cell, Cell, Cell]]:
    """pos, succ, def, use, in and out."""
    blocks, solution, at = sets.blocks, sets.solution, sets.def_use.at
    nothing, listed = cells.of(()), EMPTY
    for block, live in sets.sweep(range(len(blocks))):
        span = blocks.positions(block)
        changes = _changes(sets, span, live)
        if live or len(changes) > len(span):
            for variable in solution.tiling.differing(listed, solution.leaving[block]):
                cells.toggle(variable)
            listed, live_out = solution.arriving(block), cells.live()
        else:
            live_out = nothing  # as at an ERROR; emptying the set would only mean refilling it
        for pos in span:
            live_in = live_out
            if (variable := changes.pop()) != NONE:
                while variable != NONE:
                    cells.toggle(variable)
                    variable = changes.pop()
                live_out = cells.live()
            defs, uses = at(pos)
            succ = [pos + 1] if changes else blocks.exits(block)
            defined, used = cells.of(defs) if defs else nothing, cells.of(uses) if uses else nothing
            yield pos, succ, defined, used, live_in, live_out


def _changes(sets: LiveSets, span: range, live: set[int]) -> "array[int]":
    """A stack with, for each position, the variables in just one of its sets, and then NONE.

    `live` is turned from the block's out set into its in set.
    """
    changes, (defs, first_uses, second_uses, several) = array("q"), sets.def_use
    for pos in reversed(span):
        changes.append(NONE)
        uses: Variables = first_uses[pos], second_uses[pos]
        if (dest := defs[pos]) == SEVERAL:
            written, uses = several[pos]
            ended = live.intersection(written).difference(uses)
            live -= ended
            changes.extend(ended)
        elif dest in live and dest not in uses:
            live.remove(dest)
            changes.append(dest)
        for variable in uses:
            if variable not in live and variable != NONE:
                live.add(variable)
                changes.append(variable)
    return changes


def listing(
    analysis: Analysis, spell: Callable[[int], str] | None = None
) -> Iterator[tuple[int, tuple[str, ...], str]]:
    """The line, the labels and the text of each position."""
    procedure, unit = analysis.procedure, analysis.unit
    lines = unit.source.lines(procedure.offsets)
    labels = map(procedure.labels_by_position().get, range(len(procedure)), repeat(()))
    texts = map(statement_text, procedure.fields(), repeat(spell or unit.spell))
    return zip(lines, labels, texts, strict=True)
