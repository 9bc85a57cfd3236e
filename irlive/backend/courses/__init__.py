"""What the courses' own tools accept and do. `check --as`, `run --strict` and `verify` use this.

There are two courses. UCLA's languages are Piglet, Spiglet and Kanga, and IIT Madras's are miniIR,
microIR and miniRA. Each course has a parser for each language, and grades with an interpreter.

languages.py         The operators and reserved words of the six languages.
grammars.py          What a course's parser refuses, though irlive reads it.
conformance.py       Whether a course's tools accept both a source and its translation.
limits.py            What the interpreters have room for, and what a Kanga header's numbers allow.
quirks.py            Where the interpreters depart from a program's plain meaning.
forgotten_writes.py  One more such quirk, which needs the program rewritten.
mips.py              What the stage after Kanga does to registers.
"""
