"""Makes the cells of a procedure's table. It goes a batch of rows at a time, to save memory."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import repeat
from typing import NamedTuple, TypeVar

from irlive.base.columns import Columns
from irlive.ir.printing import public_form
from irlive.liveness.analysis import Analysis
from irlive.liveness.flow import branches_among, flow
from irlive.liveness.pressure import pressures
from irlive.table.lowered import LoweredView
from irlive.table.notation import LiveCells, Notation

Value = TypeVar("Value")

ROWS_IN_A_BATCH = 1000
_NUMERALS = list(map(repr, range(ROWS_IN_A_BATCH + 1)))


class Batch(NamedTuple):
    """Some rows of one procedure's table, which can be made and written by themselves."""

    view: LoweredView
    rows: Sequence[int]  # ascending positions, or in a table of blocks their numbers
    is_first: bool = True
    is_last: bool = True
    title: str = ""  # of a round


def batches_of(view: LoweredView, rows: Sequence[int]) -> list[Batch]:
    size = ROWS_IN_A_BATCH
    return [
        Batch(view, rows[start : start + size], start == 0, start + size >= len(rows))
        for start in range(0, len(rows), size)
    ]


class StatementCells:
    """Spells the columns of one procedure's table, in which a row is a statement."""

    def __init__(self, analysis: Analysis, notation: Notation) -> None:
        self._unit, self._procedure, _, self._sets = analysis
        self.view = LoweredView(self._unit, self._procedure)
        self.speller, self._notation = notation.of(self.view), notation
        self._walk, self._live = self._sets.walk(), LiveCells(self.speller)

    def columns(self, rows: Sequence[int], names: Iterable[str]) -> Columns:
        """Make just these columns. One may bring its partner, as in does out."""
        made: Columns = {}
        for name in names:
            if name not in made:
                made |= self._make(name, rows)
        return {name: made[name] for name in names}

    def _make(self, name: str, positions: Sequence[int]) -> Columns:
        procedure, source = self._procedure, self._unit.source
        match name:
            case "pos":
                cells = _numerals(positions)
            case "line":
                cells = list(map(repr, source.lines(_picked(procedure.offsets, positions))))
            case "label":
                cells = list(map(self._labels.get, positions, repeat("")))
            case "statement":
                fields = [_picked(each, positions) for each in procedure.columns()[:6]]
                cells = self.speller.statements.texts(fields)
            case "succ":
                cells = self._successors(positions)
            case "def" | "use":
                return self._defs_and_uses(positions)
            case "in" | "out":
                return self._ins_and_outs(positions, positions)
            case "dies":
                cells = list(map(self.speller.cell_of, self._last_reads(positions)))
            case "across":
                cells = list(map(self.speller.cell_of, self._survivors(positions)))
            case "pressure":
                cells = list(map(repr, _picked(self._pressures, positions)))
            case "loop_depth":
                blocks = self._sets.blocks
                cells = [repr(blocks.loop_depths[blocks.block_of(pos)]) for pos in positions]
            case "op" | "dest" | "args":
                return self._parts(positions)
            case "params":
                cells = [repr(procedure.params)] * len(positions)
            case "column":
                cells = list(map(repr, source.columns(_picked(procedure.offsets, positions))))
            case "procedure":
                cells = [self._notation.label(procedure.name)] * len(positions)
            case _:
                cells = [self._notation.path(source.path)] * len(positions)
        return {name: cells}

    @cached_property
    def _labels(self) -> dict[int, str]:
        """The cell of each position that has labels."""
        labels, spell = self._procedure.labels, self._notation.label
        cells = dict(zip(labels.values(), map(spell, labels), strict=True))
        if len(cells) < len(labels):  # some position has several
            for pos, names in self._procedure.labels_by_position().items():
                cells[pos] = self._notation.separator.join(map(spell, names))
        return cells

    @cached_property
    def _pressures(self) -> list[int]:
        return pressures(self._sets)

    def _last_reads(self, positions: Sequence[int]) -> list[list[int]]:
        """Return what each statement reads for the last time."""
        uses_at, outs = self._sets.def_use.uses_at, self._sets.outs(positions)
        return [[each for each in uses_at(pos) if each not in live] for pos, live in outs][::-1]

    def _survivors(self, positions: Sequence[int]) -> list[list[int]]:
        """Return what must survive each call. Any other statement has nothing."""
        sets, found = self._sets, dict[int, list[int]]()
        for pos, live in sets.outs([pos for pos in positions if sets.code.is_call[pos]]):
            found[pos] = sorted(live.difference(sets.def_use.defs_at(pos)))
        return [found.get(pos, []) for pos in positions]

    def _parts(self, positions: Sequence[int]) -> Columns:
        notation = self._notation

        def word(part: str | int | None) -> str:
            if part is None:
                return notation.null
            return notation.label(part) if isinstance(part, str) else repr(part)

        columns: Columns = {"op": [], "dest": [], "args": []}
        for pos in positions:
            op, dest, args = public_form(self._procedure[pos], self.speller.in_full)
            columns["op"].append(word(op))
            columns["dest"].append(word(dest))
            columns["args"].append(notation.separator.join(map(word, args)))
        return columns

    def _successors(self, positions: Sequence[int]) -> list[str]:
        if isinstance(positions, range):
            cells = _numerals(range(positions.start + 1, positions.stop + 1))
        else:
            cells = [repr(pos + 1) for pos in positions]
        for row in branches_among(_picked(self._procedure.ops, positions)):
            cells[row] = self._notation.successors(flow(self._procedure, positions[row]))
        return cells

    def _defs_and_uses(self, positions: Sequence[int]) -> Columns:
        defs, first_uses, second_uses, several = self._sets.def_use
        name, separator = self.speller.names, self._notation.separator
        written = list(map(name.__getitem__, _picked(defs, positions)))
        pairs = zip(_picked(first_uses, positions), _picked(second_uses, positions), strict=True)
        read = []
        for lower, higher in pairs:
            if lower > higher:
                lower, higher = higher, lower
            is_alone = lower < 0 or lower == higher
            read.append(name[higher] if is_alone else f"{name[lower]}{separator}{name[higher]}")
        for row, pos in enumerate(positions) if several else ():
            if pos in several:
                written[row], read[row] = map(self.speller.cell_of, several[pos])
        return {"def": written, "use": read}

    def _ins_and_outs(self, firsts: Sequence[int], lasts: Sequence[int]) -> Columns:
        cells = self._live.cells(self._walk.changes(firsts, lasts))
        return {"in": cells[::-2], "out": cells[-2::-2]}


