"""Finds the position that a line of the source stands for."""

from irlive.ir.as_written import tokens_from
from irlive.ir.packed import PackedProcedure, Unit


def position_at(unit: Unit, procedure: PackedProcedure, line: int) -> int | None:
    """Return the first statement that starts on a line, or else the one that the line belongs to.

    A header or a label belongs to the statement after it. A line with no word belongs to none.
    """
    on_line = range(unit.source.line_offset(line), unit.source.line_offset(line + 1))
    offsets = procedure.offsets
    for pos, offset in enumerate(offsets):
        if offset in on_line:
            return pos
    if unit.procedure_at(on_line.stop - 1) is not procedure:
        return None
    earlier = [(offset, pos) for pos, offset in enumerate(offsets) if offset < on_line.start]
    if not earlier:
        return 0 if _words_up_to(unit, procedure.offset, on_line) else None
    start, latest = max(earlier)
    words = _words_up_to(unit, start, on_line)
    if not words:
        return None
    labelled = procedure.labels.get(words[-1], 0)
    if labelled > latest and procedure.literals[latest] != words[-1]:
        return labelled
    if "RETURN" in words or "END" in words:
        # The latest statement's block has ended, so the line belongs to the expression around it.
        return next((pos for pos in range(latest, len(offsets)) if offsets[pos] < start), latest)
    return latest


def _words_up_to(unit: Unit, start: int, line: range) -> list[str]:
    """Return the words from an offset up to a line's first word, or none if the line has none."""
    words = []
    for token in tokens_from(unit, start):
        words.append(token[0])
        if token.start() >= line.start:
            return words if token.start() in line else []
    return []
