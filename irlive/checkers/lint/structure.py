"""The checks that need no flow analysis: of names, of Kanga's frames, and of a course's grammar."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from irlive.backend.courses.conformance import Refusal, TokenStream
from irlive.backend.courses.languages import (
    LANGUAGES,
    PIGLET_ARGUMENTS,
    arguments_problem,
    as_run,
    passarg_problem,
    slot_problem,
)
from irlive.backend.courses.quirks import misdirected, name_table
from irlive.base.source import Source
from irlive.base.wording import count_of, quote, suggest
from irlive.checkers.lint.findings import ERROR, WARNING, Finding, Reporter
from irlive.ir.machine import ARGUMENT_REGISTERS, stack_arguments
from irlive.ir.packed import MAIN, Unit
from irlive.ir.quads import JUMPS, Op
from irlive.ir.reading.words import COMMENT, KANGA_WORDS, PIGLET_WORDS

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


def dialect_findings(unit: Unit, language: str) -> dict[str, list[Finding]]:
    """Return the findings of each procedure, by its name."""
    statements = {
        each: sorted(zip(each.offsets, count(), strict=False)) for each in unit.procedures.values()
    }
    tokens = TokenStream(unit)
    by_interpreter = {each.offset for each in tokens.refusals(as_run(language))}
    found = [
        (offset, reason, ERROR if offset in by_interpreter else WARNING)
        for offset, reason in tokens.refusals(LANGUAGES[language])
    ]
    found += [(*refusal, ERROR) for refusal in _long_calls(unit)]
    if language == "miniRA" and unit.is_kanga:
        found += [(*refusal, WARNING) for refusal in _line_comments(unit.source)]
    findings = defaultdict(list)
    for offset, reason, severity in sorted(found):
        report = Reporter(unit, procedure := unit.procedure_at(offset))
        places = statements[procedure]
        _, pos = places[max(0, bisect_right(places, (offset, len(places))) - 1)]
        finding = report(severity, "not-in-dialect", pos, f"{language} {reason}", offset=offset)
        findings[finding.procedure].append(finding)
    return findings


def _long_calls(unit: Unit) -> Iterator[Refusal]:
    for procedure in unit.procedures.values():
        for pos in procedure.positions_of(Op.CALL):
            if (given := len(procedure.args[pos])) > PIGLET_ARGUMENTS:
                reason = f"interpreters pass {PIGLET_ARGUMENTS} arguments at most, not {given}"
                yield Refusal(procedure.offsets[pos], reason)


def _line_comments(source: Source) -> Iterator[Refusal]:
    """Find the // comments. miniRA's interpreter takes them, but its students' parser does not."""
    for found in re.finditer(COMMENT, source.text):
        is_note = re.fullmatch(r"//\s*(?:NOT)?SPILLED\s*", found[0])
        after_end = source.text[max(0, found.start() - 200) : found.start()].split()[-1:] == ["END"]
        if found[0].startswith("//") and not (is_note and after_end):
            yield Refusal(found.start(), "has // only in the spill note after END; write /* ... */")
