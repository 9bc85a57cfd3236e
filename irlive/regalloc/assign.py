"""Giving every temp a register, a stack slot, or a literal to be made again from.

Groups take registers greedily, those with the most weight for their length first. A register's
occupancy is one bit a point, so there is no interference graph, and the cost does not grow with
the number of temps that are live at once.
"""

from heapq import heappop, heappush
from itertools import zip_longest
from typing import Final, NamedTuple

from bitarray import bitarray

from irlive import machine
from irlive.analysis.procedure import Analysis
from irlive.flow.loops import loop_depths
from irlive.ir import MAIN, NONE, OPERATORS, SYSTEM_CALLS, Op, Procedure
from irlive.regalloc.coalesce import Group, coalesce
from irlive.simplify.propagate import constant_temps

# `--registers N` allows the first N. v1 is always scratch, and v0 too in a procedure that spills.
ALLOCATABLE: Final = (
    *(
        register
        for pair in zip_longest(machine.TEMPORARY_REGISTERS, machine.SAVED_REGISTERS)
        for register in pair
        if register is not None
    ),
    *reversed(machine.ARGUMENT_REGISTERS),
    machine.V0,
)
_LOOP_WEIGHT = 8
_DEEPEST_LOOP = 10  # deeper ones weigh no more, which keeps the numbers small


class Assignment(NamedTuple):
    locations: dict[int, int]  # temp -> register or slot
    remade: dict[int, int | str]  # temp -> the literal that is loaded wherever it is read
    saved: dict[int, int]  # s register -> the slot that keeps the caller's value
    slots: int

    def spills(self) -> bool:
        return any(location >= machine.FIRST_SLOT for location in self.locations.values())


class _Hazards:
    """Where the next stage, from Kanga to MIPS, overwrites registers of its own accord."""

    def __init__(self, procedure: Procedure) -> None:
        self.points = 2 * len(procedure)
        self._after_system_calls = bitarray(self.points)
        self._after_system_calls[[2 * pos + 1 for pos in procedure.positions_of(*SYSTEM_CALLS)]] = 1
        self._before_operators = bitarray(self.points)
        self._before_operators[[2 * pos for pos in procedure.positions_of(*OPERATORS)]] = 1

    def threaten(self, group: Group, register: int) -> bool:
        if register not in machine.DESTROYED_BY_SYSTEM_CALL:
            return False

        def met(points: bitarray) -> int:
            return sum(points.count(1, start, end) for start, end in group.segments())

        if register == machine.OPERATOR_SCRATCH and met(self._before_operators):
            return True
        return met(self._after_system_calls) > group.allocations


def assign(analysis: Analysis, register_limit: int | None, least_slots: int) -> Assignment:
    procedure = analysis.procedure
    constants = constant_temps(procedure)
    groups = _weighed_groups(analysis, constants)
    allowed = ALLOCATABLE[:register_limit]
    hazards = _Hazards(procedure)
    placed = _place(groups, allowed, hazards, may_spill=machine.V0 not in allowed)
    if len(placed) < len(groups) and machine.V0 in allowed:
        placed = _place(groups, allowed[:-1], hazards, may_spill=True)
    used = set(placed.values()) if procedure.name != MAIN else set()

    remade, spilled = {}, []
    for group in groups:
        if group in placed:
            continue
        arriving = [temp for temp in group.temps if temp < procedure.params]
        if group.temps[0] in constants:
            remade[group.temps[0]] = constants[group.temps[0]]
        elif arriving and machine.argument_location(arriving[0]) >= machine.FIRST_SLOT:
            placed[group] = machine.argument_location(arriving[0])
        else:
            spilled.append(group)
    first_free = machine.FIRST_SLOT + machine.stack_arguments(procedure.params)
    to_save = [register for register in machine.SAVED_REGISTERS if register in used]
    saved = {register: slot for slot, register in enumerate(to_save, first_free)}
    end = _share_slots(spilled, first_free + len(saved), placed)
    locations = {temp: place for group, place in placed.items() for temp in group.temps}
    return Assignment(locations, remade, saved, max(least_slots, end - machine.FIRST_SLOT))


def _weighed_groups(analysis: Analysis, constants: dict[int, int | str]) -> list[Group]:
    """Coalesced groups, in the order in which they choose."""
    procedure, blocks = analysis.procedure, analysis.sets.blocks
    weights: list[int] = []
    for block, depth in enumerate(loop_depths(blocks.graph)):
        weights += [_LOOP_WEIGHT ** min(depth, _DEEPEST_LOOP)] * len(blocks.positions(block))
    copies = sorted(procedure.copies().items(), key=lambda copy: -weights[copy[0]])
    mergeable = [pair for _, pair in copies if constants.keys().isdisjoint(pair)]
    group_of = coalesce(analysis.ranges(bridged=True), mergeable)

    def hint(temp: int, register: int, weight: int) -> None:
        if temp in group_of:
            group_of[temp].hints.append((weight, register))

    for temp, register in zip(range(procedure.params), machine.ARGUMENT_REGISTERS, strict=False):
        hint(temp, register, 1)
    for weight, (op, dest, left, right, _, args) in zip(weights, procedure.fields(), strict=True):
        for temp in (NONE if dest in constants else dest, left, right, *args):
            if temp != NONE:
                group_of[temp].weight += weight
        if op == Op.CALL:
            hint(dest, machine.V0, weight)
            for temp, register in zip(args, machine.ARGUMENT_REGISTERS, strict=False):
                hint(temp, register, weight)
        elif op == Op.RETURN:
            hint(right, machine.V0, weight)
        elif op == Op.HALLOCATE:
            group_of[dest].allocations += 1

    def density(group: Group) -> float:
        return group.weight / (sum(group.bounds[1::2]) - sum(group.bounds[0::2]))

    return sorted(dict.fromkeys(group_of.values()), key=density, reverse=True)


def _place(
    groups: list[Group], allowed: tuple[int, ...], hazards: _Hazards, *, may_spill: bool
) -> dict[Group, int]:
    """The groups that get a register. Unless it `may_spill`, it stops at the first left out."""
    preserved = [register for register in allowed if register in machine.SAVED_REGISTERS]
    cheapest_first = [register for register in allowed if register not in preserved] + preserved
    occupied = {register: bitarray(hazards.points) for register in allowed}
    placed: dict[Group, int] = {}
    for group in groups:
        candidates = preserved if group.crosses_call else cheapest_first
        if group.hints and not group.crosses_call:
            hinted = [register for _, register in sorted(group.hints, reverse=True)]
            candidates = [each for each in dict.fromkeys(hinted) if each in occupied] + candidates
        segments = list(group.segments())
        for register in candidates:
            if hazards.threaten(group, register):
                continue
            taken = occupied[register]
            if all(taken.find(1, start, end) < 0 for start, end in segments):
                for start, end in segments:
                    taken[start:end] = 1
                placed[group] = register
                break
        if group not in placed and not may_spill:
            break
    return placed


def _share_slots(spilled: list[Group], first: int, placed: dict[Group, int]) -> int:
    """A slot is free again after its group's last point. Returns the first slot never used."""
    busy: list[tuple[int, int]] = []  # end, slot
    for group in sorted(spilled, key=lambda group: group.bounds[0]):
        reusable = busy and busy[0][0] <= group.bounds[0]
        placed[group] = heappop(busy)[1] if reusable else first + len(busy)
        heappush(busy, (group.bounds[-1], placed[group]))
    return first + len(busy)
