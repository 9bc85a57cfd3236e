"""The commands that take a program further: lower, allocate and run."""

from collections.abc import Iterable, Iterator

from irlive.cli.job import FOUND_SOMETHING, Job
from irlive.ir import Unit
from irlive.syntax.plain import plain_spiglet
from irlive.syntax.printer import program_lines


def lower(job: Job) -> None:
    job.for_each_unit(lambda unit: program_lines(plain_spiglet(unit)))


def allocate(job: Job) -> None:
    from irlive.regalloc.allocate import allocate_unit

    def handle(unit: Unit) -> Iterator[str]:
        allocation = allocate_unit(unit, job.options.registers)
        for warning in allocation.warnings:
            job.show(warning, "warning")
        if job.options.format == "json":
            from irlive.render.json_documents import allocation_document

            return allocation_document(unit, allocation)
        return allocation.lines(job.options.spill_notes)

    job.for_each_unit(handle)


def run(job: Job) -> None:
    from irlive.interpreter.execution import Execution

    def handle(unit: Unit) -> Iterable[str]:
        execution = Execution(unit, job.options.max_steps, job.options.lenient)
        for line in execution:
            job.output.write([line + "\n"])  # at once: the program may be interrupted next
        if execution.fault:
            job.show(execution.fault)
        if execution.fault or execution.reached_error:
            job.status = FOUND_SOMETHING
        if job.options.count:
            job.say(f"executed {execution.executed} statements\n")
        return ()

    job.for_each_unit(handle)
