"""The reduction passes that drop, simplify or rename the statements of flat code."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, filterfalse

from irlive.fuzz.reduce.candidate import (
    JUMPS,
    Candidate,
    Place,
    ReductionPass,
    constant,
    edited,
    parameters,
    rebuilt,
    temps_read,
    text_of,
)
from irlive.ir.packed import MAIN
from irlive.ir.statements import Procedure, Statement


def _at_places(
    sites: Callable[[Candidate], list[Place]],
    change: Callable[[Candidate, Place], Statement | None] = lambda case, place: None,
) -> ReductionPass:
    """Make a pass that changes single statements. By default it drops them."""

    def apply(case: Candidate, chosen: list[Place]) -> str:
        return text_of(edited(case, {place: change(case, place) for place in chosen}))

    return ReductionPass(sites, apply)


def _callees(case: Candidate) -> list[str]:
    return [each.name for each in case.procedures if each.name != MAIN]


def _drop_procedures(case: Candidate, names: list[str]) -> str:
    """A call of a dropped procedure becomes the value that it gave."""
    changes = {}
    for place, statement in case.statements.items():
        names_one = statement.op not in JUMPS and any(arg in names for arg in statement.args)
        if names_one or not case.callees[place].isdisjoint(names):
            value = case.written.get(place)
            result = constant(statement, value if isinstance(value, int) else 0)
            changes[place] = result if statement.dest else None
    return text_of(each for each in edited(case, changes) if each.name not in names)


def _promote_to_main(case: Candidate, names: list[str]) -> str:
    """Make one procedure's body that of MAIN, with constants for its parameters."""
    (procedure,) = [each for each in case.procedures if each.name == names[-1]]
    given = zip(parameters(procedure), case.arguments[procedure.name], strict=True)
    body = [Statement("MOVE", temp, (value or 0,)) for temp, value in given]
    body += [*procedure[:-1], replace(procedure[-1], op="PRINT"), Statement("END")]
    others = [each for each in case.procedures if each.name not in (MAIN, procedure.name)]
    return text_of([Procedure(MAIN, 0, body), *others])


def _unreached(case: Candidate) -> list[Place]:
    """Find the statements that the run did not reach, and the branches that went only one way."""
    one_way = {place for place, ways in case.fell_through.items() if len(ways) == 1}
    return [place for place in case.statements if place not in case.reached or place in one_way]


def _as_it_ran(case: Candidate, place: Place) -> Statement | None:
    return _always_jump(case, place) if case.fell_through[place] == {False} else None


def _always_jump(case: Candidate, place: Place) -> Statement:
    return replace(case.statements[place], op="JUMP", args=case.statements[place].args[1:])


def _idle(case: Candidate) -> list[Place]:
    return [(each.name, pos) for each in case.procedures for pos in sorted(_idle_in(each))]


def _idle_in(procedure: Procedure) -> Iterator[int]:
    """Find unread results, NOOPs and jumps to the next statement. Going backward finds chains."""
    reads = Counter(arg for statement in procedure for arg in statement.args)
    ahead: tuple[str, ...] = ()  # the labels of the next statement that does anything
    for pos in reversed(range(len(procedure) - 1)):
        statement = procedure[pos]
        ahead += procedure[pos + 1].labels
        is_unread = statement.dest and not reads[statement.dest] and statement.op != "CALL"
        goes_nowhere = statement.op in JUMPS and statement.args[-1] in ahead
        if is_unread or goes_nowhere or statement.op == "NOOP":
            reads.subtract(statement.args)
            yield pos
        else:
            ahead = ()


def _computations(case: Candidate) -> list[Place]:
    known = (place for place in case.statements if case.written.get(place) is not None)
    return [place for place in known if temps_read(case.statements[place])]


def _its_value(case: Candidate, place: Place) -> Statement:
    return constant(case.statements[place], case.written[place] or 0)


def _all_parameters(case: Candidate) -> list[tuple[str, int]]:
    return [(each.name, index) for each in case.procedures for index in range(each.params)]


