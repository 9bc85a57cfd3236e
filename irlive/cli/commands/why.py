"""The `why` command, which finds its statement by a position or by a line of the file."""

from irlive.base.errors import IRError
from irlive.base.wording import quote
from irlive.cli.job import Job
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.liveness.analysis import analyze_procedure
from irlive.liveness.paths import reasons
from irlive.table.formats.why import text_why
from irlive.table.options import TableOptions, at_places, variables_of


def why(job: Job) -> None:
    options, unit = job.options, job.the_unit()
    variable, *others = variables_of(unit, TableOptions(variables=options.var))
    if others:
        raise IRError("why explains one variable at a time, and --var names several")
    if options.line is None:
        procedure, pos = _at_position(unit, options.proc, options.pos)
    else:
        procedure, pos = _at_line(unit, options.proc, options.line)
    analysis = analyze_procedure(unit, procedure, options.rules)
    found = reasons(analysis, pos, variable)
    job.print(text_why(analysis, pos, variable, found, job.request.style, fold=not options.all))


def _at_position(unit: Unit, name: str | None, pos: int) -> tuple[PackedProcedure, int]:
    default = next(iter(unit.procedures)) if len(unit.procedures) == 1 else MAIN
    procedure = unit.procedure_named(name or default)
    if pos >= len(procedure):
        message = f"{quote(procedure.name)} has no position {pos}, only 0 to {len(procedure) - 1}"
        raise IRError(message, unit.source.path)
    return procedure, pos


def _at_line(unit: Unit, name: str | None, line: int) -> tuple[PackedProcedure, int]:
    """Return the first statement that starts on a line, as `table --line` would show it."""
    options = TableOptions(procedures=[name] if name else (), lines=[range(line, line + 1)])
    for procedure in unit.chosen_procedures(options.procedures):
        if (pos := at_places(unit, procedure, options).find(1)) >= 0:
            return procedure, pos
    within = f" of {quote(name)}" if name else ""
    hint = "`irlive table` shows the line of each position"
    raise IRError(f"no statement{within} starts on line {line}", unit.source.path, hint=hint)
