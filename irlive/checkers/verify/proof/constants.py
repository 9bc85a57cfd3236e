"""Sparse conditional constant propagation, by the algorithm of Wegman and Zadeck.

A value is either unset on every path seen so far, or one constant whenever it is set, or varying.
It only ever moves down that list, so the work is linear.
"""

from collections import defaultdict
from typing import Final

from irlive.checkers.verify.proof.instructions import BRANCH, LITERAL, UNSET, Instruction
from irlive.checkers.verify.proof.ssa import SSA
from irlive.ir.machine import COMPUTE, compute
from irlive.ir.quads import Op

VARYING: Final = "any value"  # no procedure has this name
Known = int | str | None  # a number, a procedure's name, VARYING, or None for unset


class Constants:
    def __init__(self, ssa: SSA) -> None:
        self.edges: set[tuple[int, int]] = set()  # those that some run may take
        self.reached_from: dict[int, int] = {}  # each reachable block, with its first predecessor
        self._ssa = ssa
        self._known: dict[Instruction, Known] = {}
        self._readers: dict[Instruction, list[Instruction]] = defaultdict(list)
        self._phis: dict[Instruction, list[Instruction]] = defaultdict(list)
        self._changed: list[Instruction] = []
        self._new_edges = [(0, 0)]
        for edge in self._new_edges:
            self._take(*edge)
            while self._changed:
                value = self._changed.pop()
                for reader in self._readers[value]:
                    self._evaluate(reader)
                for phi in self._phis[value]:
                    self._lower(phi, self._known[value])

    def __getitem__(self, value: Instruction) -> Known:
        if value.op == LITERAL:
            return value.literal
        if value.reads or value in self._ssa.incoming:
            return self._known.get(value)
        return None if value is UNSET else VARYING

    def number(self, value: Instruction) -> int | None:
        known = self[value]
        return known if isinstance(known, int) else None

    def _take(self, source: int, block: int) -> None:
        ssa = self._ssa
        for phi in ssa.phis[block]:
            self._phis[value := ssa.incoming[phi][source]].append(phi)
            self._lower(phi, self[value])
        if block in self.reached_from:
            return
        self.reached_from[block] = source
        instructions, successors, _ = ssa.blocks[block]
        for instruction in instructions:
            if instruction.op in COMPUTE or instruction.op in (Op.HLOAD, BRANCH):
                for operand in ssa.operands[instruction]:
                    self._readers[operand].append(instruction)
                self._evaluate(instruction)
        if not instructions or instructions[-1].op != BRANCH:
            self._open(block, successors)

    def _open(self, block: int, successors: list[int]) -> None:
        for successor in successors:
            if (block, successor) not in self.edges:
                self.edges.add((block, successor))
                self._new_edges.append((block, successor))

    def _evaluate(self, instruction: Instruction) -> None:
        op, known = instruction.op, [self[each] for each in self._ssa.operands[instruction]]
        first, second = known[0], known[-1]
        if first is None or second is None:
            return
        if op == BRANCH:
            ways = self._ssa.blocks[block := self._ssa.home[instruction]].successors
            if isinstance(first, int):
                ways = ways[:1] if first == 1 else ways[1:]
            self._open(block, ways)
        elif isinstance(first, int) and isinstance(second, int) and (op, second) != (Op.DIV, 0):
            self._lower(instruction, compute(op, first, second))
        else:
            self._lower(instruction, VARYING)

    def _lower(self, value: Instruction, known: Known) -> None:
        before = self._known.get(value)
        if known is not None and before not in (known, VARYING):
            self._known[value] = known if before is None else VARYING
            self._changed.append(value)
