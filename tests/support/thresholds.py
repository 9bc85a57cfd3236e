"""Makes irlive's thresholds small, so that a small input takes the ways of a large one."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from irlive.base.cores import Granularity
from irlive.table import entry
from irlive.table.bulk import joined, live, summary, table


@contextmanager
def bulk_rows(granularity):
    with ExitStack() as patches:
        for module in (joined, summary, table):
            patches.enter_context(patch.object(module, "ROWS", granularity))
        yield


@contextmanager
def in_bulk(rows=4000, crowded_from=live.CROWDED_FROM, *, is_expected=True):
    with (
        patch.object(entry, "BULK_PAYS_FROM", 0),
        bulk_rows(Granularity(10**9, rows)),
        patch.object(live, "CROWDED_FROM", crowded_from),
        patch.object(joined, "LONGEST_BLOCK", max(1, rows // 4)),
        patch.object(joined, "LiveSets", wraps=joined.LiveSets) as solved,
    ):
        yield
    assert solved.called == is_expected
