"""Makes a failing program small, as llvm-reduce does.

A *reduction pass* is one way to make a program smaller. It lists the *sites* at which it applies,
and any group of those can be tried at once.

reducer.py    The loop that drives the passes, and keeps each result that still fails.
candidate.py  A program under reduction, with what one run of it did.
passes.py     The passes, which drop or simplify procedures, statements and expressions.
choices.py    Makes the names, numbers and layout plain, as far as the failure allows.
"""
