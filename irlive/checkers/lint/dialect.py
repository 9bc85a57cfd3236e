"""`check --as`: reports what one course's own tools refuse, though irlive reads it."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from irlive.backend.courses.grammars import Refusal, TokenStream
from irlive.backend.courses.languages import LANGUAGES, as_run
from irlive.backend.courses.limits import PIGLET_ARGUMENTS
from irlive.base.source import Source
from irlive.checkers.lint.findings import ERROR, WARNING, Finding, Reporter
from irlive.ir.packed import Unit
from irlive.ir.quads import Op
from irlive.ir.reading.words import COMMENT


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
