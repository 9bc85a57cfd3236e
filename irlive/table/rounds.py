"""The liveness table as each round of the iteration leaves it, for `table --rounds`."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from irlive.base import limits
from irlive.base.wording import count_of, quote
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.rounds import Round
from irlive.table.notation import Notation
from irlive.table.parts import Columns

Mark = Callable[[str], str]  # is given the variables that a round has added to a set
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


def round_changes(rounds: Iterable[Round]) -> Iterator[tuple[str, Round, Round]]:
    """Yield each round's title, with the sets before the round and after it."""
    earlier = None
    for number, latest in enumerate(rounds, 1):
        empty = [frozenset[int]()] * len(latest.ins)
        earlier = earlier or Round(empty, empty)
        pairs = zip(chain(*earlier), chain(*latest), strict=True)
        changed = sum(1 for before, after in pairs if before != after)
        outcome = f"{count_of(changed, 'set')} changed" if changed else "nothing changed"
        yield f"Round {number}: {outcome}", earlier, latest
        earlier = latest


def round_cells(
    final: Columns, earlier: Round, latest: Round, notation: Notation, mark: Mark
) -> Columns:
    """Return a round's table. The columns before `in` are those of the `final` table."""

    def cell(before: frozenset[int], after: frozenset[int]) -> str:
        kept = notation.cell_of(sorted(before))
        if before == after:
            return kept or notation.empty
        added = mark(notation.cell_of(sorted(after - before)))
        return f"{kept}{notation.separator}{added}" if kept else added

    live_in = list(map(cell, earlier.ins, latest.ins))
    return final | {"in": live_in, "out": list(map(cell, earlier.outs, latest.outs))}


def with_plus_signs(added: str) -> str:
    """Put a + before each name of a cell. A name that has a space in it is in quotes."""
    return re.sub(r"""(?:'[^']*'|"[^"]*"|\([^)]*\)|\S)+""", r"+\g<0>", added)
