"""Guesses how the target corresponds to the source. Nothing here can make a proof unsound.

procedures.py      Which procedure stands for which.
conventions.py     Which calling convention the Kanga keeps.
branches.py        Which branches and allocations one side does without.
single_program.py  Analyses one side alone, for the two above.
search.py          Tries alignments until the checker accepts one.
"""
