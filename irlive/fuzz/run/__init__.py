"""Runs a user's pass, to judge what it prints or to time it.

campaign.py   One whole `test`: find the language, try programs, and reduce the failures.
subject.py    The pass under test, and what one run of it gives. command.py is for a command.
oracle.py     Judges one run. parts.py finds the code in it, and crashes.py reads its errors.
probe.py      Finds which language the pass takes. unusable.py says why it takes none.
reduction.py  Runs the pass on the reducer's candidates.
saved.py      The folder of saved failures.
process.py    Runs a command within bounds. watchdog.py ends it if irlive is killed.
timing.py     Times commands side by side, for `bench`. launcher.py measures each run.
growth.py     Tells how the time grows with the size.
"""
