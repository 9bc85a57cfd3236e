"""What the reduction passes are made of: changing, renaming and dropping statements."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from itertools import filterfalse
from typing import Any, NamedTuple

from irlive.fuzz.reduce.candidate import Candidate, Place
from irlive.ir.statements import Procedure, Statement, procedure_lines

JUMPS = ("JUMP", "CJUMP")


def _statement_at(case: Candidate, site: Any) -> Hashable:
    """Positions change as statements are dropped, so a place is known by what stands there."""
    if each := case.statements.get(site):
        return site[0], each.op, each.dest, each.args
    return tuple(_statement_at(case, part) for part in site) if isinstance(site, tuple) else site


class ReductionPass(NamedTuple):
    sites: Callable[[Candidate], list[Any]]
    apply: Callable[[Candidate, list[Any]], str]  # at some of the sites; returns the new text
    identity: Callable[[Candidate, Any], Hashable] = _statement_at  # of a site, through later edits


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

    Whatever reads a temp that is no longer set is dropped too. A label goes with the last jump
    to it.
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
    orphans = {each.args[-1] for each in procedure if each.op in JUMPS} - targets
    kept = []
    for old, new in zip(procedure, statements, strict=True):
        if new and orphans.isdisjoint(new.labels):
            kept.append(new)
        elif new:
            kept.append(replace(new, labels=tuple(filterfalse(orphans.__contains__, new.labels))))
        elif labels := tuple(label for label in old.labels if label in targets):
            kept.append(Statement("NOOP", labels=labels))
    kept[-1:-1] = [Statement("MOVE", temp, (0,)) for temp in temps_read(kept[-1]) if temp in gone]
    return replace(procedure, statements=kept)


def text_of(procedures: Iterable[Procedure]) -> str:
    return "\n".join("".join(procedure_lines(each)) for each in procedures)
