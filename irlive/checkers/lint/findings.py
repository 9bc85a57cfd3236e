"""What a check reports."""

from dataclasses import dataclass
from typing import Final, NamedTuple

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
