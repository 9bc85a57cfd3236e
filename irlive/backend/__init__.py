"""What takes a program further: `lower`, `allocate` and `run`.

courses/      What the courses' own parsers and interpreters accept and do.
interpreter/  Runs all three dialects.
simplify/     Rewrites Spiglet as simpler Spiglet.
regalloc/     Turns Spiglet into Kanga.
"""
