"""The liveness pass: which variables may still be read, before and after each statement.

Read these in order:

flow.py          The successors of each statement, and the basic blocks.
def_use.py       What each statement writes and reads, and from that each block's gen and kill.
solver.py        Solves the equations for whole blocks. It uses bit_vectors.py and graph.py.
walk.py          Goes back through the blocks, and finds what enters and leaves the live set.
live_sets.py     Runs those steps on any code. analysis.py gives it a procedure's code.

The rest are read off the walk, or off the flow graph:

ranges.py        Live ranges.
pressure.py      The register pressure, and a procedure's summary.
interference.py  The interference graph.
mentions.py      Where each variable is written and read, and its spill weight.
values.py        Which writes reach which reads: the webs, and the dead stores.
paths.py         The path that keeps a variable live.
rounds.py        The same sets, solved slowly in rounds as by hand.
"""
