"""The liveness table, and the other views of liveness, in each format. Start with entry.py.

entry.py          The one way in, for the command and for Python. It chooses plain or bulk.
shown.py          What to show. selection.py finds those rows.
parts.py          Cuts a procedure's table into parts, whose cells are made and written in turn.
cells.py          Makes a part's cells the plain way. notation.py says how a set is spelt.
block_cells.py    The cells that only a table of basic blocks has.
bulk/             Makes the same cells for a large input, with NumPy.
lowered.py        Relates the rows of lowered Piglet to the text that the user wrote.
rounds.py         The table after each round of the iteration.
formats/          Writes the cells, and the other views, as text, JSON, CSV, Markdown or DOT.
python_tables.py  The table of one Liveness, which may be of any other IR, for Python to show.
"""
