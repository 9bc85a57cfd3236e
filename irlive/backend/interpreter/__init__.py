"""Runs programs of all three dialects. Start with execution.py.

values.py     What a variable and the heap can hold, and the faults that end a run.
loading.py    Says what a run checks, and turns labels and names into numbers before it.
calls.py      The call stack, for Spiglet and for Kanga.
execution.py  The main loop, and what each statement does.
emulation.py  Subclasses that behave as the courses' interpreters do, quirks included.
"""
