"""Lowering, allocating and running."""

from dataclasses import dataclass

from irlive import limits
from irlive.api import warn_caller
from irlive.api.program import Program
from irlive.errors import IRError
from irlive.interpreter.execution import Execution
from irlive.regalloc.allocate import allocate_unit
from irlive.syntax.plain import plain_spiglet


@dataclass(frozen=True)
class Allocation:
    kanga: str
    locations: dict[str, dict[str, str | None]]  # by procedure, then by temp


@dataclass(frozen=True)
class RunResult:
    output: tuple[str, ...]
    executed: int
    reached_error: bool
    fault: IRError | None


def lower(program: Program) -> Program:
    """The program as plain Spiglet. Raises IRError for Kanga."""
    return Program(plain_spiglet(program._unit))


def allocate(
    program: Program, *, registers: int | None = None, spill_notes: bool | None = None
) -> Allocation:
    """Kanga that keeps temps in at most `registers` registers. Raises IRError for Kanga."""
    if registers is not None and registers < 1:
        raise ValueError(f"registers must be at least 1, not {registers}")
    result = allocate_unit(program._unit, registers)
    warn_caller(result.warnings)
    locations = {each.spiglet.name: result.locations(each) for each in result.procedures}
    return Allocation("".join(result.lines(spill_notes)), locations)


def run(program: Program, *, max_steps: int = limits.RUN_STEPS, lenient: bool = False) -> RunResult:
    """Run MAIN. A fault is returned, with the output before it, rather than raised."""
    if max_steps < 1:
        raise ValueError(f"max_steps must be at least 1, not {max_steps}")
    execution = Execution(program._unit, max_steps, lenient)
    output = tuple(execution)
    return RunResult(output, execution.executed, execution.reached_error, execution.fault)
