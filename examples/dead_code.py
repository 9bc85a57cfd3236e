"""Dead-code elimination, as a filter: python dead_code.py < in.spg > out.spg"""

import sys
from dataclasses import replace

import irlive
from irlive import Liveness, Procedure, Program, Statement

# Calls and allocations have effects, and loads and divisions can fault, so those stay.
PURE = {"MOVE", "PLUS", "MINUS", "TIMES", "LT", "LE", "NE"}


def sweep(procedure: Procedure, live: Liveness[str]) -> Procedure:
    """Drop each pure statement whose result nobody reads."""
    kept = []
    for statement, row in zip(procedure, live, strict=True):
        if statement.op not in PURE or statement.dest in row.live_out:
            kept.append(statement)
        elif statement.labels:  # a jump may lead here
            kept.append(Statement("NOOP", labels=statement.labels))
    return replace(procedure, statements=kept)


def eliminate(program: Program) -> Program:
    """Dropping a statement can make its operands dead, so sweep until nothing changes."""
    while True:
        liveness = irlive.analyze(program)
        swept = [sweep(program[name], liveness[name]) for name in program.procedures]
        if swept == [program[name] for name in program.procedures]:
            return program
        program = Program.of(swept)


if __name__ == "__main__":
    try:
        print(eliminate(irlive.lower(irlive.parse(sys.stdin.buffer.read(), "<stdin>"))), end="")
    except irlive.IRError as error:
        sys.exit(str(error))
