"""Reads Datalog tuples such as ('MAIN', 7, 'TEMP 1', 'IN'). An empty set has no tuple."""

import re
from collections import defaultdict
from functools import lru_cache, partial

from irlive.base.source import Source
from irlive.checkers.diff.dumps.dump import IN, OUT, Dump, DumpItem, Heading
from irlive.ir.packed import Unit
from irlive.ir.variable_names import read_variable

_ANY_TUPLE = re.compile(r"""(?im)^[ \t]*\w*\(.*,\s*['"](?:in|out)['"][ \t]*\).*""")
_TUPLE = re.compile(
    r"""(?i)\s*\w*\(\s*['"]([^'"]+)['"],\s*([0-9]{1,18}),\s*['"]([^'"]+)['"],\s*['"](in|out)['"]"""
    r"\s*\)[\s.,;]*"
)


def is_datalog(source: Source) -> bool:
    return bool(_ANY_TUPLE.search(source.text))


def read_datalog(source: Source, unit: Unit) -> Dump:
    variable = lru_cache(maxsize=None)(partial(read_variable, kanga=unit.is_kanga))
    members: dict[tuple[str, int], dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    offsets: dict[tuple[str, int], int] = {}
    for line in _ANY_TUPLE.finditer(source.text):
        if not (found := _TUPLE.fullmatch(line[0])):
            message = "expected a procedure, a number, a temp, and IN or OUT in this tuple"
            raise source.error(line.start(), message)
        row = found[1], int(found[2])
        offsets.setdefault(row, line.start())
        try:
            members[row][found[4].lower()].add(variable(found[3]))
        except ValueError as error:
            raise source.error(line.start(), f"in this tuple: {error}") from None
    sides = {side for sets in members.values() for side in sets}
    if sides != {IN, OUT}:
        raise source.error(0, f"the tuples give only {min(sides)} sets; both in and out are needed")
    read = [line.span() for line in _ANY_TUPLE.finditer(source.text)]
    dump = Dump("Datalog tuples", is_sparse=True, read=read)
    for (name, number), sets in sorted(members.items()):
        both = {side: frozenset(sets[side]) for side in (IN, OUT)}
        dump.items.append(DumpItem(offsets[name, number], Heading(name), number, both))
    return dump
