"""Seeded programs: small ones with one meaning to test a pass on, and large ones to time it on."""

from typing import Final

TEST_SHAPE: Final = "test"
LARGE_SHAPES: Final = (
    *("compiled", "wide", "tangled", "many"),
    *("checked", "ladder", "nest", "crowded", "spilled", "half-set"),
)
SOURCE_LANGUAGES: Final = ("spiglet", "microIR", "piglet", "miniIR")
