"""Programs in Piglet, Spiglet and Kanga: how they are held, read and printed.

The liveness pass needs only the first three. Read them in this order:

quads.py           One statement, with its variables as ints.
packed.py          A procedure and a whole file, made of quads.
machine.py         Kanga's registers, slots and calling convention, and what the operators compute.
statements.py      The public Statement and Procedure, with their variables as names.
printing.py        Statements and programs as text.
as_written.py      The user's own text of a statement.
reading/           Text to quads.
variable_names.py  Variables as people type them.
"""
