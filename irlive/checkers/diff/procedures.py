"""Finds which procedure each item of a dump belongs to.

A procedure's name may stand before its items, after them or within each, or may be absent.
"""

from bisect import bisect
from collections import defaultdict

from irlive.checkers.diff.dumps.dump import ROWS, Dump, DumpItem
from irlive.checkers.diff.numbering import Reference, References

ItemsByProcedure = dict[str | None, list[DumpItem]]  # None has the items that cover the whole file
_MOST_COMPARED = 100_000  # pairs of a list and a procedure


def by_procedure(
    items: list[DumpItem], form: str, dump: Dump, references: References
) -> ItemsByProcedure:
    if not (lists := _lists(items)):
        return {}
    names = [each[0].heading.name for each in lists]
    if not names[0]:
        names = _names_after(lists, dump)
    # If a list starts again while some procedure has none, its name was not recognised.
    is_doubtful = len(lists) == len(references) > len(set(names)) and dump.says != "pos"
    if None in names or (is_doubtful and form == ROWS):
        names = _by_likeness(lists, list(references.values()), form)
    result: ItemsByProcedure = defaultdict(list)
    for name, each in zip(names, lists, strict=True):
        result[name] += each
    return result


def _names_after(lists: list[list[DumpItem]], dump: Dump) -> list[str | None]:
    """Return the name that follows each list, if there are several and each has its own."""
    starts = [each[0].offset for each in lists]
    after = {bisect(starts, each.offset) - 1: each.name for each in reversed(dump.names)}
    names = [after.get(index) for index in range(len(lists))]
    return names if len(set(names)) == len(lists) > 1 else [None]


def _lists(items: list[DumpItem]) -> list[list[DumpItem]]:
    """Cut the items into lists. A list ends at another name or map, or where a number repeats."""
    lists: list[list[DumpItem]] = []
    seen: set[tuple[int | None, object]] = set()
    for item in items:
        key, last = (item.number, frozenset(item.sets)), lists[-1][-1] if lists else None
        goes_on = last and (item.heading.name, item.batch) == (last.heading.name, last.batch)
        if not goes_on or (key in seen and item.number is not None):
            lists.append([])
            seen.clear()
        lists[-1].append(item)
        seen.add(key)
    return lists


def _by_likeness(
    lists: list[list[DumpItem]], references: list[Reference], form: str
) -> list[str | None]:
    """Name the lists in the file's order, unless their temps and lengths suggest another."""
    if len(references) == 1 or len(lists) == 1:
        return [references[0].name if len(references) == 1 else None] * len(lists)
    temps = [
        {temp for item in each for one in item.sets.values() or [[item.number]] for temp in one}
        for each in lists
    ]

    def unlikeness(index: int, reference: Reference) -> float:
        rows = abs(len(lists[index]) - reference.exit) / 4 if form == ROWS else 0
        strange = temps[index] - reference.variables
        lacking = reference.ranges.keys() - temps[index]
        return len(strange) + len(lacking) + rows

    chosen, free = list[Reference](), list(references)
    for index in range(len(lists) if len(lists) * len(references) <= _MOST_COMPARED else 0):
        chosen.append(min(free, key=lambda reference: unlikeness(index, reference)))
        free = [each for each in free if each is not chosen[-1]] or list(references)
    in_order = sum(map(unlikeness, range(len(lists)), references))
    best = sum(map(unlikeness, range(len(lists)), chosen))
    if len(lists) == len(references) and (not chosen or in_order <= best + 2):
        chosen = references
    return [each.name for each in chosen] or [None] * len(lists)
