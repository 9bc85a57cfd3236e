"""Which procedure each item is of. Its name may stand before, after or in it, or be absent."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping

from irlive.comparison.numbering import Subject
from irlive.dumps.dump import ROWS, Dump, Item

Owned = dict[str | None, list[Item]]  # under None, what runs through the whole file
_MOST_COMPARED = 100_000  # pairs of a list and a procedure


def owned(items: list[Item], form: str, dump: Dump, subjects: Mapping[str, Subject]) -> Owned:
    lists = _lists(items)
    names = [each[0].heading.name for each in lists]
    if not names[0]:
        starts = [each[0].offset for each in lists]
        after = {bisect(starts, each.offset) - 1: each.name for each in reversed(dump.names)}
        names = [after.get(index) for index in range(len(lists))]
        names = names if len(set(names)) == len(lists) > 1 else [None]
    # A list that starts again while a procedure has none is under a name that was not recognised.
    is_doubtful = len(lists) == len(subjects) > len(set(names)) and dump.says != "pos"
    if None in names or (is_doubtful and form == ROWS):
        names = _by_likeness(lists, list(subjects.values()), form)
    result: Owned = defaultdict(list)
    for name, each in zip(names, lists, strict=True):
        result[name] += each
    return result


def _lists(items: list[Item]) -> list[list[Item]]:
    """A list ends at another name or map, or where a number comes again."""
    lists: list[list[Item]] = []
    seen: set[tuple[int | None, object]] = set()
    for item in items:
        key, last = (item.number, frozenset(item.sets)), lists[-1][-1] if lists else None
        if (
            not last
            or (item.heading.name, item.batch) != (last.heading.name, last.batch)
            or (key in seen and item.number is not None)
        ):
            lists.append([])
            seen.clear()
        lists[-1].append(item)
        seen.add(key)
    return lists


def _by_likeness(lists: list[list[Item]], subjects: list[Subject], form: str) -> list[str | None]:
    """In the file's order, unless their temps and lengths fit another order much better."""
    if len(subjects) == 1 or len(lists) == 1:
        return [subjects[0].name if len(subjects) == 1 else None] * len(lists)
    temps = [
        {temp for item in each for one in item.sets.values() or [[item.number]] for temp in one}
        for each in lists
    ]

    def unlikeness(index: int, subject: Subject) -> float:
        rows = abs(len(lists[index]) - subject.exit) / 4 if form == ROWS else 0
        return (
            len(temps[index] - subject.variables) + len(subject.ranges.keys() - temps[index]) + rows
        )

    chosen, free = list[Subject](), list(subjects)
    for index in range(len(lists) if len(lists) * len(subjects) <= _MOST_COMPARED else 0):
        chosen.append(min(free, key=lambda subject: unlikeness(index, subject)))
        free = [each for each in free if each is not chosen[-1]] or list(subjects)
    costs = [sum(map(unlikeness, range(len(lists)), order)) for order in (subjects, chosen)]
    if len(lists) == len(subjects) and (not chosen or costs[0] <= costs[1] + 2):
        chosen = subjects
    return [each.name for each in chosen] or [None] * len(lists)
