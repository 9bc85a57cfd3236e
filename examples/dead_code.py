"""Dead-code elimination, as a filter: python dead_code.py < in.spg > out.spg"""

import sys

import irlive
from irlive import Liveness, Procedure, Program

# Calls and allocations have effects, and loads and divisions can fault, so those stay.
PURE = {"MOVE", "PLUS", "MINUS", "TIMES", "LT", "LE", "NE"}


def without_dead_code(procedure: Procedure, live: Liveness[str]) -> Procedure:
    """A statement goes if its value is never needed, even through a chain or around a loop."""
    pure = [pos for pos, each in enumerate(procedure) if each.op in PURE]
    return procedure.replaced({pos: [] for pos in live.dead_stores(pure)})


def eliminate(program: Program) -> Program:
    solved = irlive.analyze(program)
    return Program.of(without_dead_code(program[name], solved[name]) for name in program)


if __name__ == "__main__":
    try:
        print(eliminate(irlive.lower(irlive.parse(sys.stdin.buffer.read(), "<stdin>"))), end="")
    except irlive.IRError as error:
        sys.exit(str(error))
