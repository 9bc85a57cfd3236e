"""Rewrites of Spiglet that keep what a program does. `allocate` runs them before it allocates.

passes.py  Folds constants and copies, and drops dead code and needless jumps.
lower.py   Makes a program fit for the courses' tools. It is also the `lower` command.
"""
