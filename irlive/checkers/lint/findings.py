"""What a check reports, and how that is written as text or JSON."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

from irlive.base.errors import IRError
from irlive.base.terminal import Style, diagnostic, message_lines
from irlive.base.wording import count_of, listed
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.quads import NONE

ERROR: Final = "error"  # wrong whenever it is reached
WARNING: Final = "warning"
NOTE: Final = "note"
SEVERITIES: Final = (ERROR, WARNING, NOTE)

CODES: Final = (
    "uninitialized",
    "dead-store",
    "unreachable",
    "unknown-procedure",
    "name-clash",
    "wrong-arity",
    "keyword-label",
    "clobbered",
    "system-call",
    "not-restored",
    "slot-out-of-frame",
    "arguments-out-of-frame",
    "passarg-out-of-frame",
    "not-in-dialect",
)

_SHOWN_OF_A_KIND = {ERROR: 5, WARNING: 3, NOTE: 1}
_KEYS = ("code", "severity", "pos", "line", "column", "var", "message")


@dataclass(frozen=True)
class Finding:
    """One result of `check`.

    Attributes:
        code: The kind of finding, such as "dead-store".
        severity: "error", "warning" or "note".
        procedure, pos: The procedure's name, and the statement's position in it.
        line, column: The place in the file.
        var: The variable that it is about, or None.
        message: What is wrong, in words.
    """

    code: str
    severity: str
    procedure: str
    pos: int
    line: int
    column: int
    var: str | None
    message: str


class Reporter(NamedTuple):
    """Makes the findings of one procedure."""

    unit: Unit
    procedure: PackedProcedure

    def __call__(
        self,
        severity: str,
        code: str,
        pos: int,
        message: str,
        variable: int = NONE,
        offset: int | None = None,
    ) -> Finding:
        """If a variable is given, its name is put before the message."""
        source = self.unit.source
        offset = self.procedure.offsets[pos] if offset is None else offset
        name = None if variable == NONE else self.unit.spell(variable)
        place = source.line(offset), source.column(offset)
        text = f"{name} {message}" if name else message
        return Finding(code, severity, self.procedure.name, pos, *place, name, text)


def text_findings(
    unit: Unit, findings: Sequence[Finding], style: Style, *, fold: bool
) -> Iterator[str]:
    """Write the most severe findings first, with each kind together, and then count them."""
    source, kinds = unit.source, dict[tuple[str, str], list[Finding]]()
    for finding in sorted(findings, key=lambda each: SEVERITIES.index(each.severity)):
        kinds.setdefault((finding.severity, finding.code), []).append(finding)
    folded = False
    for (severity, code), alike in kinds.items():
        shown = _SHOWN_OF_A_KIND[severity]
        if not fold or len(alike) <= shown + 1:
            shown = len(alike)
        for finding in alike[:shown]:
            place = finding.line, finding.column
            problem = IRError(
                f"{finding.message} [{code}]", source.path, *place, excerpt=source.excerpt(*place)
            )
            yield diagnostic(problem, style, severity)
        if rest := alike[shown:]:
            folded, lines = True, listed(list(dict.fromkeys(finding.line for finding in rest)))
            message = f"{len(rest):,} more like it, at lines {lines} [{code}]"
            problem = IRError(message, source.path, rest[0].line, rest[0].column)
            yield diagnostic(problem, style, severity)
    counts = Counter(finding.severity for finding in findings)
    totals = ", ".join(count_of(counts[each], each) for each in SEVERITIES if counts[each])
    more = " (--all lists them)" if folded else ""
    yield message_lines(f"{source.path}: {totals or 'no findings'}{more}", style)


def json_findings(
    unit: Unit, rules: str, findings: Iterable[tuple[PackedProcedure, list[Finding]]]
) -> Iterator[str]:
    import json  # text starts sooner without these

    from irlive.table.formats.json import json_array, json_document, json_procedure

    def texts() -> Iterator[str]:
        for procedure, found in findings:
            records = ({key: getattr(each, key) for key in _KEYS} for each in found)
            warnings = json_array("warnings", map(json.dumps, records))
            yield from json_procedure(unit, procedure, warnings)

    return json_document(unit, rules, texts())
