"""Liveness analysis for Piglet, Spiglet and Kanga.

The names in `__all__` are the whole public API; submodules are private and may change. Each name is
imported when first used, so that a command loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from irlive.errors import IRError
from irlive.version import VERSION

if TYPE_CHECKING:
    from irlive.api.checks import check
    from irlive.api.classification import classify
    from irlive.api.comparison import diff
    from irlive.api.liveness import Liveness, analyze, solve
    from irlive.api.pipeline import allocate, lower, run
    from irlive.api.program import Program, load, parse
    from irlive.api.testing import test
    from irlive.api.three_address import analyze_blocks
    from irlive.api.verification import verify
    from irlive.statements.values import Procedure, Statement

__version__ = VERSION
__all__ = [
    "IRError",
    "Liveness",
    "Procedure",
    "Program",
    "Statement",
    "allocate",
    "analyze",
    "analyze_blocks",
    "check",
    "classify",
    "diff",
    "load",
    "lower",
    "parse",
    "run",
    "solve",
    "test",
    "verify",
]
_HOMES = {
    "checks": "check",
    "classification": "classify",
    "comparison": "diff",
    "liveness": "Liveness analyze solve",
    "pipeline": "allocate lower run",
    "program": "Procedure Program Statement load parse",
    "testing": "test",
    "three_address": "analyze_blocks",
    "verification": "verify",
}

if not TYPE_CHECKING:  # a type checker would take this to mean that every name exists

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"irlive.api.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'irlive' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
