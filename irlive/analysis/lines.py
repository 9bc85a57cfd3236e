"""Which position a line of the source means."""

from collections.abc import Iterable

from irlive.ir import Procedure, Unit
from irlive.syntax.lexer import LexerContext, tokenize


def position_at(
    unit: Unit, procedures: Iterable[Procedure], line: int
) -> tuple[Procedure, int] | None:
    """The first statement that starts on the line, or else the one that its text belongs to."""
    offsets = range(unit.source.line_offset(line), unit.source.line_offset(line + 1))
    procedures = list(procedures)
    for procedure in procedures:
        for pos, offset in enumerate(procedure.offsets):
            if offset in offsets:
                return procedure, pos
    started = [each for each in unit.procedures.values() if each.offset < offsets.stop]
    if not started or started[-1] not in procedures:
        return None
    within = _within(unit, started[-1], offsets)
    return None if within is None else (started[-1], within)


def _within(unit: Unit, procedure: Procedure, line: range) -> int | None:
    earlier = [(offset, pos) for pos, offset in enumerate(procedure.offsets) if offset < line.start]
    start, pos = max(earlier, default=(procedure.offset, -1))
    passed = set()
    for token in tokenize(LexerContext(unit.source, kanga=unit.is_kanga), start):
        if token.lexpos >= line.stop:
            break
        passed.add(token.type)
        if token.lexpos >= line.start:
            following = range(pos + 1, len(procedure))
            labelled = procedure.labels.get(token.value, -1) if token.type == "LABEL" else -1
            if pos < 0 or (labelled > pos and procedure.literals[pos] != token.value):
                return max(labelled, 0)
            if passed.isdisjoint(("RETURN", "END")):
                return pos
            # The block has ended, so its value goes to the expression around it.
            return next((each for each in following if procedure.offsets[each] < start), pos)
    return None
