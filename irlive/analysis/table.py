"""The table, a row at a time and in order, without ever holding all of it."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial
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

    @property
    def live(self) -> Callable[[], Cell]: ...

    def of(self, variables: Sequence[int]) -> Cell: ...


class Names(Generic[Name, Cell]):
    """Cells that `collect` makes of the names of a set, in order."""

    def __init__(self, spell: Callable[[int], Name], collect: Callable[[list[Name]], Cell]) -> None:
        self.name = spell
        self._collect = collect
        self._variables: list[int] = []
        self._names: list[Name] = []
        self.live: Callable[[], Cell] = partial(collect, self._names)

    def toggle(self, variable: int) -> None:
        variables = self._variables
        index = bisect_left(variables, variable)
        if index < len(variables) and variables[index] == variable:
            del variables[index], self._names[index]
        else:
            variables.insert(index, variable)
            self._names.insert(index, self.name(variable))

    def of(self, variables: Sequence[int]) -> Cell:
        return self._collect([*map(self.name, variables)])


def table_rows(
    sets: LiveSets, cells: Cells[Cell]
) -> Iterator[tuple[int, list[int], Cell, Cell, Cell, Cell]]:
    """pos, succ, def, use, in and out."""
    blocks, live = sets.blocks, live_cells(sets, cells)
    for block in range(len(blocks)):
        span = blocks.positions(block)
        for pos, (live_in, live_out) in zip(span, live, strict=False):
            defs, uses = sets.def_use.at(pos)
            succ = [pos + 1] if pos + 1 < span.stop else blocks.exits(block)
            yield pos, succ, cells.of(defs), cells.of(uses), live_in, live_out


def live_cells(sets: LiveSets, cells: Cells[Cell]) -> Iterator[tuple[Cell, Cell]]:
    """In and out of each position."""
    blocks, solution, toggle, cell = sets.blocks, sets.solution, cells.toggle, cells.live
    nothing, listed = cells.of(()), EMPTY
    for block, live in sets.sweep(range(len(blocks))):
        span = blocks.positions(block)
        changes = _changes(sets, span, live)
        if live or len(changes) > len(span):
            for variable in solution.tiling.differing(listed, solution.leaving[block]):
                toggle(variable)
            listed, live_in = solution.arriving(block), cell()
        else:
            live_in = nothing  # as at an ERROR; emptying the set would only mean refilling it
        is_changed = False
        for variable in reversed(changes):
            if variable != NONE:
                toggle(variable)
                is_changed = True
            else:
                live_out = cell() if is_changed else live_in
                yield live_in, live_out
                live_in, is_changed = live_out, False


def _changes(sets: LiveSets, span: range, live: set[int]) -> list[int]:
    """A stack with, for each position, the variables in just one of its sets, and then NONE.

    `live` is turned from the block's out set into its in set.
    """
    changes, (defs, first_uses, second_uses, several) = list[int](), sets.def_use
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
