"""The commands that take a program further: `lower`, `allocate` and `run`."""

from irlive.base.file_kinds import IR_SUFFIXES, SOURCE_SUFFIXES
from irlive.base.sharing import workers_allowed
from irlive.cli.job import Job, Printed
from irlive.cli.request import FOUND_SOMETHING, Message, Request
from irlive.ir.printing import program_lines


def lower(job: Job) -> None:
    job.for_each_file(_lower_file, SOURCE_SUFFIXES)


def allocate(job: Job) -> None:
    job.for_each_file(_allocate_file, SOURCE_SUFFIXES)


def run(job: Job) -> None:
    with workers_allowed(1):  # a program may print for ever, so its output cannot be held back
        job.for_each_file(_run_file, IR_SUFFIXES)


def _lower_file(request: Request, path: str) -> Printed:
    from irlive.backend.simplify.lower import lower_unit

    spiglet, warnings = lower_unit(request.unit(path))
    yield from request.warnings(warnings)
    yield from program_lines(spiglet)


def _allocate_file(request: Request, path: str) -> Printed:
    from irlive.backend.regalloc.allocate import allocate_unit, json_allocation

    unit = request.unit(path)
    allocation = allocate_unit(unit, request.options.registers)
    yield from request.warnings(allocation.warnings)
    if request.options.format == "json":
        yield from json_allocation(unit, allocation)
    else:
        yield from allocation.lines(request.options.spill_notes)


def _run_file(request: Request, path: str) -> Printed:
    from irlive.backend.interpreter.execution import Execution
    from irlive.backend.interpreter.loading import run_options

    options = request.options
    strictness = run_options(options.lenient, options.strict)
    execution = Execution(request.unit(path), options.max_steps, strictness)
    yield from (line + "\n" for line in execution)
    yield from request.warnings(execution.warnings)
    if execution.fault:
        yield request.error(execution.fault, FOUND_SOMETHING)
    if execution.reached_error:
        yield Message(status=FOUND_SOMETHING)
    if options.count:
        yield Message(f"executed {execution.executed} statements\n")
