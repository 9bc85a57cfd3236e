"""What the courses' own tools accept and do. `check --as`, `run --strict` and `verify` use this.

There are two courses. UCLA's languages are Piglet, Spiglet and Kanga, and IIT Madras's are miniIR,
microIR and miniRA. Each course has a parser for each language, and grades with an interpreter.

languages.py    The six languages, and what their interpreters and the stage after Kanga need.
conformance.py  What a course's tools refuse, though irlive reads it.
quirks.py       Where the interpreters depart from a program's plain meaning.
"""
