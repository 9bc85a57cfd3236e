"""The `why` command, which finds its statement by a position or by a line of the file."""

from collections.abc import Iterable, Iterator

from irlive.base.errors import IRError
from irlive.base.wording import quote
from irlive.cli.job import Job
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.reading.lexer import LexerContext, tokenize
from irlive.ir.variable_names import read_variable
from irlive.liveness.analysis import analyze_procedure
from irlive.render.why import text_why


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
        analysis = analyze_procedure(unit, procedure, options.rules, job.progress.phase)
        return text_why(analysis, pos, variable, job.output.style, fold=not options.all)

    job.for_the_unit(handle)


def _at_position(unit: Unit, name: str | None, pos: int) -> tuple[PackedProcedure, int]:
    default = next(iter(unit.procedures)) if len(unit.procedures) == 1 else MAIN
    procedure = unit.procedure_named(name or default)
    if pos >= len(procedure):
        message = f"{quote(procedure.name)} has no position {pos}, only 0 to {len(procedure) - 1}"
        raise IRError(message, unit.source.path)
    return procedure, pos


def _at_line(unit: Unit, name: str | None, line: int) -> tuple[PackedProcedure, int]:
    procedures = [unit.procedure_named(name)] if name else unit.procedures.values()
    if found := position_at(unit, procedures, line):
        return found
    within = f" of {quote(name)}" if name else ""
    hint = "`irlive table` shows the line of each position"
    raise IRError(f"no statement{within} starts on line {line}", unit.source.path, hint=hint)


def position_at(
    unit: Unit, procedures: Iterable[PackedProcedure], line: int
) -> tuple[PackedProcedure, int] | None:
    """Return the first statement that starts on the line, or else the one that continues there."""
    offsets = range(unit.source.line_offset(line), unit.source.line_offset(line + 1))
    procedures = list(procedures)
    for procedure in procedures:
        for pos, offset in enumerate(procedure.offsets):
            if offset in offsets:
                return procedure, pos
    started = [each for each in unit.procedures.values() if each.offset < offsets.stop]
    if not started or started[-1] not in procedures:
        return None
    within = _within(unit, started[-1], offsets)
    return None if within is None else (started[-1], within)


def _within(unit: Unit, procedure: PackedProcedure, line: range) -> int | None:
    """Find the statement for a line on which none starts: a header, a label or a continuation.

    `line` holds the offsets of that line.
    """
    earlier = [(offset, pos) for pos, offset in enumerate(procedure.offsets) if offset < line.start]
    start, pos = max(earlier, default=(procedure.offset, -1))
    passed = set()
    for token in tokenize(LexerContext(unit.source, kanga=unit.is_kanga), start):
        if token.lexpos >= line.stop:
            break
        passed.add(token.type)
        if token.lexpos >= line.start:
            following = range(pos + 1, len(procedure))
            labelled = procedure.labels.get(token.value, -1) if token.type == "LABEL" else -1
            if pos < 0 or (labelled > pos and procedure.literals[pos] != token.value):
                return max(labelled, 0)
            if passed.isdisjoint(("RETURN", "END")):
                return pos
            # The block has ended, so its value goes to the expression around it.
            return next((each for each in following if procedure.offsets[each] < start), pos)
    return None
