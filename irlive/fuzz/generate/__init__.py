"""Makes seeded programs: small ones to test a pass on, and large ones to time it on.

program.py       The entry point, which also lowers a test program.
plan.py          What each test program stresses, and the source of its random choices.
procedures.py    Writes a test program's statements. It uses expressions.py.
targeted.py      Writes the few test programs that each aim at a known mistake.
free_choices.py  Chooses its names, numbers and layout.
large_shapes.py  The large procedures for timing.
"""

from typing import Final

TEST_SHAPE: Final = "test"
LARGE_SHAPES: Final = (
    *("typical", "compiled", "wide", "tangled", "many"),
    *("checked", "ladder", "nest", "crowded", "spilled", "half-set"),
)
