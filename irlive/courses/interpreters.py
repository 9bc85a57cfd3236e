"""Where the courses' interpreters depart from what a program plainly means.

`run --strict` objects wherever one of these rules makes a difference, and `verify` follows them to
tell what a grader would see. Their limits are in limits.py, and Kanga's frames in frames.py.
"""

from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

from irlive.arithmetic import COMPUTE
from irlive.errors import quote
from irlive.ir import JUMPS, MAIN, Op, Procedure, Unit
from irlive.machine import WORD_BYTES, wrap

Place = tuple[Procedure, int]
_TABLES: WeakKeyDictionary[Unit, dict[str, Place]] = WeakKeyDictionary()


def moved_offset(op: int, offset: int, number: int) -> int:
    """In Kanga, any operator works on an address's offset, whichever operand the address is.

    A result of 0 leaves the address where it was, and any other is cut to whole words.
    """
    result = wrap(COMPUTE[op](offset, number))
    return COMPUTE[Op.DIV](result, WORD_BYTES) * WORD_BYTES if result else offset


def arriving_arguments(arguments: Sequence[object]) -> list[int]:
    """Their indices. In Piglet, an unset argument is dropped, and the rest move up."""
    return [index for index, value in enumerate(arguments) if isinstance(value, int)]


def name_table(kanga: Unit) -> dict[str, Place]:
    """Kanga's labels and procedures share one table, in which the last of a name counts."""
    if kanga in _TABLES:  # it is asked for once a procedure
        return _TABLES[kanga]
    table: dict[str, Place] = {}
    for procedure in kanga.procedures.values():
        if procedure.name != MAIN:
            table[procedure.name] = procedure, 0
        for label in procedure.labels.keys() - procedure.absent_labels:
            table[label] = procedure, procedure.labels[label]
    return _TABLES.setdefault(kanga, table)


def misdirected(kanga: Unit, procedure: Procedure) -> Iterator[tuple[int, str]]:
    """The positions whose jump or procedure name the table leads elsewhere, and where to."""
    table = name_table(kanga)
    for pos, name in enumerate(procedure.literals):
        if not isinstance(name, str):
            continue
        if procedure.ops[pos] not in JUMPS:
            if name not in kanga.procedures:
                continue
            meant = kanga.procedures[name], 0
        elif name in table:
            meant = procedure, procedure.labels[name]
        else:
            yield pos, f"label {quote(name)} is not defined"
            continue
        if table[name] != meant:
            owner, found = table[name]
            offset = owner.offsets[found] if name in owner.labels else owner.offset
            line = kanga.source.line(offset)
            message = f"{quote(name)} leads to line {line}: to the Kanga interpreters, all labels"
            yield pos, f"{message} and procedures are global, and the last of a name counts"
