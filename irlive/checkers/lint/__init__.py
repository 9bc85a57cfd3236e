"""`check`: finds what is wrong or wasteful in one program. check.py runs every check.

findings.py   What a check reports, the list of codes, and their formats.
flow.py       Unset reads, dead stores, unreachable code, and breaches of the calling convention.
structure.py  Unknown procedures, suspect labels, bad frames, and what `--as` refuses.

A new check yields findings through its Reporter, is called in check.py, and has its code in CODES.
"""
