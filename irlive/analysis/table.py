"""The table, a row at a time and in order, without ever holding all of it."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import repeat
from typing import TypeVar

from irlive.analysis.liveness import CHECKPOINT_GAP, LiveSets
from irlive.analysis.procedure import Analysis
from irlive.syntax.printer import statement_text

Name = TypeVar("Name")
Cell = TypeVar("Cell")


def table_rows(
    sets: LiveSets, spell: Callable[[int], Name], collect: Callable[[list[Name]], Cell]
) -> Iterator[tuple[int, list[int], Cell, Cell, Cell, Cell]]:
    """pos, succ, def, use, in and out. `collect` makes a cell of the names of a set, in order.

    Neighbouring rows differ by a variable or two, so one sorted list of names is edited in place.
    """
    name_of: Callable[[int], Name] = lru_cache(maxsize=1 << 14)(spell)
    at, nothing = sets.def_use.at, collect([])
    for start, end, succ, variables in _stretches(sets):
        names = list(map(name_of, variables))
        live_out = collect(names)
        rows = []
        for pos in range(end - 1, start - 1, -1):
            defs, uses = at(pos)
            defined, used = [], []
            for variable in defs:
                defined.append(name_of(variable))
                index = bisect_left(variables, variable)
                if index < len(variables) and variables[index] == variable:
                    del variables[index], names[index]
            for variable in uses:
                used.append(name := name_of(variable))
                index = bisect_left(variables, variable)
                if index == len(variables) or variables[index] != variable:
                    variables.insert(index, variable)
                    names.insert(index, name)
            live_in = collect(names) if defs or uses else live_out
            def_cell = collect(defined) if defs else nothing
            rows.append(
                (pos, succ, def_cell, collect(used) if uses else nothing, live_in, live_out)
            )
            live_out, succ = live_in, [pos]
        yield from reversed(rows)


def _stretches(sets: LiveSets) -> Iterator[tuple[int, int, list[int], list[int]]]:
    """Blocks, long ones cut at checkpoints: start, end, and the last position's succ and out."""
    blocks = sets.blocks
    for block in range(len(blocks)):
        start, end = blocks.starts[block], blocks.starts[block + 1]
        while end - start > CHECKPOINT_GAP:
            cut = start + CHECKPOINT_GAP - start % CHECKPOINT_GAP
            yield start, cut, [cut], sorted(sets.live_out(cut - 1))
            start = cut
        yield start, end, blocks.exits(block), sorted(sets.block_out(block))


def listing(analysis: Analysis) -> Iterator[tuple[int, tuple[str, ...], str]]:
    """The line, the labels and the text of each position."""
    procedure, unit = analysis.procedure, analysis.unit
    lines = map(unit.source.line, procedure.offsets)
    labels = map(procedure.labels_by_position().get, range(len(procedure)), repeat(()))
    texts = map(statement_text, procedure.fields(), repeat(unit.spell))
    return zip(lines, labels, texts, strict=True)
