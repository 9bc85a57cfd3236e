"""Makes the table's cells the plain way. This is their definition, which bulk/ is held to."""

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any

from irlive.ir.packed import PackedProcedure
from irlive.ir.printing import quad_text
from irlive.liveness.analysis import Analysis
from irlive.liveness.flow import branches_among, flow
from irlive.liveness.live_cells import LiveCells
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
        match name:
            case "pos":
                return {name: list(map(repr, positions))}
            case "line":
                return {
                    name: list(map(repr, unit.source.lines(picked(procedure.offsets, positions))))
                }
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
                    succ[index] = succ_cell(procedure, positions[index], self.notation)
                return {name: succ}
            case "def" | "use":
                defs, uses = zip(*map(self._def_use.at, positions), strict=True)
                cells = {each: self.notation.cell_of(each) for each in {*defs, *uses}}
                cell = cells.__getitem__
                return {"def": list(map(cell, defs)), "use": list(map(cell, uses))}
            case _:
                ins, outs = map(self.notation.or_empty, self._live.of(positions))
                return {"in": ins, "out": outs}


def named_columns(names: Iterable[str], make: Callable[[str], Columns]) -> Columns:
    """Make just these columns. `make` may give a column's partner with it, as out with in."""
    made: Columns = {}
    for name in names:
        if name not in made:
            made |= make(name)
    return {name: made[name] for name in names}


def succ_cell(procedure: PackedProcedure, pos: int, notation: Notation) -> str:
    match flow(procedure, pos):
        case [only]:
            return repr(only)
        case [one, other]:
            lower, higher = (one, other) if one < other else (other, one)
            return f"{lower}{notation.separator}{higher}"
    return notation.empty


def label_cells(procedure: PackedProcedure, notation: Notation) -> dict[int, str]:
    """Return the cell of each position that has labels."""
    cells = {pos: notation.label(name) for name, pos in procedure.labels.items()}
    if len(cells) < len(procedure.labels):  # some position has several
        for pos, names in procedure.labels_by_position().items():
            cells[pos] = notation.separator.join(map(notation.label, names))
    return cells
