"""Makes irlive's thresholds small, so that a small input is cut up as a large one is."""

from contextlib import contextmanager
from unittest.mock import patch

from irlive.liveness import live_sets, walk
from irlive.table import cells


@contextmanager
def cut_small(rng, rows=None):
    """Choose the size of a batch of rows, of a piece of a block, and of a stretch of the walk."""
    with (
        patch.object(cells, "ROWS_IN_A_BATCH", rows or rng.choice([1, 3, 20, 1000])),
        patch.object(live_sets, "LONGEST_PIECE", rng.choice([1, 2, 7, 256])),
        patch.object(walk, "_BLOCKS_AT_ONCE", rng.choice([1, 3, 256])),
    ):
        yield
