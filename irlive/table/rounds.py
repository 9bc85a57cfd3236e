"""The liveness table as each round of the iteration leaves it, for `table --rounds`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from irlive.base import limits
from irlive.base.columns import Columns
from irlive.base.wording import count_of, quote
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import Round, textbook_rounds
from irlive.table.cells import Batch, cells_of
from irlive.table.notation import Notation
from irlive.table.options import TableOptions, rows_to_show

_VISITS = {
    "backward": "from the last {} to the first, and computes out and then in",
    "forward": "from the first {} to the last, and computes in and then out",
}


def refuse_long_procedures(unit: Unit, procedures: Iterable[PackedProcedure]) -> None:
    for procedure in procedures:
        if (size := len(procedure) - 1) > limits.ROUNDS_STATEMENTS:
            message = (
                f"{quote(procedure.name)} has {size:,} statements, "
                f"and --rounds shows at most {limits.ROUNDS_STATEMENTS:,}"
            )
            hint = "choose a smaller procedure with --proc, or leave out --rounds"
            raise unit.source.error(procedure.offset, message, hint)


def about_rounds(options: TableOptions, mark: str) -> str:
    visits = _VISITS[options.order].format("block" if options.blocks else "position")
    return f"All sets start empty. Each round goes {visits}. {mark} marks what it added."


def round_tables(
    analysis: Analysis, options: TableOptions, notation: Notation, names: Sequence[str]
) -> Iterator[tuple[Batch, Columns]]:
    """Yield the whole table as each round leaves it."""
    cells = cells_of(analysis, notation, of_blocks=options.blocks)
    rows = rows_to_show(analysis, options)
    final = cells.columns(rows, names)
    rounds = textbook_rounds(analysis.sets, options.order, of_blocks=options.blocks)
    for index, (title, earlier, latest) in enumerate(_round_changes(rounds)):
        columns = round_cells(final, earlier, latest, notation, cells.speller.cell_of)
        yield Batch(cells.view, rows, is_first=index == 0, title=title), columns


def _round_changes(rounds: Iterable[Round]) -> Iterator[tuple[str, Round, Round]]:
    """Yield each round's title, with the sets before the round and after it."""
    earlier = None
    for number, latest in enumerate(rounds, 1):
        empty = [frozenset[int]()] * len(latest.ins)
        earlier = earlier or Round(empty, empty)
        pairs = zip(chain(*earlier), chain(*latest), strict=True)
        changed = sum(1 for before, after in pairs if before != after)
        yield round_title(number, changed), earlier, latest
        earlier = latest


def round_title(number: int, changed: int) -> str:
    outcome = f"{count_of(changed, 'set')} changed" if changed else "nothing changed"
    return f"Round {number}: {outcome}"


def round_cells(
    final: Columns,
    earlier: Round,
    latest: Round,
    notation: Notation,
    cell_of: Callable[[Sequence[int]], str],
) -> Columns:
    """Return a round's table. Its other columns than in and out are those of the `final` table."""

    def cell(before: frozenset[int], after: frozenset[int]) -> str:
        kept = cell_of(sorted(before))
        if before == after:
            return kept or notation.empty
        added = notation.added(cell_of(sorted(after - before)))
        return f"{kept}{notation.separator}{added}" if kept else added

    sides = zip(("in", "out"), earlier, latest, strict=True)
    return final | {side: list(map(cell, *sets)) for side, *sets in sides if side in final}