def _drop_parameters(case: Candidate, dropped: list[tuple[str, int]]) -> str:
    changes = {}
    for place in case.places_of("CALL"):
        target, *arguments = case.statements[place].args
        callee = min(case.callees[place], default=target)
        kept = (arg for index, arg in enumerate(arguments) if (callee, index) not in dropped)
        changes[place] = replace(case.statements[place], args=(target, *kept))
    return text_of(
        _without_parameters(case, each, {index for name, index in dropped if name == each.name})
        for each in edited(case, changes)
    )


def _without_parameters(case: Candidate, procedure: Procedure, dropped: set[int]) -> Procedure:
    """Renumber the parameters so that the dropped ones come last, and set those that are read."""
    temps = parameters(procedure)
    given = case.arguments.get(procedure.name, [0] * procedure.params)
    order = sorted(range(procedure.params), key=dropped.__contains__)
    names = {temps[old]: temps[new] for new, old in enumerate(order)}
    read = {temp for statement in procedure for temp in temps_read(statement)}
    needed = [index for index in sorted(dropped) if temps[index] in read]
    body = [Statement("MOVE", temps[index], (given[index] or 0,)) for index in needed]
    statements = [statement.renamed(names) for statement in (*body, *procedure)]
    return Procedure(procedure.name, procedure.params - len(dropped), statements)


def _read_writes(case: Candidate) -> list[Place]:
    read = {(each.name, arg) for each in case.procedures for one in each for arg in one.args}
    return [
        (name, pos) for (name, pos), each in case.statements.items() if (name, each.dest) in read
    ]


def _bypass(case: Candidate, chosen: list[Place]) -> str:
    return text_of(_bypassed(case, each, set(chosen)) for each in case.procedures)


def _bypassed(case: Candidate, procedure: Procedure, chosen: set[Place]) -> Procedure:
    """Drop the chosen writes. Their readers take the first operand, or else an earlier temp."""
    stand_ins: dict[str, str] = {}
    numbers, statements = parameters(procedure)[-1:], list[Statement | None]()
    for pos, statement in enumerate(procedure):
        place, dest = (procedure.name, pos), statement.dest
        statement = replace(statement.renamed(stand_ins), dest=dest)
        operands = temps_read(statement) if statement.op != "CALL" else []
        if dest and place in chosen and (operands or numbers):
            stand_ins[dest] = (operands or numbers)[0]
            statements.append(None)
            continue
        statements.append(statement)
        stand_ins.pop(dest or "", None)
        if dest and (isinstance(case.written.get(place), int) or not numbers):
            numbers = [dest]
    return rebuilt(procedure, statements)


def _unclear_numbers(case: Candidate) -> list[Place]:
    """Find the constants that are large, or that another statement's value happens to equal."""
    moved = {place: case.statements[place].args[0] for place in case.places_of("MOVE")}
    numbers = {place: value for place, value in moved.items() if isinstance(value, int)}
    return [at for at, value in numbers.items() if value > 99 or at in case.equal_by_chance]


def _use_small_numbers(case: Candidate, chosen: list[Place]) -> str:
    used = {arg for statement in case.statements.values() for arg in statement.args}
    fresh = filterfalse({*used, *case.written.values()}.__contains__, count(1))
    changes = {place: constant(case.statements[place], next(fresh)) for place in chosen}
    return text_of(edited(case, changes))


SPIGLET_PASSES = (
    ReductionPass(_callees, _drop_procedures),
    _at_places(_unreached, _as_it_ran),
    _at_places(lambda case: list(case.statements)),
    _at_places(_idle),
    _at_places(_computations, _its_value),
    _at_places(_idle),
    ReductionPass(_all_parameters, _drop_parameters),
    ReductionPass(_read_writes, _bypass),
    _at_places(lambda case: case.places_of("CJUMP"), _always_jump),
    ReductionPass(lambda case: list(case.arguments), _promote_to_main),
)
# This makes the result easier to read, and no shorter.
SMALL_NUMBERS = ReductionPass(_unclear_numbers, _use_small_numbers)
