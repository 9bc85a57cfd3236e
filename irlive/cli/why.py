"""The `why` command."""

from collections.abc import Iterator

from irlive.analysis.lines import position_at
from irlive.cli.job import Job
from irlive.errors import IRError, quote
from irlive.ir import MAIN, Procedure, Unit
from irlive.render.text_why import text_why
from irlive.syntax.variables import read_variable


def why(job: Job) -> None:
    def handle(unit: Unit) -> Iterator[str]:
        options = job.options
        try:
            variable = read_variable(options.var, unit.is_kanga)
        except ValueError as error:
            raise IRError(f"--var: {error}", unit.source.path) from None
        if options.line is None:
            procedure, pos = _at_position(unit, options.proc, options.pos)
        else:
            procedure, pos = _at_line(unit, options.proc, options.line)
        return text_why(
            job.analyze(unit, procedure), pos, variable, job.output.style, fold=not options.all
        )

    job.for_the_unit(handle)


def _at_position(unit: Unit, name: str | None, pos: int) -> tuple[Procedure, int]:
    default = next(iter(unit.procedures)) if len(unit.procedures) == 1 else MAIN
    procedure = unit.procedure_named(name or default)
    if pos >= len(procedure):
        message = f"{quote(procedure.name)} has no position {pos}, only 0 to {len(procedure) - 1}"
        raise IRError(message, unit.source.path)
    return procedure, pos


def _at_line(unit: Unit, name: str | None, line: int) -> tuple[Procedure, int]:
    if found := position_at(
        unit, [unit.procedure_named(name)] if name else unit.procedures.values(), line
    ):
        return found
    within = f" of {quote(name)}" if name else ""
    hint = "`irlive table` shows the line of each position"
    raise IRError(f"no statement{within} starts on line {line}", unit.source.path, hint=hint)
