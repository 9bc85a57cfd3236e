"""Liveness analysis for the Piglet, Spiglet and Kanga compiler IRs.

    program = irlive.load("sum.spg")
    for row in irlive.analyze(program)["MAIN"]:
        print(row.pos, row.live_in, row.live_out)

The names in `__all__` are the whole public API. The submodules are private, and may change.
docs/python.md is the manual for the API, and docs/architecture.md is the guide to the source.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from irlive.base.errors import IRError
from irlive.base.version import VERSION

if TYPE_CHECKING:
    from irlive.api.backend import allocate, lower, run
    from irlive.api.checkers import check, diff, verify
    from irlive.api.exercises import analyze_blocks, classify
    from irlive.api.liveness import Liveness, analyze
    from irlive.api.program import Program, load, parse
    from irlive.api.solve import solve
    from irlive.api.testing import test
    from irlive.ir.statements import Procedure, Statement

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
# Each name is imported when it is first used, so that a command loads only what it needs.
_NAMES_IN = {
    "api.backend": ("allocate", "lower", "run"),
    "api.checkers": ("check", "diff", "verify"),
    "api.exercises": ("analyze_blocks", "classify"),
    "api.liveness": ("Liveness", "analyze"),
    "api.program": ("Program", "load", "parse"),
    "api.solve": ("solve",),
    "api.testing": ("test",),
    "ir.statements": ("Procedure", "Statement"),
}

if not TYPE_CHECKING:  # a type checker would take this to mean that every name exists

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_IN.items():
            if name in names:
                globals()[name] = getattr(import_module(f"irlive.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'irlive' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
