"""Finds the numbering under which a dump's rows fit the program."""

from collections.abc import Iterator
from itertools import product
from math import inf

from irlive.checkers.diff.dumps.dump import IN, LIVE, OUT, Dump
from irlive.checkers.diff.numbering import NumberingScheme, schemes
from irlive.checkers.diff.readings import Reading, RowGroup

_Candidate = tuple[NumberingScheme, str]  # with the side that a row's only set is taken for
_SAMPLE_ROWS = 1500


def _has_a_row_a_statement(reading: Reading) -> bool:
    return reading.scheme.numbering != "block" and reading.is_complete() and reading.fits()


def readings(dump: Dump, groups: list[RowGroup], numbering: str | None) -> list[Reading]:
    """Return the likeliest reading, and then the others that have exactly one row for everything.

    Of readings that fit equally well, the one that the dump's headings suggest wins, or else the
    plainest.
    """
    found: list[Reading] = []
    candidates = list(_candidates(dump, groups, numbering))
    if sum(len(rows) for _, rows in groups) > 2 * _SAMPLE_ROWS:
        candidates = _best_on_a_sample(candidates, dump, groups)
    for scheme, live in candidates:
        guesses_blocks = found and scheme.numbering == "block" and dump.says != "block"
        if guesses_blocks and any(map(_has_a_row_a_statement, found)):
            break  # reading it as blocks would hide the errors between a block's ends
        reading = Reading(scheme, live, dump.is_sparse)
        rival, _ = found[0].badness() if found else (inf, 0)
        for group in groups:
            if not found or reading.is_complete() or reading.badness() <= found[0].badness():
                reading.add(group, rival)
        if guesses_blocks and dump.says == "pos" and not reading.is_complete():
            continue
        if not found or reading.badness() < found[0].badness():
            found.insert(0, reading)
        elif reading.is_complete() and all(reading.given != each.given for each in found):
            found.append(reading)
        best = found[0]
        is_our_own_form = best.is_as_saved(dump) and best.is_complete() and best.fits()
        if best.is_right() or is_our_own_form:
            return [best]
    return found[:1] + [each for each in found[1:] if each.is_complete()]


def _candidates(dump: Dump, groups: list[RowGroup], numbering: str | None) -> Iterator[_Candidate]:
    through_file = any(len(references) > 1 for references, _ in groups)
    allowed = [each for each in schemes(through_file) if numbering in (None, each.numbering)]
    if dump.is_sparse and not numbering:  # its first row may be left out, so order says nothing
        allowed = [each for each in allowed if each.numbering not in ("order", "block")]
    allowed.sort(key=lambda scheme: scheme.numbering != dump.says)
    has_lone_sets = any(LIVE in row.sets for _, rows in groups for row in rows)
    return product(dict.fromkeys(allowed), (IN, OUT, LIVE) if has_lone_sets else (IN,))


def _best_on_a_sample(
    candidates: list[_Candidate], dump: Dump, groups: list[RowGroup]
) -> list[_Candidate]:
    """Keep the candidates that fit a large dump's first rows best.

    If none fits, the pass may be wrong in most rows. Then the first one is also kept that has
    exactly a row for everything, so that a cause can be looked for under it.
    """
    tried = {each: Reading(*each, dump.is_sparse) for each in candidates}
    room = _SAMPLE_ROWS
    for references, rows in groups:
        first_rows = sorted(rows, key=lambda row: row.number or 0)[:_SAMPLE_ROWS]
        for reading in tried.values():
            reading.add((references, first_rows), is_cut=len(first_rows) < len(rows))
        if (room := room - len(rows)) <= 0:
            break
    best = min(tried.values(), key=Reading.badness)
    if best.fits():
        return [each for each in candidates if tried[each].problems() <= best.problems()]
    complete = next((each for each in tried.values() if each.is_complete()), None)
    return [each for each in candidates if tried[each] in (best, complete)]
