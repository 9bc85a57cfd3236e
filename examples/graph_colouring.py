"""Chaitin and Briggs's register allocator, as a filter: python graph_colouring.py < in.spg > out.kg

It builds the interference graph, coalesces copies, simplifies and selects. If some temps get no
colour, it rewrites the code to keep those in slots, and starts again.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from math import inf

import irlive
from irlive import Liveness, Procedure, Program, Statement

SAVED = [f"s{n}" for n in range(8)]
COLOURS = [f"t{n}" for n in range(10)] + SAVED
K = len(COLOURS)

Graph = dict[str, set[str]]  # a node is a temp, or a register that has its own colour


def is_temp(name: str) -> bool:
    return name.startswith("TEMP ")


def move(dest: str, source: str | int) -> Statement:
    return Statement("MOVE", dest, (source,))


def with_calling_convention(procedure: Procedure) -> Procedure:
    """Turn Spiglet into Kanga that still has temps."""
    # Each s register waits in a temp, which is coalesced away unless the register is needed.
    kept = dict(
        zip(SAVED if procedure.name != "MAIN" else [], procedure.fresh_temps(), strict=False)
    )
    entry = [move(temp, register) for register, temp in kept.items()]
    entry += [move(f"TEMP {n}", f"a{n}") for n in range(min(4, procedure.params))]
    on_stack = range(procedure.params - 4)
    entry += [Statement("ALOAD", f"TEMP {n + 4}", (f"SPILLEDARG {n}",)) for n in on_stack]
    changes, most_arguments = {}, 0
    for pos, statement in enumerate(procedure):
        match statement:
            case Statement("CALL", str(dest), (callee, *args)):
                code = [move(f"a{n}", arg) for n, arg in enumerate(args[:4])]
                code += [Statement("PASSARG", None, each) for each in enumerate(args[4:], 1)]
                changes[pos] = [*code, Statement("CALL", None, (callee,)), move(dest, "v0")]
                most_arguments = max(most_arguments, len(args))
            case Statement("RETURN", _, (value,)):
                restores = [move(register, temp) for register, temp in kept.items()]
                changes[pos] = [move("v0", value), *restores, Statement("END")]
    statements = [*entry, *procedure.replaced(changes)]
    return replace(procedure, statements=statements, frame=(len(on_stack), most_arguments))


def build(live: Liveness[str]) -> tuple[Graph, Iterable[tuple[str, str]]]:
    """A call writes the t registers, so a temp that crosses it already interferes with them."""
    interference = live.interference()
    nodes = dict.fromkeys(each for each in interference.nodes if is_temp(each) or each in COLOURS)
    ignored = set(interference.nodes).difference(nodes)
    graph = {node: set(interference.neighbours(node) - ignored) for node in nodes}
    return graph, [pair for pair in interference.moves if ignored.isdisjoint(pair)]


def coalesce(graph: Graph, moves: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """Merge the two sides of each copy, where that is safe. Return each node's members."""
    members = {node: [node] for node in graph}
    node_of = {node: node for node in graph}
    for dest, source in moves:
        node, into = in_merging_order(graph, node_of[dest], node_of[source])
        if can_merge(graph, node, into):
            merge(graph, node, into)
            for member in members.pop(node):
                members[into].append(member)
                node_of[member] = into
    return members


def in_merging_order(graph: Graph, one: str, other: str) -> tuple[str, str]:
    """A temp goes into a register. Of two temps, the one with fewer neighbours goes."""
    if is_temp(one) and is_temp(other):
        return (one, other) if len(graph[one]) <= len(graph[other]) else (other, one)
    return (one, other) if is_temp(one) else (other, one)


def can_merge(graph: Graph, node: str, into: str) -> bool:
    """George's test: each neighbour of `node` is easy to colour, or is next to `into` already."""
    if node == into or node in graph[into] or not is_temp(node):
        return False
    return all(other in graph[into] or is_easy(other, graph) for other in graph[node])


def merge(graph: Graph, node: str, into: str) -> None:
    """Remove `node`, and give its edges to `into`."""
    for other in graph.pop(node):
        graph[other].remove(node)
        graph[other].add(into)
        graph[into].add(other)


def is_easy(node: str, graph: Graph) -> bool:
    return is_temp(node) and len(graph[node]) < K


