"""Lays procedures end to end, so that their statements are the rows of one set of columns."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from irlive.bulk.arrays import Ints, ints
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.liveness.def_use import def_use
from irlive.liveness.table import table_parts

SPAN_ROWS = 4000  # so that a span's arrays stay in the processor's cache


class Part(NamedTuple):
    """One of a procedure's `table_parts`, and the rows of the batch that it takes."""

    procedure: PackedProcedure
    positions: range
    rows: range


class Batch:
    """Some procedures, as one. Those that use the same temp share its bit in the solver.

    That does no harm, as no edge leads from one procedure to another.
    """

    def __init__(self, unit: Unit, procedures: Sequence[PackedProcedure], rules: str) -> None:
        self.unit = unit
        self.procedures = procedures
        # By procedure, and then the number of rows.
        self.first_rows = list(accumulate(map(len, procedures), initial=0))
        self.statements = _joined_statements(procedures)
        ends = zip(procedures, self.first_rows[1:], strict=True)
        returns = (end - 1 for procedure, end in ends if procedure.name != MAIN)
        self.def_use = def_use(unit, self.statements, rules, returns=returns)
        self.parts = [
            Part(procedure, positions, range(first + positions.start, first + positions.stop))
            for procedure, first in zip(procedures, self.first_rows, strict=False)
            for positions in table_parts(len(procedure))
        ]
        self.spans = _spans(self.parts)
        self.ops = np.frombuffer(self.statements.ops, np.uint8)  # by row

    def __len__(self) -> int:
        return self.first_rows[-1]

    def procedures_of(self, rows: Ints) -> Ints:
        """Return the index of each row's procedure."""
        return np.searchsorted(ints(self.first_rows), rows, "right") - 1


def _spans(parts: list[Part]) -> list[list[Part]]:
    """Group the parts into spans. A short remainder joins the last span."""
    spans, end = [[parts[0]]], parts[-1].rows.stop
    for part in parts[1:]:
        rows_so_far = part.rows.start - spans[-1][0].rows.start
        if min(rows_so_far, end - part.rows.start) >= SPAN_ROWS:
            spans.append([])
        spans[-1].append(part)
    return spans


def _joined_statements(procedures: Sequence[PackedProcedure]) -> PackedProcedure:
    if len(procedures) == 1:
        return procedures[0]
    joined = PackedProcedure("", 0, 0)
    for procedure in procedures:
        joined.extend(procedure)
    return joined
