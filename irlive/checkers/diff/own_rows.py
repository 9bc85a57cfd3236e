"""Places the rows of a table that has irlive's own headings, and may show any rows and columns.

Each row is known by the columns that it has among procedure, pos, block, line and column. The rows
that share those cells are matched, in order, with the rows that irlive would write with them. If
the table has fewer, nothing tells which are missing, and the rows cannot be placed.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from irlive.checkers.diff.dumps.dump import IN, OUT, ROWS, Dump, DumpItem, LiveSet
from irlive.checkers.diff.numbering import Reference

_Cells = tuple[object, ...]


class _Place(NamedTuple):
    reference: Reference
    number: int  # its position, or its block
    positions: range

    def right_set(self, side: str) -> LiveSet:
        point = 2 * self.positions[0] if side == IN else 2 * self.positions[-1] + 1
        return self.reference.truth[point]


class _Placement(NamedTuple):
    of_blocks: bool
    places: list[tuple[DumpItem, _Place]]

    def _sets(self) -> tuple[list[_Cells], list[_Cells]]:
        """Return the sets of each row, and the right ones."""
        sides = [side for side in (IN, OUT) if side in self.places[0][0].sets]
        given = [tuple(map(row.sets.get, sides)) for row, _ in self.places]
        return list(given), [tuple(map(place.right_set, sides)) for _, place in self.places]

    def badness(self) -> tuple[int, int]:
        wrong_rows = sum(given != right for given, right in zip(*self._sets(), strict=True))
        return wrong_rows, -sum(len(place.positions) for _, place in self.places)

    def is_shuffled(self) -> bool:
        """Tell whether the rows are the right ones, in any order."""
        given, right = map(Counter, self._sets())
        return given == right


def place_own_rows(
    dump: Dump, chosen: Sequence[Reference], every: Callable[[], Sequence[Reference]]
) -> None:
    """Give each row its procedure and its number, or else mark the dump as adrift.

    A table that has a row which irlive would never write is someone else's, and is left alone.
    """
    rows = [item for item in dump.items if ROWS in item.forms()]
    if not rows or any(row.own_cells is None for row in rows):
        return
    columns = rows[0].own_cells or {}
    is_named, has_a_number = all(row.heading.name for row in rows), {"pos", "block"} & {*columns}
    is_surely_ours = bool(rows[0].heading.file)
    if is_named and "pos" in columns and dump.says == "pos":
        dump.is_placed = is_surely_ours
        return
    kinds = [True] if dump.says == "block" or "block" in columns else [False, True]
    if dump.says == "pos" or dump.has_statements:
        kinds = [False]
    found = list(_placements(rows, [chosen, every()], kinds, is_named))
    best = min(filter(None, found), key=_Placement.badness, default=None)
    is_wrong = not best or best.badness()[0]
    # `--proc` can put procedures in any order, which only their names would show.
    is_shuffled = best and not is_named and best.is_shuffled()
    if is_wrong and (None in found or is_shuffled or (is_surely_ours and not best)):
        dump.is_adrift = True
    elif best:
        dump.says = "block" if best.of_blocks else "pos"
        dump.is_placed = is_surely_ours or not has_a_number
        for row, place in best.places:
            row.heading, row.number = row.heading._replace(name=place.reference.name), place.number


def _placements(
    rows: list[DumpItem], scopes: list[Sequence[Reference]], kinds: list[bool], is_named: bool
) -> Iterator[_Placement | None]:
    """Yield each way in which irlive may have written the rows, or None if it has too few."""
    columns = [*(rows[0].own_cells or ()), *["procedure"] * is_named]
    given: dict[_Cells, list[DumpItem]] = defaultdict(list)
    for row in rows:
        cells = {"procedure": row.heading.name, **(row.own_cells or {})}
        given[tuple(map(cells.get, columns))].append(row)
    for references, of_blocks in product(dict.fromkeys(map(tuple, scopes)), kinds):
        written = _would_write(references, columns, of_blocks)
        lacking = [len(written[cells]) - len(alike) for cells, alike in given.items()]
        if not any(lacking):
            pairs = (zip(alike, written[cells], strict=True) for cells, alike in given.items())
            yield _Placement(of_blocks, [pair for each in pairs for pair in each])
        elif min(lacking) >= 0:
            yield None


def _would_write(
    references: Sequence[Reference], columns: list[str], of_blocks: bool
) -> dict[_Cells, list[_Place]]:
    places: dict[_Cells, list[_Place]] = defaultdict(list)
    for reference in references:
        analysis, source = reference.analysis, reference.analysis.unit.source
        starts = analysis.sets.blocks.starts if of_blocks else range(reference.exit + 2)
        for number, (start, end) in enumerate(pairwise(starts)):
            offset = analysis.procedure.offsets[start]
            cells = {"procedure": reference.name, "pos": start, "block": number}
            cells |= {"line": source.line(offset), "column": source.column(offset)}
            place = _Place(reference, number, range(start, end))
            places[tuple(map(cells.get, columns))].append(place)
    return places
