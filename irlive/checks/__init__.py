"""`check`: what is wrong or wasteful in a program. `procedure.py` runs every check."""
