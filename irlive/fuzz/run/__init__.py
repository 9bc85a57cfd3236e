"""Runs a user's pass, to judge what it prints or to time it.

campaign.py   One whole `test`: find the language, try programs, and reduce a failure.
subject.py    The pass under test, and what one run of it gives. command.py is for a command.
oracle.py     Judges one run.
probe.py      Finds which language the pass takes.
reduction.py  Runs the pass on the reducer's candidates.
process.py    Runs a command within bounds, and leaves no process behind.
timing.py     Times commands side by side, for `bench`.
"""
