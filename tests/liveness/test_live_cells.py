"""The in and out cells, which are made for any positions."""

from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

import irlive
from irlive.liveness import live_cells
from irlive.liveness.analysis import analyze_procedure
from irlive.liveness.cell_sets import SortedNames, SortedRuns, runs_of
from tests.support import reference
from tests.support.programs import arbitrary_rows, main_text, rngs


@given(rngs)
def test_sorted_runs_follow_a_plain_set(rng):
    runs, plain = SortedRuns(lambda start, end: [start, end], list), set()
    for _ in range(60):
        action = rng.choice(["add", "discard", "symmetric_difference_update"])
        several = rng.sample(range(12), rng.randrange(5))
        argument = several if action.endswith("update") else rng.randrange(12)
        getattr(runs, action)(argument)
        getattr(plain, action)(argument)
        assert runs.cell() == runs.copy().cell() == runs_of(sorted(plain))
        assert {each for run in runs.cell() for each in range(*run)} == plain


@given(rngs, st.integers(1, 7))
def test_any_positions_in_any_order_agree_with_the_plain_solver(rng, size):
    rows = arbitrary_rows(rng)
    unit, right = irlive.parse(main_text(rows))._unit, reference.table(rows)
    sets = analyze_procedure(unit, unit.procedures["MAIN"]).sets
    with patch.object(live_cells, "LONGEST_WALK", size):
        cells = live_cells.LiveCells(sets, lambda: SortedNames(unit.spell, set))
        for count in [len(sets), *rng.choices(range(1, len(sets) + 1), k=5)]:
            part = sorted(rng.sample(range(len(sets)), count))
            expected = [[column[pos] for pos in part] for column in (right.live_in, right.live_out)]
            assert list(cells.of(part)) == expected
