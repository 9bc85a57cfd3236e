"""The liveness table as each round of the iteration leaves it, for `table --rounds`."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from irlive.base import limits
from irlive.base.wording import count_of, quote
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.rounds import Round, textbook_rounds
from irlive.render.columns import Notation, TableColumns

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


def round_tables(
    analysis: Analysis,
    order: str,
    final: TableColumns,
    notation: Notation,
    mark: Callable[[str], str],
) -> Iterator[tuple[str, TableColumns]]:
    """Yield each round's title and table. The columns before `in` are those of the `final` table.

    `mark` is given the variables that the round has added to a set.
    """

    def cell(before: frozenset[int], after: frozenset[int]) -> str:
        kept = notation.cell_of(sorted(before))
        if before == after:
            return kept
        added = mark(notation.cell_of(sorted(after - before)))
        return f"{kept}{notation.separator}{added}" if kept else added

    empty = [frozenset[int]()] * len(analysis.sets)
    earlier = Round(empty, empty)
    for number, latest in enumerate(textbook_rounds(analysis.sets, order), 1):
        pairs = zip(chain(*earlier), chain(*latest), strict=True)
        changed = sum(1 for before, after in pairs if before != after)
        outcome = f"{count_of(changed, 'set')} changed" if changed else "nothing changed"
        live_in = list(map(cell, earlier.ins, latest.ins))
        live_out = list(map(cell, earlier.outs, latest.outs))
        yield f"Round {number}: {outcome}", final._replace(live_in=live_in, live_out=live_out)
        earlier = latest
