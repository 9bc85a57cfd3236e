"""What `verify` reports, how that names things, and how a file's reports are ordered and folded."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Final, NamedTuple

from irlive.base import limits
from irlive.base.results import short_repr
from irlive.base.wording import LONGEST_QUOTE, listed, quote, shorten
from irlive.checkers.verify.proof.instructions import entry_value, is_entry_value, passarg_location
from irlive.checkers.verify.proof.sides import Side
from irlive.ir import machine
from irlive.ir.as_written import text_at
from irlive.ir.packed import Unit
from irlive.ir.quads import NONE, Op
from irlive.liveness.analysis import Analysis, analyze_procedure


@dataclass(frozen=True)
class Diagnostic:
    """One finding of `verify`.

    Attributes:
        code: The kind of finding, such as "wrong-value".
        line, source_line: The lines that it is about, in the target and in the source.
        var: The source's temp that it is about, or None.
        location: The target's register or slot that it is about, or None.
        message: Its first line is the claim, and any further lines explain it.
        column: Where the target's statement starts on its line.
    """

    code: str
    line: int
    source_line: int
    var: str | None
    location: str | None
    message: str
    column: int

    __repr__ = short_repr


def diagnostic_at(
    target: Unit,
    offset: int,
    code: str,
    source_line: int,
    message: str,
    var: str | None = None,
    location: str | None = None,
) -> Diagnostic:
    line, column = target.source.line(offset), target.source.column(offset)
    return Diagnostic(code, line, source_line, var, location, message, column)


class Breach(Enum):
    """A way to break Kanga's calling convention. The courses' interpreters notice none of them."""

    KEPT_ACROSS_CALL = "a register that a call may destroy is kept across one"
    NOT_RESTORED = "an s register is not restored"
    ARGUMENTS = "arguments are passed another way"


class RankedDiagnostic(NamedTuple):
    """A diagnostic, with what decides its place among the others."""

    diagnostic: Diagnostic
    procedure: str
    kind: str  # many diagnostics of one kind are folded into one
    breach: Breach | None = None
    if_runs_agree: str | None = None  # a message that claims no fault, where there may be none

    def as_doubt(self) -> "RankedDiagnostic":
        if not self.if_runs_agree:
            return self
        doubt = replace(self.diagnostic, code="not-shown", message=self.if_runs_agree)
        return self._replace(diagnostic=doubt, kind=doubt.code)


# Kinds of `wrong-value` that are told apart.
CALLERS_VALUE: Final = "a saved register is lost"
CALLEES_FAULT: Final = "a callee changes an s register"


MORE_OF_A_KIND: Final = "more of this kind"
_SHOWN_OF_A_KIND = 3
# What stops every run comes first, then what stops a run that gets there.
_FIRST = (
    "not-in-dialect",
    "missing-procedure",
    "undefined-label",
    "name-clash",
    "unknown-procedure",
)
DOUBTS: Final = ("not-shown", "gave-up")


def by_harm(found: Iterable[RankedDiagnostic], ran: Collection[str]) -> list[RankedDiagnostic]:
    """Sort the most harmful first. `ran` names the procedures that the source's run enters."""

    def harmlessness(each: RankedDiagnostic) -> tuple[bool, ...]:
        code, has_run = each.diagnostic.code, each.procedure in ran
        is_callers = each.kind == CALLERS_VALUE
        return bool(each.breach), code in DOUBTS, code not in _FIRST, is_callers, not has_run

    return sorted(found, key=harmlessness)


def folded_in_file(found: list[RankedDiagnostic]) -> list[RankedDiagnostic]:
    groups = [(each.kind, _SHOWN_OF_A_KIND if each.kind == "wrong-value" else 1) for each in found]
    return _folded(found, groups)


def folded_in_procedures(found: list[RankedDiagnostic]) -> list[RankedDiagnostic]:
    """Fold so that each procedure keeps findings of its own, unless they are all breaches."""
    groups = [
        (each.kind, 1) if each.breach else (f"{each.kind} {each.procedure}", limits.PROOF_FINDINGS)
        for each in found
    ]
    return _folded(found, groups)


