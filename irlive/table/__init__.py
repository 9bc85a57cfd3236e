"""The liveness table, and the other views of liveness, in each format. Start with entry.py.

entry.py          The one way in, for the command and for Python.
options.py        Which view, rows and columns are to be shown.
cells.py          Makes the cells of a batch of rows.
notation.py       Spells variables and sets of them, and reads the live sets off the walk.
lowered.py        Relates the rows of lowered Piglet to the text that the user wrote.
rounds.py         The table after each round of the iteration.
formats/          Writes the cells, and the other views, as text, JSON, CSV, Markdown or DOT.
listings.py       The table of one Liveness, which may be of any other IR, for Python to show.
"""
