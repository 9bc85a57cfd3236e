"""Block liveness and available expressions, on the solver that the IR uses."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from irlive.dataflow.graph import Graph
from irlive.dataflow.solver import solve_intersection, solve_union
from irlive.dataflow.worklist import Direction
from irlive.three_address.reader import ENTRY, EXIT, Assignment, BlockProgram


class BlockFacts(NamedTuple):
    """One block's sets, in order. For liveness, `gen` is USE and `kill` is DEF."""

    name: str
    gen: tuple[str, ...]
    kill: tuple[str, ...]
    facts_in: tuple[str, ...]
    facts_out: tuple[str, ...]


def solve_blocks(program: BlockProgram, analysis: str, rules: str) -> list[BlockFacts]:
    return _liveness(program) if analysis == "liveness" else _available(program, rules)


def _liveness(program: BlockProgram) -> list[BlockFacts]:
    bodies = program.blocks.values()
    statements = [statement for body in bodies for statement in body]
    variables = {name for each in statements for name in (each.dest, *each.variables_read())}
    names = sorted(variables, key=_natural_order)
    number = {name: index for index, name in enumerate(names)}
    uses: list[set[int]] = []
    for body in bodies:
        uses.append(exposed := set())
        for statement in reversed(body):
            exposed.discard(number[statement.dest])
            exposed.update(number[name] for name in statement.variables_read())
    defs = [{number[statement.dest] for statement in body} for body in bodies]
    # Nothing is live into Exit, even if an edge leaves it.
    kill = [*defs[:EXIT], set(number.values()), *defs[EXIT + 1 :]]
    solution = solve_union(Graph(program.succ), Direction.BACKWARD, uses, kill)
    live_in = map(solution.tiling.facts, solution.leaving)
    live_out = (solution.tiling.facts(solution.arriving(block)) for block in range(len(bodies)))
    return _named(program, names, uses, defs, live_in, live_out)


def _natural_order(name: str) -> tuple[str, str]:
    """t9 before t10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name), name


def _available(program: BlockProgram, rules: str) -> list[BlockFacts]:
    fact_name = str if rules == "literal" else Assignment.expression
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


def _unspoiled_after(body: list[Assignment]) -> Iterable[Assignment]:
    """The statements with no operand written from then on, by themselves either."""
    written = set()
    for statement in reversed(body):
        written.add(statement.dest)
        if written.isdisjoint(statement.operands):
            yield statement


def _unspoiled_before(body: list[Assignment]) -> Iterable[Assignment]:
    """The statements with no operand written earlier in the block."""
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
