"""The checks that need no flow analysis: of labels, procedures' names, and Kanga's frames."""

from collections.abc import Iterator

from irlive.backend.courses.limits import arguments_problem, passarg_problem, slot_problem
from irlive.backend.courses.quirks import misdirected, name_table
from irlive.base.wording import count_of, quote, suggest
from irlive.checkers.lint.findings import ERROR, WARNING, Finding, Reporter
from irlive.ir.machine import ARGUMENT_REGISTERS, stack_arguments
from irlive.ir.packed import MAIN
from irlive.ir.quads import JUMPS, Op
from irlive.ir.reading.words import KANGA_WORDS, PIGLET_WORDS

_SUGGEST_AMONG = 200  # procedures at most, since each suggestion searches them all


def procedure_names(report: Reporter) -> Iterator[Finding]:
    unit, procedure = report
    procedures = unit.procedures
    candidates = procedures.keys() - {MAIN} if len(procedures) <= _SUGGEST_AMONG else ()
    for pos, name in procedure.procedure_mentions().items():
        given = len(procedure.args[pos])
        if name not in procedures:
            hint = suggest(name, candidates, likeness=0.75)
            message = f"no procedure is named {quote(name)}{f'; {hint}' if hint else ''}"
            yield report(ERROR, "unknown-procedure", pos, message)
        elif (
            procedure.ops[pos] == Op.CALL and not unit.is_kanga and given != procedures[name].params
        ):
            takes = count_of(procedures[name].params, "argument")
            message = f"{quote(name)} takes {takes}, but is given {given}"
            yield report(WARNING, "wrong-arity", pos, message)


def name_clashes(report: Reporter) -> Iterator[Finding]:
    """Find the Kanga names that lead elsewhere than meant, since all its names are global."""
    for pos, problem in misdirected(report.unit, report.procedure):
        is_defined = report.procedure.literals[pos] in name_table(report.unit)
        yield report(ERROR, "name-clash" if is_defined else "undefined-label", pos, problem)


def keyword_labels(report: Reporter) -> Iterator[Finding]:
    """Find statements that were written in lower case. `error` is a label, and so does nothing."""
    unit, procedure = report
    keywords = KANGA_WORDS if unit.is_kanga else PIGLET_WORDS
    suspects = [name for name in procedure.labels if name.upper() in keywords]
    targets = set(map(procedure.jump_label, procedure.positions_of(*JUMPS) if suspects else ()))
    for name in suspects:
        if name not in targets:
            pos = procedure.labels[name]
            message = (
                f"{quote(name)} is a label that nothing jumps to; did you mean {name.upper()}?"
            )
            offset = unit.source.text.rfind(name, 0, procedure.offsets[pos])
            yield report(WARNING, "keyword-label", pos, message, offset=offset)


def frame_errors(report: Reporter) -> Iterator[Finding]:
    procedure = report.procedure
    if problem := arguments_problem(procedure, stack_arguments(procedure.params)):
        yield report(ERROR, "arguments-out-of-frame", 0, problem, offset=procedure.offset)
    yield from frame_errors_in_statements(report)


def frame_errors_in_statements(report: Reporter) -> Iterator[Finding]:
    unit, procedure = report
    passed = 0  # the highest PASSARG since the last call or jump
    for pos, (op, dest, _, right, literal, _) in enumerate(procedure):
        if op in (Op.ALOAD, Op.ASTORE):
            if problem := slot_problem(procedure, slot := max(dest, right)):
                yield report(ERROR, "slot-out-of-frame", pos, problem, slot)
        elif op == Op.PASSARG:
            assert isinstance(literal, int)
            passed = max(passed, literal)
            yield from _passarg(report, pos, literal)
        elif op == Op.CALL:
            callee = unit.procedures.get(str(literal))
            if callee and (problem := arguments_problem(callee, passed)):
                yield report(ERROR, "arguments-out-of-frame", pos, problem)
        if op in (Op.CALL, Op.ERROR, *JUMPS):
            passed = 0


def _passarg(report: Reporter, pos: int, number: int) -> Iterator[Finding]:
    needed = number + len(ARGUMENT_REGISTERS)
    if problem := passarg_problem(report.procedure, number):
        yield report(ERROR, "passarg-out-of-frame", pos, problem)
    elif passarg_problem(report.procedure, needed):
        message = (
            f"PASSARG {number} is argument {needed}, but the header's third number says that no "
            "call has so many; the interpreters allow that, but MIPS frames are sized by it"
        )
        yield report(WARNING, "passarg-out-of-frame", pos, message)
