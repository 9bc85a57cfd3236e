"""Checks of labels and of the procedures that they name."""

from collections.abc import Iterator

from irlive.checks.findings import ERROR, WARNING, Finding, Reporter
from irlive.courses.interpreters import misdirected
from irlive.errors import count_of, quote, suggest
from irlive.ir import JUMPS, MAIN, Op
from irlive.syntax.words import KANGA_WORDS, PIGLET_WORDS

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
            yield report(
                WARNING, "wrong-arity", pos, f"{quote(name)} takes {takes}, but is given {given}"
            )


def name_clashes(report: Reporter) -> Iterator[Finding]:
    """Of Kanga."""
    for pos, problem in misdirected(report.unit, report.procedure):
        yield report(ERROR, "name-clash", pos, problem)


def keyword_labels(report: Reporter) -> Iterator[Finding]:
    """`error` is a label, so a statement written in lower case can vanish without a word."""
    unit, procedure = report
    keywords = KANGA_WORDS if unit.is_kanga else PIGLET_WORDS
    suspects = [name for name in procedure.labels if name.upper() in keywords]
    targets = (
        {procedure.literals[pos] for pos in procedure.positions_of(*JUMPS)} if suspects else ()
    )
    for name in suspects:
        if name not in targets:
            pos = procedure.labels[name]
            message = (
                f"{quote(name)} is a label that nothing jumps to; did you mean {name.upper()}?"
            )
            offset = unit.source.text.rfind(name, 0, procedure.offsets[pos])
            yield report(WARNING, "keyword-label", pos, message, offset=offset)
