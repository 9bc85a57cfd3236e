"""The commands that take a program further: `lower`, `allocate` and `run`."""

from collections.abc import Iterable, Iterator

from irlive.base.file_kinds import SOURCE_SUFFIXES
from irlive.cli.job import FOUND_SOMETHING, Job
from irlive.ir.packed import Unit
from irlive.ir.printing import program_lines


def lower(job: Job) -> None:
    from irlive.backend.simplify.lower import lower_unit

    def handle(unit: Unit) -> Iterator[str]:
        spiglet, warnings = lower_unit(unit)
        job.warn(warnings)
        return program_lines(spiglet)

    job.for_each_unit(handle, SOURCE_SUFFIXES)


def allocate(job: Job) -> None:
    from irlive.backend.regalloc.allocate import allocate_unit

    def handle(unit: Unit) -> Iterator[str]:
        allocation = allocate_unit(unit, job.options.registers)
        job.warn(allocation.warnings)
        if job.options.format == "json":
            from irlive.render.json_documents import allocation_document

            return allocation_document(unit, allocation)
        return allocation.lines(job.options.spill_notes)

    job.for_each_unit(handle, SOURCE_SUFFIXES)


def run(job: Job) -> None:
    from irlive.backend.interpreter.execution import Execution
    from irlive.backend.interpreter.options import run_options

    def handle(unit: Unit) -> Iterable[str]:
        options = run_options(job.options.lenient, job.options.strict)
        execution = Execution(unit, job.options.max_steps, options)
        for line in execution:
            job.output.write([line + "\n"])  # at once: the program may be interrupted next
        job.warn(execution.warnings)
        if execution.fault:
            job.show(execution.fault)
        if execution.fault or execution.reached_error:
            job.status = FOUND_SOMETHING
        if job.options.count:
            job.say(f"executed {execution.executed} statements\n")
        return ()

    job.cores.keep_to_one()  # a program may print for ever, so its output cannot be held back
    job.for_each_unit(handle)
