"""Runs programs of all three dialects. Start with execution.py.

options.py    What a run checks.
values.py     What a variable can hold, and the faults that end a run.
loading.py    Turns labels and names into numbers before a procedure runs.
calls.py      The call stack, for Spiglet and for Kanga.
heap.py       The heap, without and with bounds checks.
execution.py  The main loop, and what each statement does.
emulation.py  Subclasses that behave as the courses' interpreters do, quirks included.
"""
