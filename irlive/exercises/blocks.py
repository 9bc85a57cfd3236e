"""Solves liveness or available expressions for three-address blocks."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, pairwise, starmap
from typing import Final

from irlive.base.results import short_repr
from irlive.exercises.blocks_reader import ENTRY, EXIT, BlockProgram, ThreeAddressStatement
from irlive.liveness.bit_vectors import EMPTY, TILE_BITS, BitVector, Tiling, narrow, union
from irlive.liveness.def_use import DefUse
from irlive.liveness.graph import Graph
from irlive.liveness.solver import Direction, FactTable, Worklist, solve_union

ANALYSES: Final = ("liveness", "available")


@dataclass(frozen=True)
class BlockFacts:
    """The sets of one three-address block, each as a tuple of names.

    Attributes:
        name: The block's name.
        gen, kill: What the block generates and kills. For liveness, these are USE and DEF.
        facts_in, facts_out: What holds on entering the block and on leaving it.
    """

    name: str
    gen: tuple[str, ...]
    kill: tuple[str, ...]
    facts_in: tuple[str, ...]
    facts_out: tuple[str, ...]

    __repr__ = short_repr


def solve_blocks(program: BlockProgram, analysis: str, rules: str) -> list[BlockFacts]:
    return _liveness(program) if analysis == "liveness" else _available(program, rules)


def _liveness(program: BlockProgram) -> list[BlockFacts]:
    bodies = program.blocks.values()
    statements = [statement for body in bodies for statement in body]
    variables = {name for each in statements for name in (each.dest, *each.variables_read())}
    names = sorted(variables, key=_natural_order)
    number = {name: index for index, name in enumerate(names)}
    def_use = DefUse.of(
        ([number[each.dest]], [number[name] for name in each.variables_read()])
        for each in statements
    )
    spans = starmap(range, pairwise(accumulate(map(len, bodies), initial=0)))
    defs, uses = zip(*map(def_use.of_block, spans), strict=True)
    # Nothing is live into Exit, even if an edge leaves it.
    kill = [*defs[:EXIT], set(number.values()), *defs[EXIT + 1 :]]
    solution = solve_union(Graph(program.succ), Direction.BACKWARD, uses, kill)
    live_in = map(solution.tiling.facts, solution.outputs)
    live_out = (solution.tiling.facts(solution.input_of(block)) for block in range(len(bodies)))
    return _named(program, names, uses, defs, live_in, live_out)


def _natural_order(name: str) -> tuple[str, str]:
    """Return a sort key that puts t9 before t10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name), name


def _available(program: BlockProgram, rules: str) -> list[BlockFacts]:
    fact_name = str if rules == "literal" else ThreeAddressStatement.expression
    number: dict[str, int] = {}
    reading: dict[str, set[int]] = {}
    for body in program.blocks.values():
        for statement in body:
            fact = number.setdefault(fact_name(statement), len(number))
            for variable in statement.variables_read():
                reading.setdefault(variable, set()).add(fact)
    gen, kill = [], []
    for body in program.blocks.values():
        generating = _unspoiled_before(body) if rules == "literal" else _unspoiled_after(body)
        gen.append({number[fact_name(statement)] for statement in generating})
        written = {statement.dest for statement in body}
        kill.append({fact for name in written for fact in reading.get(name, ())} - gen[-1])
    # Nothing is available at Entry, even if an edge enters it.
    graph = Graph([[target for target in targets if target != ENTRY] for targets in program.succ])
    solved = solve_intersection(graph, Direction.FORWARD, set(number.values()), gen, kill)
    facts_in, facts_out = zip(*solved, strict=True)
    return _named(program, list(number), gen, kill, facts_in, facts_out)


def _unspoiled_after(body: list[ThreeAddressStatement]) -> Iterable[ThreeAddressStatement]:
    """Yield the statements whose operands are not written by them or by any later one."""
    written = set()
    for statement in reversed(body):
        written.add(statement.dest)
        if written.isdisjoint(statement.operands):
            yield statement


def _unspoiled_before(body: list[ThreeAddressStatement]) -> Iterable[ThreeAddressStatement]:
    """Yield the statements whose operands are not written earlier in the block."""
    written: set[str] = set()
    for statement in body:
        if written.isdisjoint(statement.operands):
            yield statement
        written.add(statement.dest)


def _named(
    program: BlockProgram, names: list[str], *columns: Iterable[Iterable[int]]
) -> list[BlockFacts]:
    return [
        BlockFacts(block, *(tuple(names[fact] for fact in sorted(facts)) for facts in sets))
        for block, *sets in zip(program.blocks, *columns, strict=True)
    ]


def solve_intersection(
    graph: Graph, direction: Direction, facts: set[int], gen: FactTable, kill: FactTable
) -> list[tuple[set[int], set[int]]]:
    """Solve a gen/kill problem whose facts must hold on every path. Return inputs and outputs.

    In principle every node starts with all facts. That would be dense, so here a node has no vector
    until its first visit, and the meet passes over it.
    """
    worklist, tiling = Worklist(graph, direction), Tiling((sorted(facts), narrow(TILE_BITS)))
    gens, kills = ([tiling.vector(table[node]) for node in worklist.order] for table in (gen, kill))
    everything = tiling.vector(facts)
    outputs: dict[int, BitVector] = {}

    def input_of(rank: int) -> BitVector:
        sources = worklist.sources[rank]
        known = [outputs[source] for source in sources if source in outputs]
        return reduce(_intersection, known or [everything if sources else EMPTY])

    worklist.pending[:] = b"\1" * len(graph)
    for rank in worklist:
        output = union([gens[rank], _difference(input_of(rank), kills[rank])])
        if output != outputs.get(rank):
            outputs[rank] = output
            for dependent in worklist.dependents[rank]:
                worklist.pending[dependent] = 1
    return [
        (set(tiling.facts(input_of(rank))), set(tiling.facts(outputs[rank])))
        for rank in worklist.rank
    ]


def _intersection(one: BitVector, other: BitVector) -> BitVector:
    shared = ((tile, bits & other[tile]) for tile, bits in one.items() if tile in other)
    return {tile: bits for tile, bits in shared if bits.any()}


def _difference(one: BitVector, other: BitVector) -> BitVector:
    left = ((tile, bits & ~other[tile] if tile in other else bits) for tile, bits in one.items())
    return {tile: bits for tile, bits in left if bits.any()}
