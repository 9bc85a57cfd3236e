"""Where the courses' interpreters depart from a program's plain meaning.

`run --strict` reports a fault wherever one of these quirks would change a run. `verify` follows
them instead, to tell what a grader would see.

They save all temps before a call's arguments are evaluated, and put them back when it returns. So
they forget a write within an argument. They keep one within the expression that gives the callee.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple
from weakref import WeakKeyDictionary

from irlive.base.wording import quote
from irlive.ir.as_written import start_of_arguments
from irlive.ir.machine import COMPUTE, WORD_BYTES, compute
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import JUMPS, NONE, Op, Quad
from irlive.liveness.analysis import analyze_procedure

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


class _Call(NamedTuple):
    first: int  # the position of the first statement of its arguments
    pos: int
    written: dict[int, int]  # the offset of a write of each temp that those statements set


def forgotten_write(source: Unit) -> int | None:
    """Return the offset of a write that the interpreters forget, and whose temp is read later."""
    each_one = (_forgotten(source, each).values() for each in source.procedures.values())
    return next((offset for offsets in each_one for offset in offsets), None)


def with_writes_forgotten(source: Unit) -> Unit:
    """Return the source with statements added that save and restore those temps around calls."""
    procedures = []
    for procedure in source.procedures.values():
        temps = set(_forgotten(source, procedure))
        procedures.append(_with_restores(source, procedure, temps) if temps else procedure)
    return Unit(source.source, source.dialect, procedures)


def _forgotten(source: Unit, procedure: PackedProcedure) -> dict[int, int]:
    """Return, by temp, the offset of a write within a call after which the temp is live."""
    found, sets = {}, None
    for call in _calls_with_writes(source, procedure):
        sets = sets or analyze_procedure(source, procedure).sets
        for temp in sets.live_out(call.pos).intersection(call.written):
            found[temp] = call.written[temp]
    return found


def _calls_with_writes(source: Unit, procedure: PackedProcedure) -> Iterator[_Call]:
    """Lowering puts the arguments' statements just before the call, which they follow as text."""
    offsets, dests = procedure.offsets, procedure.dests
    for pos in procedure.positions_of(Op.CALL) if source.dialect == "piglet" else ():
        if pos == 0 or offsets[pos - 1] < offsets[pos]:
            continue
        first, written, start = pos, {}, start_of_arguments(source, offsets[pos])
        while first > 0 and offsets[first - 1] > start > offsets[pos]:
            first -= 1
            if dests[first] not in (NONE, dests[pos]) and not procedure.is_new_temp(dests[first]):
                written[dests[first]] = offsets[first]
        if written:
            yield _Call(first, pos, written)


def _with_restores(source: Unit, procedure: PackedProcedure, temps: set[int]) -> PackedProcedure:
    new_temps = count(unused := procedure.first_unused_temp())
    saves, restores = defaultdict(list), defaultdict(list)
    for call in reversed(list(_calls_with_writes(source, procedure))):  # so outer calls save first
        for temp in sorted(temps.intersection(call.written)):
            copy = next(new_temps)
            saves[call.first].append((call.pos, Quad(Op.MOVE, copy, right=temp)))
            restores[call.pos].append(Quad(Op.MOVE, temp, right=copy))
    jumps = {procedure.jump_label(pos): pos for pos in procedure.positions_of(*JUMPS)}
    labels, result = procedure.labels_by_position(), procedure.empty_copy()
    result.first_new_temp = unused if result.first_new_temp is None else result.first_new_temp
    for pos, statement in enumerate(procedure):
        for label in labels.get(pos, ()):
            result.add_label(label)
        for call_pos, save in saves[pos]:
            result.append(save, procedure.offsets[call_pos])
            for label in labels.get(pos, ()):
                if pos <= jumps.get(label, NONE) < call_pos:  # a loop within the arguments
                    result.add_label(label)
        result.append(statement, procedure.offsets[pos])
        for restore in restores[pos]:
            result.append(restore, procedure.offsets[pos])
    return result
