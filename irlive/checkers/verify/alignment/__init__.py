"""Guesses how the target corresponds to the source. Nothing here can make a proof unsound.

conventions.py     Which procedure stands for which, and which calling convention the Kanga keeps.
single_program.py  Analyses one side alone, for the other two.
search.py          Guesses which branches one side does without, until the checker accepts that.
"""
