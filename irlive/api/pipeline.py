"""Lowering, allocating and running."""

from dataclasses import dataclass

from irlive import limits
from irlive.api import warn_caller
from irlive.api.program import Program, unit_of
from irlive.errors import IRError
from irlive.interpreter.demands import demands_for
from irlive.interpreter.execution import Execution
from irlive.regalloc.allocate import allocate_unit
from irlive.simplify.lower import lower_unit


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
    spiglet, warnings = lower_unit(unit_of(program))
    warn_caller(warnings)
    return Program(spiglet)


def allocate(
    program: Program, *, registers: int | None = None, spill_notes: bool | None = None
) -> Allocation:
    """Kanga that keeps temps in at most `registers` registers. Raises IRError for Kanga."""
    if registers is not None and registers < 1:
        raise ValueError(f"registers must be at least 1, not {registers}")
    result = allocate_unit(unit_of(program), registers)
    warn_caller(result.warnings)
    locations = {each.spiglet.name: result.locations(each) for each in result.procedures}
    return Allocation("".join(result.lines(spill_notes)), locations)


def run(
    program: Program,
    *,
    max_steps: int = limits.RUN_STEPS,
    lenient: bool = False,
    strict: bool = False,
) -> RunResult:
    """Run MAIN. A fault is returned, with the output before it, rather than raised."""
    if max_steps < 1:
        raise ValueError(f"max_steps must be at least 1, not {max_steps}")
    if lenient and strict:
        raise ValueError("a run cannot be both lenient and strict")
    execution = Execution(unit_of(program), max_steps, demands_for(lenient, strict))
    output = tuple(execution)
    warn_caller(execution.warnings)
    return RunResult(output, execution.executed, execution.reached_error, execution.fault)
