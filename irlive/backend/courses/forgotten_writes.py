"""Spells out a quirk of the Piglet interpreters, so that a proof and a run can follow it.

They save all temps before a call's arguments are evaluated, and put them back when it returns. So
they forget a write within an argument. They keep one within the expression that gives the callee.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from irlive.ir.as_written import start_of_arguments
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.quads import JUMPS, NONE, Op, Quad
from irlive.liveness.analysis import analyze_procedure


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
