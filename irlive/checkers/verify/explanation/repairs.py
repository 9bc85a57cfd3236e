"""Looks for one label, slot or PASSARG number whose change would get a procedure proved.

Such a slip shows far from where it was made: after the jump, or when the slot is read. The likely
changes are tried one at a time, and one counts only if the checker then accepts the procedure.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from irlive.base import limits
from irlive.base.wording import quote
from irlive.checkers.verify.alignment.search import best_proof_of
from irlive.checkers.verify.explanation.paths import jumps_taken
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.inputs import Unpaired
from irlive.checkers.verify.proof.instructions import passarg_location
from irlive.checkers.verify.proof.sides import EVENTS, Side
from irlive.ir import machine
from irlive.ir.quads import NONE, Op, Quad

_LABELS_TRIED = 12


class Repair(NamedTuple):
    pos: int
    statement: Quad  # what should stand there
    old: str
    new: str


def find_repair(
    proof: Proof, paths: Iterable[list[int]], positions: Iterable[int], locations: Iterable[int]
) -> Repair | None:
    """Return a repair, unless there is none or several statements have one.

    `paths` lead to the failures. The other two are what the wrong reads have involved.
    """
    tries = limits.REPAIR_STATEMENTS // (len(proof.source.code) + len(proof.target.code))
    of_locations = _other_locations(proof.target, sorted(set(positions)), sorted(set(locations)))
    found = [each for each in islice(of_locations, tries) if _is_proved(proof, each)]
    if found:
        return found[0] if found[0].pos == found[-1].pos else None
    of_labels = _other_labels(proof, paths)[: min(tries, _LABELS_TRIED)]
    return next((each for each in of_labels if _is_proved(proof, each)), None)


def _is_proved(proof: Proof, repair: Repair) -> bool:
    code = list(proof.target.code)
    code[repair.pos] = repair.statement
    target = proof.target.with_procedure(proof.target.procedure.with_statements(code))
    return not best_proof_of(proof.source, target).failures


def _other_locations(target: Side, positions: list[int], locations: list[int]) -> Iterator[Repair]:
    slots = [each for each in locations if each >= machine.FIRST_SLOT]
    numbers = [passarg_location(each) for each in locations if each < NONE]
    spell = target.unit.spell
    for pos in positions:
        old = target.code[pos]
        if old.op == Op.ALOAD:
            for slot in set(slots) - {old.right}:
                yield Repair(pos, old._replace(right=slot), spell(old.right), spell(slot))
        elif old.op == Op.ASTORE:
            for slot in set(slots) - {old.dest}:
                yield Repair(pos, old._replace(dest=slot), spell(old.dest), spell(slot))
        elif old.op == Op.PASSARG:
            for number in set(numbers) - {old.literal}:
                names = f"PASSARG {old.literal}", f"PASSARG {number}"
                yield Repair(pos, old._replace(literal=number), *names)


def _other_labels(proof: Proof, paths: Iterable[list[int]]) -> list[Repair]:
    """Give each jump on the paths another label, with the likeliest change first.

    Allocators keep the order of statements. So a jump should pass over as many events as the source
    does on its way to the event that comes next.
    """
    source, target = proof.source, proof.target
    in_source, in_target = _EventCount(source), _EventCount(target)
    ranked = {}
    for path in paths:
        for pos, before, source_event in jumps_taken(proof, path):
            wanted = in_source[source_event] - in_source[before.source] + in_target[before.target]
            errors = {
                label: abs(in_target.next_event(at) - wanted)
                for label, at in target.procedure.labels.items()
            }
            old = target.procedure.jump_label(pos)
            for label in sorted(errors.keys() - {old}, key=errors.__getitem__)[:_LABELS_TRIED]:
                repair = Repair(
                    pos, target.code[pos]._replace(literal=label), quote(old), quote(label)
                )
                ranked[repair] = errors[label] >= errors[old], errors[label], -errors[old]
    return sorted(ranked, key=lambda each: (ranked[each], each.pos, each.new))


class _EventCount:
    """Gives, for a position, how many events stand before it."""

    def __init__(self, side: Side) -> None:
        self._side = side
        self._events = side.procedure.positions_of(*EVENTS)

    def __getitem__(self, pos: int) -> int:
        return bisect_left(self._events, pos)

    def next_event(self, pos: int) -> int:
        return self[self._side.path(pos, Unpaired())[-1]]
