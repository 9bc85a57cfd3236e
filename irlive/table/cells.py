"""Makes the table's cells the plain way. This is their definition, which bulk/ is held to."""

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any

from irlive.ir.packed import PackedProcedure
from irlive.ir.printing import quad_text
from irlive.liveness.analysis import Analysis
from irlive.liveness.def_use import Variables
from irlive.liveness.flow import branches_among, flow
from irlive.liveness.live_cells import LiveCells
from irlive.table.block_cells import BLOCK_CELLS
from irlive.table.lowered import LoweredView
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part, picked


class TableCells:
    """Spells the cells of one procedure."""

    def __init__(self, analysis: Analysis, notation: Notation) -> None:
        self.view = LoweredView(analysis.unit, analysis.procedure)
        self.notation = notation.of(self.view)
        self._def_use = analysis.sets.def_use
        self._live = LiveCells(analysis.sets, self.notation.new_set)
        self._labels = label_cells(analysis.procedure, notation)

    def of(self, part: Part, names: Iterable[str]) -> Columns:
        return named_columns(names, lambda name: self._make(part, name))

    def _make(self, part: Part, name: str) -> Columns:
        unit, procedure, positions = self.view.unit, self.view.procedure, part.positions
        if is_common(part, name):
            return {name: common_cells(part, name, self.notation)}
        match name:
            case "pos":
                return {name: list(map(repr, positions))}
            case "line":
                return {
                    name: list(map(repr, unit.source.lines(picked(procedure.offsets, positions))))
                }
            case "column":
                columns = unit.source.columns(picked(procedure.offsets, positions))
                return {name: list(map(repr, columns))}
            case "label":
                return {name: list(map(self._labels.get, positions, repeat("")))}
            case "statement":
                has_marks = self.notation.mark and self.view.is_lowered
                spell = self.view.spell if has_marks else unit.spell
                fields: Sequence[Sequence[Any]] = procedure.columns()[:6]
                quads = list(zip(*(picked(each, positions) for each in fields), strict=True))
                texts = {quad: quad_text(quad, spell) for quad in set(quads)}  # many recur
                return {name: list(map(texts.__getitem__, quads))}
            case "succ":
                succ = [repr(pos + 1) for pos in positions]
                for index in branches_among(picked(procedure.ops, positions)):
                    succ[index] = self.notation.successors(flow(procedure, positions[index]))
                return {name: succ}
            case "def" | "use":
                defs, uses = zip(*self._defs_and_uses(part), strict=True)
                cells = {each: self.notation.cell_of(each) for each in {*defs, *uses}}
                cell = cells.__getitem__
                return {"def": list(map(cell, defs)), "use": list(map(cell, uses))}
            case _:
                return live_cells(self._live, positions, part.lasts(), self.notation)

    def _defs_and_uses(self, part: Part) -> Iterable[tuple[Variables, Variables]]:
        if not part.blocks:
            return map(self._def_use.at, part.positions)
        ends = zip(part.positions, part.lasts(), strict=True)
        return (self._def_use.of_block(range(first, last + 1)) for first, last in ends)


def named_columns(names: Iterable[str], make: Callable[[str], Columns]) -> Columns:
    """Make just these columns. `make` may give a column's partner with it, as out with in."""
    made: Columns = {}
    for name in names:
        if name not in made:
            made |= make(name)
    return {name: made[name] for name in names}


def is_common(part: Part, name: str) -> bool:
    return name in ("procedure", "file") or (part.blocks is not None and name in BLOCK_CELLS)


def common_cells(part: Part, name: str, notation: Notation) -> list[str]:
    """Make a column that both ways make alike."""
    if part.blocks and name in BLOCK_CELLS:
        return part.blocks.cells(name, part.positions, notation)
    if name == "procedure":
        return [notation.label(part.view.procedure.name)] * len(part.positions)
    return [notation.path(part.view.unit.source.path)] * len(part.positions)


def live_cells(
    live: LiveCells[str], firsts: Sequence[int], lasts: Sequence[int], notation: Notation
) -> Columns:
    """Make the in and out cells of rows that start and end at these positions."""
    if firsts == lasts:
        ins, outs = live.of(firsts)
    else:
        ends = sorted({*firsts, *lasts})
        before, after = (dict(zip(ends, cells, strict=True)) for cells in live.of(ends))
        ins, outs = [before[pos] for pos in firsts], [after[pos] for pos in lasts]
    return {"in": notation.or_empty(ins), "out": notation.or_empty(outs)}


def label_cells(procedure: PackedProcedure, notation: Notation) -> dict[int, str]:
    """Return the cell of each position that has labels."""
    cells = {pos: notation.label(name) for name, pos in procedure.labels.items()}
    if len(cells) < len(procedure.labels):  # some position has several
        for pos, names in procedure.labels_by_position().items():
            cells[pos] = notation.separator.join(map(notation.label, names))
    return cells
