"""Rewrites of Spiglet that keep what a program does. `allocate` runs them before it allocates.

propagate.py  Folds constants and copies into the statements that read them.
jumps.py      Drops needless jumps, labels and unreachable code.
dead_code.py  Drops assignments that nobody reads.
lower.py      Makes a program fit for the courses' tools. It is also the `lower` command.
"""
