"""`check`: finds what is wrong or wasteful in one program. check.py runs every check.

findings.py   What a check reports, and the list of codes.
flow.py       Unset reads, dead stores and unreachable code.
structure.py  Unknown procedures, suspect labels, and Kanga that does not fit its headers.
registers.py  Kanga that breaks the calling convention.
dialect.py    What one course's own tools refuse, for `--as`.
formats.py    Writes the findings.
"""
