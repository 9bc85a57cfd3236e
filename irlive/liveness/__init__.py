"""The liveness pass: which variables may still be read, before and after each statement.

Read these in order:

flow.py          The successors of each statement.
blocks.py        The basic blocks. It uses graph.py.
def_use.py       What each statement writes and reads.
live_sets.py     The liveness equations. They are solved for blocks, and walked for statements.
solver.py        The worklist solver behind that. It uses bit_vectors.py.
analysis.py      Runs those steps on one procedure. graph_analysis.py holds them for any other IR.

The rest derive something from the live sets:

live_cells.py    The in and out set of every statement, in order. It uses cell_sets.py.
ranges.py        Live ranges.
interference.py  The interference graph.
loops.py         How deep in loops each block lies.
mentions.py      Where each variable is written and read, and its spill weight.
summary.py       The peak register pressure.
paths.py         The path that keeps a variable live.
rounds.py        The same sets, solved slowly in rounds as by hand.
"""
