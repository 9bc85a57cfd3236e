"""What the reduction passes are made of: changing, renaming and dropping statements."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from irlive.fuzz.reduce.candidate import Candidate, Place
from irlive.ir.statements import Procedure, Statement, procedure_lines

JUMPS = ("JUMP", "CJUMP")


class ReductionPass(NamedTuple):
    sites: Callable[[Candidate], list[Any]]
    apply: Callable[[Candidate, list[Any]], str]  # at some of the sites; returns the new text


def temps_read(statement: Statement) -> list[str]:
    return [arg for arg in statement.args if isinstance(arg, str) and arg.startswith("TEMP ")]


def parameters(procedure: Procedure) -> list[str]:
    return [f"TEMP {index}" for index in range(procedure.params)]


def constant(statement: Statement, value: int | str) -> Statement:
    return replace(statement, op="MOVE", args=(value,))


def renamed(statement: Statement, names: Mapping[str, str]) -> Statement:
    return Statement(
        statement.op,
        statement.dest and names.get(statement.dest, statement.dest),
        tuple(names.get(arg, arg) if isinstance(arg, str) else arg for arg in statement.args),
        tuple(names.get(label, label) for label in statement.labels),
    )


def edited(case: Candidate, changes: Mapping[Place, Statement | None]) -> list[Procedure]:
    """Return the procedures with some statements replaced. Those replaced by None are dropped."""
    return [
        rebuilt(each, [changes.get((each.name, pos), old) for pos, old in enumerate(each)])
        for each in case.procedures
    ]


def rebuilt(procedure: Procedure, statements: list[Statement | None]) -> Procedure:
    """Replace a procedure's statements, and drop those that are None.

    Whatever reads a temp that is no longer set is dropped too. A label that is needed stays.
    """
    set_before = {each.dest for each in procedure}
    while True:
        gone = set_before - {each.dest for each in statements if each} - set(parameters(procedure))
        readers = [
            pos
            for pos, each in enumerate(statements[:-1])
            if each and not gone.isdisjoint(temps_read(each))
        ]
        if not readers:
            break
        for pos in readers:
            statements[pos] = None
    targets = {each.args[-1] for each in statements if each and each.op in JUMPS}
    kept = []
    for old, new in zip(procedure, statements, strict=True):
        if new:
            kept.append(new)
        elif labels := tuple(label for label in old.labels if label in targets):
            kept.append(Statement("NOOP", labels=labels))
    kept[-1:-1] = [Statement("MOVE", temp, (0,)) for temp in temps_read(kept[-1]) if temp in gone]
    return replace(procedure, statements=kept)


def text_of(procedures: Iterable[Procedure]) -> str:
    return "\n".join("".join(procedure_lines(each)) for each in procedures)
