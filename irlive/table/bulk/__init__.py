"""The liveness table of a large input, made thousands of rows at a time with NumPy.

The plain way, in table/cells.py, is the definition. This package gives the same cells, by the same
flow builder and solver, and hands them to the same formats. It only replaces the loops that run
Python for every statement.

Several short procedures are *joined* end to end, and solved as one flow graph, whose statements are
its *rows*. A long procedure is solved alone. The cells are then made for a *batch* of the table's
parts at once, which has a few thousand rows.

A block of n rows has n + 1 *points*, and a row's in and out are the sets at the points around it.
Each read or write is an *event* at the point before its row. Take this block, out of which TEMP 9
is live:

    point  row                              events             live
      0
           MOVE TEMP 9 PLUS TEMP 4 1        read 4, write 9    at 0: 4 7
      1
           MOVE TEMP 4 TEMP 7               read 7, write 4    at 1: 7 9
      2
           PRINT TEMP 4                     read 4             at 2: 4 9
      3                                     read 9             at 3: 9

Sorted by variable and then by point, the events answer two questions:

    TEMP 4   read at 0, write at 1, read at 2
    TEMP 7   read at 1
    TEMP 9   write at 0, read at 3

1. A variable's first event in a block is its gen if it is a read, and otherwise its kill. So this
   block generates 4 and 7, and kills 9. That is all that the solver needs.
2. The solver says what is live out of the block, which counts as a read at the last point. A read
   makes a variable live back to just after its previous event, or else to the block's start. So
   4 is live at 0 and at 2, 7 from 0 to 1, and 9 from 1 to 3. Sorted by point, those are the sets.

Read these in order:

arrays.py    A few operations on arrays that NumPy has no word for.
events.py    The points and the events of some blocks, and those two answers.
joined.py    Joins procedures and solves them. live.py unpacks what the solver found.
spelling.py  Writes variables, and sets of them.
cells.py     Makes the cells of a batch.
table.py     Hands those to a format. text.py lays them out for a file or a pipe.
summary.py   Counts what `summary` prints.
"""

import sys

from irlive.base.resources import is_address_space_limited


def load_numpy() -> bool:
    """Import NumPy, and tell whether this package can use it. If not, the plain way will do.

    Its linear algebra reserves address space as it loads, and ends the process if it cannot.
    """
    is_64_bit = sys.maxsize > 1 << 32
    if not is_64_bit or is_address_space_limited():
        return False
    try:
        import numpy

        return int(numpy.__version__.partition(".")[0]) >= 2
    except Exception:  # a broken installation may raise anything
        return False
