"""Where the courses' interpreters depart from a program's plain meaning.

`run --strict` reports a fault wherever one of these quirks would change a run. `verify` follows
them instead, to tell what a grader would see.
"""

from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

from irlive.base.wording import quote
from irlive.ir.machine import COMPUTE, WORD_BYTES, compute
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import JUMPS, Op

CodePosition = tuple[PackedProcedure, int]
_TABLES: WeakKeyDictionary[Unit, dict[str, CodePosition]] = WeakKeyDictionary()


def moved_offset(op: int, offset: int, number: int) -> int:
    """Return the offset within its block that an address has after a Kanga operator.

    Any operator works on the offset, whichever operand the address is. A result of 0 leaves the
    address where it was, and any other result is cut to whole words.
    """
    result = compute(op, offset, number)
    return COMPUTE[Op.DIV](result, WORD_BYTES) * WORD_BYTES if result else offset


def arriving_arguments(arguments: Sequence[object]) -> list[int]:
    """Return the indices of the arguments that a Piglet callee receives.

    An unset argument is dropped, and those after it move up.
    """
    return [index for index, value in enumerate(arguments) if isinstance(value, int)]


def name_table(kanga: Unit) -> dict[str, CodePosition]:
    """Return where each name leads. Kanga's labels and procedures share one table.

    If a name is defined twice, the last definition counts.
    """
    if kanga in _TABLES:  # it is asked for once for each procedure
        return _TABLES[kanga]
    table: dict[str, CodePosition] = {}
    for procedure in kanga.procedures.values():
        if procedure.name != MAIN:
            table[procedure.name] = procedure, 0
        for label in procedure.labels.keys() - procedure.absent_labels:
            table[label] = procedure, procedure.labels[label]
    return _TABLES.setdefault(kanga, table)


def misdirected(kanga: Unit, procedure: PackedProcedure) -> Iterator[tuple[int, str]]:
    """Yield each position whose jump or name leads elsewhere than meant, with a message."""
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