class BlockCells(StatementCells):
    """Here a row is a basic block. Its other cells are those of its first statement."""

    def _make(self, name: str, rows: Sequence[int]) -> Columns:
        blocks, notation = self._sets.blocks, self._notation
        firsts = _picked(blocks.starts, rows)
        match name:
            case "block":
                cells = _numerals(rows)
            case "pos":
                spans = map(blocks.positions, rows)
                cells = [f"{each[0]}{notation.between_ends}{each[-1]}" for each in spans]
            case "pressure":
                spans = map(blocks.positions, rows)
                cells = [repr(max(_picked(self._pressures, span))) for span in spans]
            case "dies":
                ends = ((self._sets.block_in(row), self._sets.block_out(row)) for row in rows)
                cells = [self.speller.cell_of(sorted(set(a).difference(b))) for a, b in ends]
            case "across":
                cells = list(map(self.speller.cell_of, self._across_calls(rows)))
            case "succ":
                cells = list(map(notation.successors, _picked(blocks.graph.succ, rows)))
            case "def" | "use":
                sides = map(self._sets.def_use.of_block, map(blocks.positions, rows))
                defs, uses = (
                    [*map(self.speller.cell_of, each)] for each in zip(*sides, strict=True)
                )
                return {"def": defs, "use": uses}
            case "in" | "out":
                return self._ins_and_outs(firsts, [blocks.starts[row + 1] - 1 for row in rows])
            case _:
                return super()._make(name, firsts)
        return {name: cells}

    def _across_calls(self, rows: Sequence[int]) -> list[list[int]]:
        """Return what must survive any of each block's calls."""
        blocks, crossing = self._sets.blocks, {row: set[int]() for row in rows}
        positions = [pos for row in rows for pos in blocks.positions(row)]
        for pos, variables in zip(positions, self._survivors(positions), strict=True):
            crossing[blocks.block_of(pos)].update(variables)
        return list(map(sorted, crossing.values()))


def cells_of(analysis: Analysis, notation: Notation, *, of_blocks: bool) -> StatementCells:
    return (BlockCells if of_blocks else StatementCells)(analysis, notation)


def _picked(column: Sequence[Value], rows: Sequence[int]) -> Sequence[Value]:
    if isinstance(rows, range):
        return column[rows.start : rows.stop]
    return list(map(column.__getitem__, rows))


def _numerals(numbers: Sequence[int]) -> list[str]:
    if isinstance(numbers, range) and numbers.stop <= len(_NUMERALS):
        return _NUMERALS[numbers.start : numbers.stop]
    return list(map(repr, numbers))
