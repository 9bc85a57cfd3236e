"""Runs a user's pass, and judges what it prints.

campaign.py   One whole `test`: find the language, try programs, and reduce the failures.
subject.py    The pass under test, and what one run of it gives. command.py is for a command.
oracle.py     Judges one run.
probe.py      Finds which language the pass takes, or why it takes none.
reduction.py  Runs the pass on the reducer's candidates.
saved.py      The folder of saved failures.
process.py    Runs a command within bounds.
"""
