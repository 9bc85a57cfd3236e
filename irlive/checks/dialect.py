"""`check --as`: all that irlive reads, and that one course's own tools refuse."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

from irlive import limits
from irlive.checks.findings import ERROR, WARNING, Finding, Reporter
from irlive.courses.grammars import Refusal, Written
from irlive.courses.languages import LANGUAGES
from irlive.ir import Op, Unit
from irlive.source import Source
from irlive.syntax.words import COMMENT


def dialect_findings(unit: Unit, language: str) -> dict[str, list[Finding]]:
    """By procedure."""
    procedures = list(unit.procedures.values())
    starts = [procedure.offset for procedure in procedures]
    statements = [sorted(zip(each.offsets, range(len(each)), strict=True)) for each in procedures]
    refusals = [*Written(unit).refusals(LANGUAGES[language]), *_long_calls(unit)]
    found = [(*refusal, ERROR) for refusal in refusals]
    if language == "miniRA" and unit.is_kanga:
        found += [(*refusal, WARNING) for refusal in _line_comments(unit.source)]
    findings = defaultdict(list)
    for offset, words, severity in sorted(found):
        index = max(0, bisect_right(starts, offset) - 1)
        places, report = statements[index], Reporter(unit, procedures[index])
        _, pos = places[max(0, bisect_right(places, (offset, len(places))) - 1)]
        finding = report(severity, "not-in-dialect", pos, f"{language} {words}", offset=offset)
        findings[finding.procedure].append(finding)
    return findings


def _long_calls(unit: Unit) -> Iterator[Refusal]:
    for procedure in unit.procedures.values():
        for pos in procedure.positions_of(Op.CALL):
            if (count := len(procedure.args[pos])) > limits.PIGLET_ARGUMENTS:
                words = (
                    f"interpreters pass {limits.PIGLET_ARGUMENTS} arguments at most, not {count}"
                )
                yield Refusal(procedure.offsets[pos], words)


def _line_comments(source: Source) -> Iterator[Refusal]:
    """The interpreter takes these, but the parser that the next assignment starts from does not."""
    for found in re.finditer(COMMENT, source.text):
        is_note = re.fullmatch(r"//\s*(?:NOT)?SPILLED\s*", found[0])
        after_end = source.text[max(0, found.start() - 200) : found.start()].split()[-1:] == ["END"]
        if found[0].startswith("//") and not (is_note and after_end):
            yield Refusal(found.start(), "has // only in the spill note after END; write /* ... */")