def simplify(graph: Graph, cost: dict[str, float]) -> list[str]:
    """Remove the nodes that have few neighbours. When none is left, remove a cheap one."""
    degree = {node: len(others) for node, others in graph.items() if is_temp(node)}
    easy, stack = [node for node in degree if degree[node] < K], []
    cheapest_first = iter(sorted(degree, key=lambda node: cost[node] / max(1, degree[node])))
    while degree:
        node = easy.pop() if easy else next(each for each in cheapest_first if each in degree)
        del degree[node]
        stack.append(node)
        for other in sorted(degree.keys() & graph[node]):
            degree[other] -= 1
            if degree[other] == K - 1:
                easy.append(other)
    return stack


def select(graph: Graph, stack: list[str]) -> dict[str, str]:
    """Put the nodes back, each with a colour that no neighbour has, if there is one."""
    colours = {register: register for register in COLOURS}
    for node in reversed(stack):
        taken = set(map(colours.get, graph[node]))
        if colour := next((each for each in COLOURS if each not in taken), None):
            colours[node] = colour
    return colours


def spill(procedure: Procedure, live: Liveness[str], temps: set[str]) -> Procedure:
    """Give each temp a slot. Load a fresh temp before each use, and store one after each def."""
    (slots, most_arguments), fresh = procedure.frame or (0, 0), procedure.fresh_temps()
    renames, before, after = (
        defaultdict[int, dict[str, str]](dict),
        defaultdict(list),
        defaultdict(list),
    )
    for number, spilled in enumerate((each for each in live.ranges() if each.var in temps), slots):
        slot = f"SPILLEDARG {number}"
        for pos in sorted({*spilled.defs, *spilled.uses}):
            renames[pos][spilled.var] = next(fresh)
        for pos in spilled.uses:
            before[pos].append(Statement("ALOAD", renames[pos][spilled.var], (slot,)))
        for pos in spilled.defs:
            after[pos].append(Statement("ASTORE", slot, (renames[pos][spilled.var],)))
    changes = {
        pos: [*before[pos], procedure[pos].renamed(names), *after[pos]]
        for pos, names in renames.items()
    }
    return replace(procedure.replaced(changes), frame=(slots + len(temps), most_arguments))


def allocate(procedure: Procedure) -> Procedure:
    procedure, spillable = with_calling_convention(procedure), None
    while True:
        live = irlive.analyze(procedure)
        if spillable is None:  # spilling the temps that spilling made would gain nothing
            spillable = {each.var for each in live.ranges() if is_temp(each.var)}
        weights = {each.var: each.weight for each in live.ranges() if each.var in spillable}
        graph, moves = build(live)
        members = coalesce(graph, moves)
        cost = {node: sum(weights.get(each, 0) for each in members[node]) or inf for node in graph}
        colours = select(graph, simplify(graph, cost))
        if uncoloured := graph.keys() - colours.keys():
            temps = {each for node in uncoloured for each in members[node] if each in spillable}
            procedure = spill(procedure, live, temps)
        else:
            return renamed(
                procedure, {each: colours[node] for node in graph for each in members[node]}
            )


def renamed(procedure: Procedure, registers: dict[str, str]) -> Procedure:
    """Put in the registers, and drop each copy of a register to itself."""
    procedure = replace(procedure, statements=[each.renamed(registers) for each in procedure])
    idle = [
        pos for pos, each in enumerate(procedure) if each.op == "MOVE" and each.args == (each.dest,)
    ]
    return procedure.replaced({pos: [] for pos in idle})


def with_global_labels(procedure: Procedure, prefix: str) -> Procedure:
    """A label of Spiglet is local to its procedure, but Kanga's are global."""
    labels = {label: prefix + label for each in procedure for label in each.labels}
    return replace(procedure, statements=[each.renamed(labels) for each in procedure])


def without_unknown_addresses(procedure: Procedure, program: Program) -> Procedure:
    """Some front ends take the address of a method that does not exist, which Kanga refuses."""
    changes = {}
    for pos, statement in enumerate(procedure):
        match statement:
            case Statement("MOVE", str(dest), (str(name),)) if not (
                is_temp(name) or name in program
            ):
                changes[pos] = [move(dest, 0)]
    return procedure.replaced(changes)


def to_kanga(text: str | bytes) -> str:
    program = irlive.parse(text, "<stdin>")
    procedures = [without_unknown_addresses(program[name], program) for name in program]
    procedures = [with_global_labels(each, f"L{n}_") for n, each in enumerate(procedures)]
    return str(Program.of(map(allocate, procedures)))


if __name__ == "__main__":
    try:
        print(to_kanga(sys.stdin.buffer.read()), end="")
    except irlive.IRError as error:
        sys.exit(str(error))
