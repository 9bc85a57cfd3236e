"""The public functions that take a program further: `lower`, `allocate` and `run`."""

from dataclasses import dataclass

from irlive.api import warn_caller
from irlive.api.program import Program, unit_of
from irlive.backend.interpreter.execution import Execution
from irlive.backend.interpreter.loading import run_options
from irlive.backend.regalloc.allocate import allocate_unit
from irlive.backend.simplify.lower import lower_unit
from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.results import short_repr


@dataclass(frozen=True)
class Allocation:
    """The result of `allocate`.

    Attributes:
        kanga: The text of the Kanga program.
        locations: Each temp's register or slot, by procedure and then by temp. It is None for a
            temp that the Kanga does without.
    """

    kanga: str
    locations: dict[str, dict[str, str | None]]

    __repr__ = short_repr


@dataclass(frozen=True)
class RunResult:
    """The result of `run`.

    Attributes:
        output: The lines that the program printed.
        executed: How many statements it executed. RETURN and END do not count.
        reached_error: Whether it ended at an ERROR statement.
        fault: What stopped it, such as a read of an unset temp, or None.
    """

    output: tuple[str, ...]
    executed: int
    reached_error: bool
    fault: IRError | None

    __repr__ = short_repr


def lower(program: Program) -> Program:
    """Return the program as plain Spiglet, with no nested expression. Raises IRError for Kanga."""
    spiglet, warnings = lower_unit(unit_of(program))
    warn_caller(warnings)
    return Program(spiglet)


def allocate(
    program: Program, *, registers: int | None = None, spill_notes: bool | None = None
) -> Allocation:
    """Allocate registers for a Spiglet or Piglet program. Raises IRError for Kanga.

    Args:
        registers: Keep temps in at most this many registers. The default is all of them.
        spill_notes: False leaves out miniRA's `// SPILLED` comments.
    """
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
    """Run the program's MAIN. A fault is not raised, but returned with the output before it.

    Args:
        max_steps: Stop with a fault after this many statements.
        lenient: Do not hold Kanga to the calling convention, as kgi.jar does not.
        strict: Enforce all that the Kanga interpreters and the MIPS stage do.
    """
    if max_steps < 1:
        raise ValueError(f"max_steps must be at least 1, not {max_steps}")
    if lenient and strict:
        raise ValueError("a run cannot be both lenient and strict")
    execution = Execution(unit_of(program), max_steps, run_options(lenient, strict))
    output = tuple(execution)
    warn_caller(execution.warnings)
    return RunResult(output, execution.executed, execution.reached_error, execution.fault)
