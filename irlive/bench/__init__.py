"""`bench`, which times passes beside one another on ever larger procedures.

comparison.py  Takes the passes through the inputs.
timing.py      Times whole processes in turns. launcher.py measures each run.
growth.py      Tells how the time grows with the size.
formats.py     Writes the results. chart.py draws them.
"""
