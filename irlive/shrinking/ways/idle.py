"""Dropping what does nothing: unread results, NOOPs, and jumps to the next statement."""

from collections import Counter
from collections.abc import Iterator

from irlive.shrinking.edits import (
    JUMPS,
    edited,
    text_of,
)
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Procedure


def sites(specimen: Specimen) -> list[Place]:
    return [(each.name, pos) for each in specimen.procedures for pos in sorted(_idle(each))]


def _idle(procedure: Procedure) -> Iterator[int]:
    """Backward, so that a whole chain of unread results is found at once."""
    reads = Counter(arg for statement in procedure for arg in statement.args)
    ahead: tuple[str, ...] = ()  # the labels that the next statement to do anything has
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


def shrunk(specimen: Specimen, chosen: list[Place]) -> str:
    return text_of(edited(specimen, set(chosen), lambda place, statement: None))
