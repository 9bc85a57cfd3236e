"""The proof of one procedure. docs/verify.md states the theorem. Read the files in this order:

guesses.py    what the checker is told, and need not trust
sides.py      how Spiglet and Kanga name variables, pass arguments and return
joint.py      the two procedures as one program, with a claim wherever they must agree
ssa.py        the instruction whose value each operand reads
constants.py  which values are constant, and which steps can be reached
equality.py   whether two values are always equal
checker.py    holds each claim, and each computation of the target, against those
headers.py    what must hold of headers and names, whatever way a run takes
"""
