"""Gives every temp a register or a stack slot.

Coalesced ranges take registers greedily, and those with the most weight for their length go first.
Each register has one bit for each point, which says whether it is taken there. So there is no
interference graph, and the cost does not grow with the number of temps that are live at once.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import zip_longest
from sys import maxsize
from typing import Final, NamedTuple

from bitarray import bitarray

from irlive.backend.courses.languages import (
    DESTROYED_BY_SYSTEM_CALL,
    OPERATOR_SCRATCH,
    SYSTEM_CALLS,
)
from irlive.ir import machine
from irlive.ir.packed import MAIN, PackedProcedure
from irlive.ir.quads import NONE, OPERATORS, Op
from irlive.liveness.analysis import Analysis
from irlive.liveness.mentions import Mentions
from irlive.liveness.ranges import Ranges, bridged_ranges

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


class CoalescedRange:
    """The merged live range of some temps, which will share one location."""

    __slots__ = ("allocations", "bounds", "crosses_call", "hints", "temps", "weight")

    def __init__(self, temp: int, bounds: list[int], crosses_call: bool) -> None:
        self.temps = [temp]
        self.bounds = bounds
        self.crosses_call = crosses_call
        self.weight = 0  # the estimated loads and stores, were it spilled
        self.allocations = 0  # the HALLOCATEs that write it, and so do not destroy it
        # Each hint is a weight, and a register that would save that many moves.
        self.hints: list[tuple[int, int]] = []

    def segments(self) -> Iterator[tuple[int, int]]:
        bounds = iter(self.bounds)
        return zip(bounds, bounds, strict=False)

    def overlaps(self, smaller: "CoalescedRange") -> bool:
        bounds = self.bounds
        for start, end in smaller.segments():
            index = bisect_right(bounds, start)
            if index % 2 or (index < len(bounds) and bounds[index] < end):
                return True
        return False

    def absorb(self, smaller: "CoalescedRange") -> None:
        for start, end in smaller.segments():
            index = bisect_right(self.bounds, start)
            self.bounds[index:index] = start, end
        self.temps += smaller.temps
        self.crosses_call |= smaller.crosses_call


class Assignment(NamedTuple):
    locations: dict[int, int]  # temp -> register or slot
    saved: dict[int, int]  # s register -> the slot that keeps the caller's value
    slots: int

    def spills(self) -> bool:
        return any(location >= machine.FIRST_SLOT for location in self.locations.values())


class _MipsHazards:
    """The points at which the stage from Kanga to MIPS overwrites registers of its own accord."""

    def __init__(self, procedure: PackedProcedure) -> None:
        self.points = 2 * len(procedure)
        self._after_system_calls = bitarray(self.points)
        self._after_system_calls[[2 * pos + 1 for pos in procedure.positions_of(*SYSTEM_CALLS)]] = 1
        self._before_operators = bitarray(self.points)
        self._before_operators[[2 * pos for pos in procedure.positions_of(*OPERATORS)]] = 1

    def threaten(self, live_range: CoalescedRange, register: int) -> bool:
        if register not in DESTROYED_BY_SYSTEM_CALL:
            return False

        def met(points: bitarray) -> int:
            return sum(points.count(1, start, end) for start, end in live_range.segments())

        if register == OPERATOR_SCRATCH and met(self._before_operators):
            return True
        return met(self._after_system_calls) > live_range.allocations


def assign(analysis: Analysis, register_limit: int | None, least_slots: int) -> Assignment:
    procedure = analysis.procedure
    ranges = _weighted_ranges(analysis)
    allowed = ALLOCATABLE[:register_limit]
    hazards = _MipsHazards(procedure)
    placed = _place(ranges, allowed, hazards, may_spill=machine.V0 not in allowed)
    if len(placed) < len(ranges) and machine.V0 in allowed:
        placed = _place(ranges, allowed[:-1], hazards, may_spill=True)
    used = set(placed.values()) if procedure.name != MAIN else set()

    spilled = []
    for live_range in ranges:
        if live_range in placed:
            continue
        arriving = [temp for temp in live_range.temps if temp < procedure.params]
        if arriving and machine.argument_location(arriving[0]) >= machine.FIRST_SLOT:
            placed[live_range] = machine.argument_location(arriving[0])
        else:
            spilled.append(live_range)
    first_free = machine.FIRST_SLOT + machine.stack_arguments(procedure.params)
    to_save = [register for register in machine.SAVED_REGISTERS if register in used]
    saved = {register: slot for slot, register in enumerate(to_save, first_free)}
    end = _share_slots(spilled, first_free + len(saved), placed)
    locations = {temp: place for live_range, place in placed.items() for temp in live_range.temps}
    return Assignment(locations, saved, max(least_slots, end - machine.FIRST_SLOT))


def _weighted_ranges(analysis: Analysis) -> list[CoalescedRange]:
    """Return the coalesced ranges with their weights and hints, in the order that they choose."""
    procedure, mentions = analysis.procedure, Mentions(analysis.sets)
    weights = mentions.frequencies
    copies = analysis.sets.code.copies()
    hottest_first = [copies[pos] for pos in sorted(copies, key=lambda pos: -weights[pos])]
    range_of = coalesce(bridged_ranges(analysis.sets), hottest_first)

    def hint(temp: int, register: int, weight: int) -> None:
        if temp in range_of:
            range_of[temp].hints.append((weight, register))

    for temp, register in zip(range(procedure.params), machine.ARGUMENT_REGISTERS, strict=False):
        hint(temp, register, 1)
    for temp, weight in mentions.weights.items():
        range_of[temp].weight += weight
    for weight, (op, dest, _, right, _, args) in zip(weights, procedure.fields(), strict=True):
        if op == Op.CALL:
            hint(dest, machine.V0, weight)
            for temp, register in zip(args, machine.ARGUMENT_REGISTERS, strict=False):
                hint(temp, register, weight)
        elif op == Op.RETURN:
            hint(right, machine.V0, weight)
        elif op == Op.HALLOCATE:
            range_of[dest].allocations += 1

    def density(live_range: CoalescedRange) -> float:
        return live_range.weight / (sum(live_range.bounds[1::2]) - sum(live_range.bounds[0::2]))

    return sorted(dict.fromkeys(range_of.values()), key=density, reverse=True)


def _place(
    ranges: list[CoalescedRange],
    allowed: tuple[int, ...],
    hazards: _MipsHazards,
    *,
    may_spill: bool,
) -> dict[CoalescedRange, int]:
    """Return the ranges that get a register. Unless it `may_spill`, stop when one gets none."""
    preserved = [register for register in allowed if register in machine.SAVED_REGISTERS]
    cheapest_first = [register for register in allowed if register not in preserved] + preserved
    occupied = {register: bitarray(hazards.points) for register in allowed}
    placed: dict[CoalescedRange, int] = {}
    for live_range in ranges:
        candidates = preserved if live_range.crosses_call else cheapest_first
        if live_range.hints and not live_range.crosses_call:
            hinted = [register for _, register in sorted(live_range.hints, reverse=True)]
            candidates = [each for each in dict.fromkeys(hinted) if each in occupied] + candidates
        segments = list(live_range.segments())
        for register in candidates:
            if hazards.threaten(live_range, register):
                continue
            taken = occupied[register]
            if all(taken.find(1, start, end) < 0 for start, end in segments):
                for start, end in segments:
                    taken[start:end] = 1
                placed[live_range] = register
                break
        if live_range not in placed and not may_spill:
            break
    return placed


def _share_slots(
    spilled: list[CoalescedRange], first: int, placed: dict[CoalescedRange, int]
) -> int:
    """Give out slots from `first`, and reuse one once its range has ended. Return the next slot."""
    busy: list[tuple[int, int]] = []  # a heap of each slot's end, with the slot
    for live_range in sorted(spilled, key=lambda each: each.bounds[0]):
        end, slot = busy[0] if busy else (maxsize, NONE)
        if end <= live_range.bounds[0]:
            heappop(busy)
        else:
            slot = first + len(busy)
        placed[live_range] = slot
        heappush(busy, (live_range.bounds[-1], slot))
    return first + len(busy)


def coalesce(ranges: Ranges, copies: Iterable[tuple[int, int]]) -> dict[int, CoalescedRange]:
    """Return each temp's range. `copies` are pairs of temps, with the most often executed first."""
    range_of = {
        temp: CoalescedRange(temp, bounds, temp in ranges.crossing_calls)
        for temp, bounds in ranges.bounds.items()
    }
    for dest, source in dict.fromkeys(copies):
        larger, smaller = range_of[dest], range_of[source]
        if len(larger.bounds) < len(smaller.bounds):
            larger, smaller = smaller, larger
        if larger is not smaller and not larger.overlaps(smaller):
            larger.absorb(smaller)
            range_of.update(dict.fromkeys(smaller.temps, larger))
    return range_of
