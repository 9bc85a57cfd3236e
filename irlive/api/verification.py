"""Checking someone else's allocation."""

from irlive.api.program import Program
from irlive.verification.verdict import Verdict, verify_units


def verify(source: Program, kanga: Program) -> Verdict:
    """Whether `kanga` is a right allocation of `source`. Raises IRError for other dialects."""
    return verify_units(source._unit, kanga._unit)
