"""Binds labels to positions, and reports names that are repeated, undefined or left dangling."""

from collections.abc import Iterator
from itertools import compress, islice
from typing import NamedTuple

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.wording import quote, suggest
from irlive.ir.packed import PackedProcedure
from irlive.ir.quads import JUMPS
from irlive.ir.reading.lexer import LexerContext, tokenize

LabelDefinition = tuple[str, int, int]  # name, position, offset


class ParsedProcedure(NamedTuple):
    """A procedure whose labels have been seen, and not yet checked."""

    procedure: PackedProcedure
    labels: list[LabelDefinition]


def bind_labels(
    parsed: list[ParsedProcedure], context: LexerContext, *, is_bare: bool, any_labels: bool
) -> None:
    """Fill in each procedure's `labels`, or raise the file's errors about names.

    With `any_labels`, a label that is jumped to and not defined stands at the exit. It is still an
    error for Spiglet to repeat a label, or to jump to that of another procedure.
    """
    never_absent = _every_label(parsed) if any_labels and not context.kanga else set()
    for procedure, definitions in parsed:
        procedure.labels = {name: pos for name, pos, _ in definitions}
        if any_labels:
            targets = set(map(procedure.jump_label, procedure.positions_of(*JUMPS)))
            procedure.absent_labels = frozenset(targets - procedure.labels.keys() - never_absent)
            procedure.labels.update(dict.fromkeys(procedure.absent_labels, len(procedure) - 1))
    check = _NameCheck(parsed, context)
    errors = list(islice(check.errors(is_bare, any_labels), limits.REPORTED_ERRORS + 1))
    if errors:
        reported = sorted(errors[: limits.REPORTED_ERRORS], key=lambda e: (e.line, e.column))
        if len(errors) > len(reported):
            message = f"there are more errors; only {limits.REPORTED_ERRORS} are shown"
            reported.append(IRError(message, context.source.path))
        reported[0].others = tuple(reported[1:])
        raise reported[0]


def _every_label(parsed: list[ParsedProcedure]) -> set[str]:
    return {name for _, definitions in parsed for name, _, _ in definitions}


class _NameCheck:
    def __init__(self, parsed: list[ParsedProcedure], context: LexerContext) -> None:
        self.parsed = parsed
        self.source = context.source
        self.context = LexerContext(context.source, kanga=context.kanga)

    def errors(self, is_bare: bool, any_labels: bool) -> Iterator[IRError]:
        procedure_offsets: dict[str, int] = {}
        label_offsets: dict[str, int] = {}
        for procedure, definitions in self.parsed:
            first = procedure_offsets.setdefault(procedure.name, procedure.offset)
            if first != procedure.offset:
                message = f"procedure {quote(procedure.name)} is defined twice"
                yield self.source.error(procedure.offset, message, self._first_at(first))
            if any_labels and self.context.kanga:
                continue
            if self.context.kanga:
                yield from self._repeated(definitions, label_offsets, procedure.offset)
            elif len(procedure.labels) - len(procedure.absent_labels) < len(definitions):
                yield from self._repeated(definitions, {}, procedure.offset)
            targets = compress(procedure.literals, procedure.is_one_of(JUMPS))
            if not all(map(procedure.labels.__contains__, targets)):
                yield from self._undefined(procedure)
        if is_bare:
            yield from self._dangling(*self.parsed[0])

    def _first_at(self, offset: int) -> str:
        return f"it was first defined at line {self.source.line(offset)}"

    def _keyword_hint(self, offset: int) -> str | None:
        from irlive.ir.reading.syntax_errors import keyword_hint

        return keyword_hint(self.context, offset)

    def _repeated(
        self, definitions: list[LabelDefinition], seen: dict[str, int], procedure_offset: int
    ) -> Iterator[IRError]:
        for name, _, offset in definitions:
            first = seen.setdefault(name, offset)
            if first != offset:
                hint = self._first_at(first)
                if first < procedure_offset:
                    hint += "; Kanga's labels are global to the program"
                # `jump L1` reads as two labels, the second of which is then repeated.
                slip = self._keyword_hint(first) or self._keyword_hint(offset)
                message = f"label {quote(name)} is defined twice"
                yield self.source.error(offset, message, f"{hint}; {slip}" if slip else hint)

    def _undefined(self, procedure: PackedProcedure) -> Iterator[IRError]:
        reported = set()
        literals, labels = procedure.literals, procedure.labels
        for pos in procedure.positions_of(*JUMPS):
            if (name := literals[pos]) in labels or name in reported:
                continue
            reported.add(name)
            tokens = tokenize(self.context, procedure.offsets[pos])
            token = next(each for each in tokens if each.value == name)
            message = f"label {quote(token.value)} is not defined in {quote(procedure.name)}"
            yield self.source.error(token.lexpos, message, self._where(token.value, procedure))

    def _where(self, name: str, procedure: PackedProcedure) -> str | None:
        """Return a hint about where an undefined label is, or what it may be a slip for."""
        for other, _ in self.parsed:
            if name in other.labels:
                return f"it is in {quote(other.name)}, and a jump cannot leave its procedure"
            if name == other.name:
                return "it is a procedure; use CALL"
        return suggest(name, procedure.labels)

    def _dangling(
        self, procedure: PackedProcedure, definitions: list[LabelDefinition]
    ) -> Iterator[IRError]:
        """Refuse a last word that is a label only by default, in a file with no MAIN and END.

        Otherwise any prose would parse, as a row of labels.
        """
        trailing = [
            (name, offset) for name, pos, offset in definitions if pos == len(procedure) - 1
        ]
        if not trailing:
            return
        targets = {procedure.literals[pos] for pos in procedure.positions_of(*JUMPS)}
        for name, offset in trailing:
            if name not in targets:
                message = f"expected a statement after {quote(name)}, which reads as a label"
                yield self.source.error(offset, message, self._keyword_hint(offset))
                return
