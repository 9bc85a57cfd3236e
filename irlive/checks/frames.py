"""Checks of a Kanga procedure against the numbers in headers."""

from collections.abc import Iterator

from irlive.checks.findings import ERROR, WARNING, Finding, Reporter
from irlive.courses.frames import arguments_misfit, passarg_misfit, slot_misfit
from irlive.ir import JUMPS, Op
from irlive.machine import ARGUMENT_REGISTERS, stack_arguments


def misfits(report: Reporter) -> Iterator[Finding]:
    procedure = report.procedure
    if problem := arguments_misfit(procedure, stack_arguments(procedure.params)):
        yield report(ERROR, "arguments-out-of-frame", 0, problem, offset=procedure.offset)
    yield from statement_misfits(report)


def statement_misfits(report: Reporter) -> Iterator[Finding]:
    unit, procedure = report
    passed = 0  # the highest PASSARG since the last call or jump
    for pos, (op, dest, _, right, literal, _) in enumerate(procedure.fields()):
        if op in (Op.ALOAD, Op.ASTORE):
            if problem := slot_misfit(procedure, slot := max(dest, right)):
                yield report(ERROR, "slot-out-of-frame", pos, problem, slot)
        elif op == Op.PASSARG:
            assert isinstance(literal, int)
            passed = max(passed, literal)
            yield from _passarg(report, pos, literal)
        elif op == Op.CALL:
            callee = unit.procedures.get(str(literal))
            if callee and (problem := arguments_misfit(callee, passed)):
                yield report(ERROR, "arguments-out-of-frame", pos, problem)
        if op in (Op.CALL, Op.ERROR, *JUMPS):
            passed = 0


def _passarg(report: Reporter, pos: int, number: int) -> Iterator[Finding]:
    needed = number + len(ARGUMENT_REGISTERS)
    if problem := passarg_misfit(report.procedure, number):
        yield report(ERROR, "passarg-out-of-frame", pos, problem)
    elif passarg_misfit(report.procedure, needed):
        message = (
            f"PASSARG {number} is argument {needed}, more than the header's third number; "
            "the interpreters allow that, but the next stage sizes the frame by it"
        )
        yield report(WARNING, "passarg-out-of-frame", pos, message)