def _folded(found: list[RankedDiagnostic], groups: list[tuple[str, int]]) -> list[RankedDiagnostic]:
    """Show only the first few of each group. A group is a name, and how many of it are shown."""
    members = defaultdict(list)
    for index, group in enumerate(groups):
        members[group].append(index)
    shown = {}
    for (_, most), indices in members.items():
        shown.update({index: found[index] for index in indices[:most]})
        last, rest = indices[:most][-1], [found[index].diagnostic for index in indices[most:]]
        shown[last] = found[last]._replace(diagnostic=standing_for(found[last].diagnostic, rest))
    return [shown[index] for index in sorted(shown)]


def standing_for(shown: Diagnostic, rest: list[Diagnostic]) -> Diagnostic:
    """Return `shown`, with a line added that counts the `rest`."""
    if not rest:
        return shown
    lines = sorted({each.line for each in rest})
    where = f"{'line' if len(lines) == 1 else 'lines'} {listed(lines)}"
    more = f"and {len(rest):,} {MORE_OF_A_KIND}, at {where}"
    return replace(shown, message=f"{shown.message}\n{more}")


def target_word(target: Unit) -> str:
    return target.language_name if target.is_kanga else "target"


class Naming:
    def __init__(self, source: Side, target: Side) -> None:
        self._source, self._target = source, target
        self.target = f"the {target_word(target.unit)}"

    @cached_property
    def source_analysis(self) -> Analysis:
        return analyze_procedure(self._source.unit, self._source.procedure)

    def temp(self, temp: int) -> str:
        """Name a temp. One that lowering made is named by the user's text that it stands for."""
        if is_entry_value(temp):
            return f"the caller's {machine.variable_name(entry_value(temp))}"
        procedure = self._source.procedure
        if not procedure.is_new_temp(temp):
            return self._source.unit.spell(temp)
        pos = procedure.dests.index(temp)
        if (copied := self.copied_temp(temp)) != NONE:
            return f"the value that {self.temp(copied)} had at {self.source_place(pos)}"
        return f"the value of {self.source_statement(pos)}"

    def is_users(self, temp: int) -> bool:
        """Tell whether a temp stands in the source's text."""
        return temp > NONE and not self._source.procedure.is_new_temp(temp)

    def copied_temp(self, temp: int) -> int:
        """If lowering made a temp to save the value of another, return that other."""
        if not self._source.procedure.is_new_temp(temp):
            return NONE
        write = self._source.code[self._source.procedure.dests.index(temp)]
        return write.right if write.op == Op.MOVE else NONE

    def var(self, temp: int) -> str | None:
        """Name the user's temp that a finding is about, if there is one."""
        temp = temp if self.is_users(temp) else self.copied_temp(temp)
        return None if temp == NONE else self.temp(temp)

    def location(self, location: int) -> str:
        if location < NONE:
            return f"PASSARG {passarg_location(location)}"
        return self._target.unit.spell(location)

    def place(self, location: int) -> str:
        """Name a location, for a sentence that may also name the source's temps."""
        name = self.location(location)
        return name if self._target.unit.is_kanga else f"the target's {name}"

    def literal(self, literal: int | str) -> str:
        if isinstance(literal, int):
            return f"the number {literal}"
        return f"the address of {quote(literal)}"

    def line(self, pos: int) -> str:
        return self._target.unit.where(self._target.procedure.offset_at(pos))

    def lines(self, positions: Iterable[int]) -> str:
        return ", then ".join(map(self.line, positions))

    def source_place(self, pos: int) -> str:
        return self._source.unit.path_and_line(self._source.procedure.offset_at(pos))

    def source_statement(self, pos: int) -> str:
        return f"{_statement(self._source, pos)} ({self.source_place(pos)})"

    def statement(self, pos: int) -> str:
        return _statement(self._target, pos)

    def diagnostic(
        self,
        code: str,
        pos: int,
        source_pos: int,
        message: str,
        var: str | None = None,
        location: str | None = None,
    ) -> Diagnostic:
        source, target = self._source, self._target
        source_line = source.unit.line(source.procedure, source_pos)
        offset = target.procedure.offset_at(pos)
        return diagnostic_at(target.unit, offset, code, source_line, message, var, location)


def _statement(side: Side, pos: int) -> str:
    """Quote the user's own text. Bare statements have an exit that nobody wrote."""
    text = text_at(side.unit, side.procedure.offsets[pos], LONGEST_QUOTE)
    return f"`{shorten(text)}`" if text else "the end of the file"
