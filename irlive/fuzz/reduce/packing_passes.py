"""The reduction passes for a failure that needs many live temps, such as a bug in spilling.

Such a program has no temp to spare. These passes keep the same temps live with fewer statements.
"""

from dataclasses import replace

from irlive.fuzz.reduce.candidate import (
    Candidate,
    Place,
    ReductionPass,
    edited,
    parameters,
    rebuilt,
    renamed,
    temps_read,
    text_of,
)
from irlive.ir.statements import Procedure, Statement

_HEAP_OPS = ("HALLOCATE", "HLOAD", "HSTORE")
_NEAREST = 3  # how many constants are tried for each statement that is absorbed


def _constants_in_callees(case: Candidate) -> list[Place]:
    moves = [(name, pos) for name, pos in case.places_of("MOVE") if name in case.arguments]
    return [place for place in moves if isinstance(case.statements[place].args[0], int)]


def _make_parameters(case: Candidate, chosen: list[Place]) -> str:
    """Make each constant a parameter, which keeps a register busy without a statement."""
    changes = {}
    for place in case.places_of("CALL"):
        call, more = case.statements[place], sum(name in case.callees[place] for name, _ in chosen)
        changes[place] = replace(call, args=(*call.args, *temps_read(call)[-1:] * more))
    return text_of(
        _with_parameters(each, [pos for name, pos in chosen if name == each.name])
        for each in edited(case, changes)
    )


def _with_parameters(procedure: Procedure, positions: list[int]) -> Procedure:
    """Drop the writes at these positions, and renumber the temps so that theirs are parameters."""
    if not positions:
        return procedure
    first = [*parameters(procedure), *(str(procedure[pos].dest) for pos in positions)]
    order = dict.fromkeys([*first, *(each.dest for each in procedure if each.dest)])
    names = {temp: f"TEMP {number}" for number, temp in enumerate(order)}
    procedure = Procedure(procedure.name, len(first), [renamed(each, names) for each in procedure])
    kept = [None if pos in positions else each for pos, each in enumerate(procedure)]
    return rebuilt(procedure, kept)


def _prints_of_temps(case: Candidate) -> list[Place]:
    return [place for place in case.places_of("PRINT") if temps_read(case.statements[place])]


def _gather_in_a_call(case: Candidate, chosen: list[Place]) -> str:
    """Pass the printed temps to one call, which keeps them all live. It prints the first.

    A temp that was set to a constant is set to the procedure instead, and is called.
    """
    last = owner, _ = chosen[-1]
    prints = [(name, pos) for name, pos in chosen if name == owner]
    temps = [str(case.statements[place].args[0]) for place in prints]
    name = f"P{len(case.procedures)}_take"
    changes: dict[Place, Statement | None] = dict.fromkeys(prints)
    target = name
    for place in case.places_of("MOVE"):
        move = case.statements[place]
        if place[0] == owner and move.dest in temps[1:] and isinstance(move.args[0], int):
            changes[place], target = replace(move, args=(name,)), str(move.dest)
            break
    arguments = [temp for temp in temps if temp != target]
    body = [Statement("PRINT", None, ("TEMP 0",)), Statement("RETURN", None, ("TEMP 0",))]
    call = replace(case.statements[last], op="CALL", dest=temps[-1], args=(target, *arguments))
    return text_of([*edited(case, {**changes, last: call}), Procedure(name, len(arguments), body)])


def _pair_prints(case: Candidate, chosen: list[Place]) -> str:
    """Let one sum read what two prints did. The last of them stays."""
    changes: dict[Place, Statement | None] = {}
    for first, second in zip(chosen[:-1:2], chosen[1:-1:2], strict=False):
        if first[0] == second[0]:
            left, right = (str(case.statements[place].args[0]) for place in (first, second))
            total = replace(case.statements[second], op="PLUS", dest=left, args=(left, right))
            changes |= {first: None, second: total}
    return text_of(edited(case, changes))


def _readers_and_constants(case: Candidate) -> list[tuple[Place, Place]]:
    """Pair each statement that sets no new temp with the nearest MOVEs that could read for it."""
    found = []
    for (name, pos), reader in case.statements.items():
        operands = temps_read(reader)
        is_update = reader.dest in operands and reader.op != "CALL"
        if operands and (is_update or reader.op in ("PRINT", "HSTORE")):
            own = {at: each for (owner, at), each in case.statements.items() if owner == name}
            born = max((at for at in range(pos) if own[at].dest in operands), default=-1)
            later = [at for at, each in own.items() if at > born and each.op == "MOVE"]
            later.sort(key=lambda at: abs(at - pos))
            found += [((name, pos), (name, at)) for at in later[:_NEAREST]]
    return found


def _absorb(case: Candidate, chosen: list[tuple[Place, Place]]) -> str:
    """Drop a statement, and let a nearby MOVE compute the sum of its operands instead."""
    reader, move = chosen[-1]
    operands = temps_read(case.statements[reader])
    changes: dict[Place, Statement | None] = {}
    if case.statements[reader].op == "HSTORE":  # an address cannot be summed
        heap = [place for place in case.places_of(*_HEAP_OPS) if place[0] == reader[0]]
        changes = {place: _on_numbers(case.statements[place]) for place in heap}
    changes[move] = replace(case.statements[move], op="PLUS", args=(operands[0], operands[-1]))
    changes[reader] = None
    return text_of(edited(case, changes))


def _on_numbers(statement: Statement) -> Statement:
    """Return a statement that has the same temps, and does not use the heap."""
    operands = temps_read(statement)
    if statement.op == "HSTORE":
        return replace(statement, op="PLUS", dest=operands[0], args=tuple(operands))
    return replace(statement, op="MOVE", args=statement.args[:1])


PACKING_PASSES = (
    ReductionPass(_constants_in_callees, _make_parameters),
    ReductionPass(_prints_of_temps, _gather_in_a_call),
    ReductionPass(_readers_and_constants, _absorb),
    ReductionPass(_prints_of_temps, _pair_prints),
)
