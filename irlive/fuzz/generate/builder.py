"""Collects the statements of a generated procedure, and bounds what running them may cost."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

from irlive.ir.statements import Procedure, Statement


class Cost(NamedTuple):
    """The most that one call of a procedure may cost."""

    work: int = 0  # statements run, and bytes allocated
    jumps: int = 0  # how many the Piglet interpreters hold on Java's stack at once


class GeneratedProcedure(NamedTuple):
    procedure: Procedure
    # For each intermediate temp, the position at which the statements for its value begin.
    starts: dict[str, int]
    cost: Cost
    is_recursive: bool  # then TEMP 0 counts down


class ProcedureBuilder:
    def __init__(self, first_temp: int, labels: Iterator[int]) -> None:
        self.statements: list[Statement] = []
        self.starts: dict[str, int] = {}
        self.times = 1  # how often what is written now may run
        self.work = self.own_jumps = self.callees_jumps = 0
        self.temps = count(first_temp)
        self._labels = labels

    def __len__(self) -> int:
        return len(self.statements)

    def emit(self, op: str, dest: str | None, *args: str | int) -> None:
        self.statements.append(Statement(op, dest, args))
        self.work += self.times
        if op in ("JUMP", "CJUMP"):
            self.own_jumps += self.times

    def temp(self) -> str:
        return f"TEMP {next(self.temps)}"

    def label(self) -> str:
        return f"L{next(self._labels)}"

    def place(self, label: str) -> None:
        self.statements.append(Statement("NOOP", labels=(label,)))

    def intermediate(self, start: int, op: str, *args: str | int) -> str:
        """Compute a value that one later statement reads. Its own statements began at `start`."""
        self.emit(op, temp := self.temp(), *args)
        self.starts[temp] = start
        return temp

    @contextmanager
    def repeated(self, trips: int) -> Iterator[None]:
        self.times *= trips
        yield
        self.times //= trips
