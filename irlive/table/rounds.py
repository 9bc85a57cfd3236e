"""The liveness table as each round of the iteration leaves it, for `table --rounds`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from irlive.base import limits
from irlive.base.wording import count_of, quote
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import Round
from irlive.table.cells import TableCells
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part

_VISITS = {
    "backward": "from the last position to the first, and computes out and then in",
    "forward": "from the first position to the last, and computes in and then out",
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


def about_rounds(order: str, mark: str) -> str:
    return f"All sets start empty. Each round goes {_VISITS[order]}. {mark} marks what it added."


def round_parts(
    analysis: Analysis, rounds: Iterable[Round], notation: Notation, names: Sequence[str]
) -> Iterator[tuple[Part, Columns]]:
    """Yield the whole table as each round leaves it."""
    cells = TableCells(analysis, notation)
    whole = Part(cells.view, range(len(analysis.procedure)))
    final = cells.of(whole, names)
    for index, (title, earlier, latest) in enumerate(_round_changes(rounds)):
        columns = round_cells(final, earlier, latest, cells.notation)
        yield whole._replace(is_first=index == 0, title=title), columns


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


def round_cells(final: Columns, earlier: Round, latest: Round, notation: Notation) -> Columns:
    """Return a round's table. The columns before `in` are those of the `final` table."""

    def cell(before: frozenset[int], after: frozenset[int]) -> str:
        kept = notation.cell_of(sorted(before))
        if before == after:
            return kept or notation.empty
        added = notation.added(notation.cell_of(sorted(after - before)))
        return f"{kept}{notation.separator}{added}" if kept else added

    live_in = list(map(cell, earlier.ins, latest.ins))
    return final | {"in": live_in, "out": list(map(cell, earlier.outs, latest.outs))}
