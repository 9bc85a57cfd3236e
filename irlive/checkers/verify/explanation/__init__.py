"""Turns a failed proof into diagnostics for the user. Nothing here can change a verdict.

failures.py      The entry point, which makes one diagnostic for each cause.
paths.py         Finds a path on which a failure shows.
replay.py        Follows that path, and records where each value goes.
wrong_read.py    Traces a read that finds the wrong value. wrong_read_message.py words it.
diagnostics.py   The diagnostics themselves, and how a file's are ordered and folded.
side_by_side.py  Lines up the two procedures for the HTML page, and locates each temp.
"""
