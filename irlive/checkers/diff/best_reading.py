"""Chooses the numbering under which a dump's rows are judged, and finds the causes under it."""

from itertools import product
from typing import NamedTuple

from irlive.checkers.diff.causes import Cause, find_causes
from irlive.checkers.diff.dumps.dump import IN, LIVE, OUT, Dump
from irlive.checkers.diff.numbering import NumberingScheme, schemes
from irlive.checkers.diff.readings import FEW, Reading, RowGroup, has_lone_sets

_Candidate = tuple[NumberingScheme, str]  # with the side that a row's only set is taken for
_SAMPLE_ROWS = 1500  # a long table's numbering is chosen on its first rows
_READINGS_EXPLAINED = 8
_CHANCE = 6  # so few errors may vanish under another numbering by mere chance


class Choice(NamedTuple):
    reading: Reading
    causes: list[Cause]
    is_sure: bool  # whether the rows can be judged under it


def choose(dump: Dump, groups: list[RowGroup], numbering: str | None) -> Choice:
    """A dump may claim irlive's own positions. Another numbering must then fit far better."""
    claims_positions = dump.says == "pos" or dump.is_in_sure_form
    if numbering or not (claims_positions or dump.says == "block") or has_lone_sets(groups):
        return _search(dump, groups, numbering)
    scheme = (
        NumberingScheme("from-0") if claims_positions else NumberingScheme("block", from_0=True)
    )
    claimed = Reading(scheme, IN, dump, groups).with_sets()
    if not (claimed.wrong_sets or claimed.unknown or claimed.foreign):
        return Choice(claimed, [], is_sure=True)  # it is right as far as it goes
    if dump.is_placed:
        is_explicable = claimed.wrong_sets and claimed.is_complete()
        return Choice(
            claimed, find_causes(claimed, is_likeliest=True) if is_explicable else [], True
        )
    if not (claimed.is_complete() and claims_positions):
        return _search(dump, groups, numbering)
    causes = find_causes(claimed, is_likeliest=True) if claimed.wrong_sets else []
    if not (causes or claimed.fits() or claimed.error_starts < _CHANCE):
        other = _search(dump, groups, numbering)
        if other.is_sure and other.reading.is_complete():
            return other
    return Choice(claimed, causes, is_sure=True)


def _search(dump: Dump, groups: list[RowGroup], numbering: str | None) -> Choice:
    """Keep to the likeliest reading, unless it fits poorly and another one has a cause."""
    best, *others = ranked_readings(dump, groups, numbering)
    causes = find_causes(best, is_likeliest=True) if best.wrong_sets else []
    fits_poorly = best.wrong_sets and not causes and best.problems() > FEW
    if fits_poorly:
        for other in others[:_READINGS_EXPLAINED]:
            if not other.wrong_sets or (causes := find_causes(other, is_likeliest=False)):
                best = other
                break
    # If rows have no numbers, and some or all names are absent, nothing tells where they belong.
    is_nameless = len(groups[0].references) > 1 and has_lone_sets(groups) and not causes
    is_unclear = not best.is_complete() or (is_nameless and best.wrong_sets)
    is_adrift = is_unclear and any(row.number is None for row in groups[0].rows)
    is_sure = bool(numbering or (best.fits() and not is_adrift) or (best.is_complete() and causes))
    return Choice(best, causes, is_sure)


def ranked_readings(dump: Dump, groups: list[RowGroup], numbering: str | None) -> list[Reading]:
    """Return the likeliest reading, and then the others that have exactly one row for everything.

    Of readings that fit equally well, the first that was tried wins.
    """
    found: list[Reading] = []
    for scheme, live in _shortlist(dump, groups, numbering):
        reading = Reading(scheme, live, dump, groups)
        if found and not _is_worth_comparing(reading, found, dump):
            continue
        if reading.with_sets().is_right():
            reading.rival = next(filter(_is_plain_and_nearly_right, found), None)
            return [reading]
        if not found or reading.badness() < found[0].badness():
            found.insert(0, reading)
        elif reading.is_complete() and all(reading.given != each.given for each in found):
            found.append(reading)
    return found[:1] + [each for each in found[1:] if each.is_complete()]


def _is_plain_and_nearly_right(reading: Reading) -> bool:
    is_plain = reading.scheme in (NumberingScheme("from-0"), NumberingScheme("from-1"))
    return is_plain and reading.is_complete() and reading.wrong_sets == 1


def _is_worth_comparing(reading: Reading, found: list[Reading], dump: Dump) -> bool:
    """Judge a reading by its rows' numbers alone, which is much quicker than by their sets."""
    if reading.scheme.numbering == "block" and dump.says != "block":
        # Reading statements as blocks would hide the errors between a block's ends.
        by_statement = [each for each in found if each.scheme.numbering != "block"]
        if any(each.is_complete() and each.fits() for each in by_statement):
            return False
        if dump.says == "pos" and not reading.is_complete():
            return False
    return reading.is_complete() or reading.badness() <= found[0].badness()


def _shortlist(dump: Dump, groups: list[RowGroup], numbering: str | None) -> list[_Candidate]:
    """List what to try: first what the dump's headings suggest, and then the plainest."""
    through_file = any(len(group.references) > 1 for group in groups)
    allowed = [each for each in schemes(through_file) if numbering in (None, each.numbering)]
    if dump.is_sparse and not numbering:  # its first row may be left out, so order says nothing
        allowed = [each for each in allowed if each.numbering not in ("order", "block")]
    allowed.sort(key=lambda scheme: scheme.numbering != dump.says)
    sides = (IN, OUT, LIVE) if has_lone_sets(groups) else (IN,)
    candidates = list(product(dict.fromkeys(allowed), sides))
    if sum(len(group.rows) for group in groups) <= 2 * _SAMPLE_ROWS:
        return candidates
    sample = _first_rows(groups)
    tried = {each: Reading(each[0], each[1], dump, sample).with_sets() for each in candidates}
    best = min(tried.values(), key=Reading.badness)
    if best.fits():
        return [each for each in candidates if tried[each].problems() <= best.problems()]
    # The pass may be wrong in most rows. A cause can still be sought where the rows are complete.
    complete = next((each for each in tried.values() if each.is_complete()), None)
    return [each for each in candidates if tried[each] in (best, complete)]


def _first_rows(groups: list[RowGroup]) -> list[RowGroup]:
    sample, room = [], _SAMPLE_ROWS
    for references, rows, _ in groups:
        first_rows = sorted(rows, key=lambda row: row.number or 0)[:_SAMPLE_ROWS]
        sample.append(RowGroup(references, first_rows, is_cut=len(first_rows) < len(rows)))
        if (room := room - len(rows)) <= 0:
            break
    return sample
