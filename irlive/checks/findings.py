"""What a check reports."""

from typing import Final, NamedTuple

from irlive.ir import NONE, Procedure, Unit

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


class _Fields(NamedTuple):
    code: str
    procedure: str
    pos: int
    line: int
    column: int
    var: str | None
    message: str


class Finding(_Fields):
    """One result of `check`. Programs unpack it as seven fields, so `severity` is not one."""

    severity: str = WARNING


class Reporter(NamedTuple):
    unit: Unit
    procedure: Procedure

    def __call__(
        self,
        severity: str,
        code: str,
        pos: int,
        message: str,
        variable: int = NONE,
        offset: int | None = None,
    ) -> Finding:
        """The message follows the variable's name, if there is a variable."""
        source = self.unit.source
        offset = self.procedure.offsets[pos] if offset is None else offset
        name = None if variable == NONE else self.unit.spell(variable)
        place = source.line(offset), source.column(offset)
        text = f"{name} {message}" if name else message
        finding = Finding(code, self.procedure.name, pos, *place, name, text)
        finding.severity = severity
        return finding
