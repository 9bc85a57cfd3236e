"""Lines up each source statement of a proof with the target's statements that carry it out."""

from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from irlive.checkers.verify.explanation.replay import Replay
from irlive.checkers.verify.explanation.whereabouts import Locator, Whereabouts
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.sides import Side
from irlive.ir.machine import V0
from irlive.ir.quads import EXITS, NONE, Op

_COPIES = (Op.MOVE, Op.ALOAD, Op.ASTORE, Op.PASSARG)
_LONGEST_GAP = 2000  # statements that are aligned by their kinds alone


class StatementGroup(NamedTuple):
    source_pos: int  # NONE for the prologue
    positions: list[int]  # the target's, ascending
    main: int  # the one that does the work, or NONE


class SideBySide:
    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self._partner: dict[int, int] = {}  # the source position for each target position
        self._homes: dict[int, set[int]] = defaultdict(set)  # the locations written for each temp
        if proof.is_built:
            self._replay_each_block()
        self._align_the_rest()

    def whereabouts(self) -> dict[int, dict[int, Whereabouts]]:
        """Return where each live temp is, by source position, before the target's line beside it.

        For a statement that has no line beside it, that is the target's next line.
        """
        pairs, following = {}, len(self._proof.target.code) - 1
        for source_pos, positions, main in reversed(list(self.groups())):
            pairs[source_pos] = following if main == NONE else main
            following = positions[0] if positions else following
        return Locator(self._proof, pairs, self._homes).found if self._proof.is_built else {}

    def groups(self) -> Iterator[StatementGroup]:
        source, target = self._proof.source, self._proof.target
        members: dict[int, list[int]] = defaultdict(list)
        anchors = [NONE, *sorted(self._partner)]
        for before, pos in pairwise([*anchors, len(target.code)]):
            previous = self._partner.get(before, NONE)
            following = self._partner.get(pos, previous)
            cut = before + 1 + self._trailing(before, pos)
            members[previous] += range(before + 1, cut)
            members[following] += range(cut, min(pos + 1, len(target.code)))
        for source_pos in range(NONE, len(source.code)):
            positions = sorted(members[source_pos])
            own = [pos for pos in positions if self._partner.get(pos) == source_pos]
            working = [pos for pos in own if target.code[pos].op not in _COPIES]
            if positions or source_pos != NONE:
                yield StatementGroup(source_pos, positions, next(iter(working + own), NONE))

    def _trailing(self, anchor: int, following: int) -> int:
        """Count the prologue's saves, or a call's restores, that follow the anchor."""
        target, count = self._proof.target, 0
        after_call = anchor != NONE and target.code[anchor].op == Op.CALL
        for pos in range(anchor + 1, following):
            op, _, _, right, _, _ = target.code[pos]
            finishes = op == Op.ASTORE and not after_call and anchor == NONE
            finishes |= after_call and (op == Op.ALOAD or right == V0)
            if pos in target.labelled or not finishes:
                break
            count += 1
        return count

    def _replay_each_block(self) -> None:
        proof, replay = self._proof, Replay(self._proof)
        children = defaultdict(list)
        for block, parent in proof.constants.reached_from.items():
            if block:
                children[parent].append(block)
        pending = [(0, 0, 0)]
        while pending:
            block, definitions, writes = pending.pop()
            replay.rewind(definitions, writes)
            replay.matches.clear()
            for _ in replay.follow(block):
                pass
            for at in proof.product.blocks[block].events:
                self._partner[at.target] = at.source
            for match in replay.matches:
                self._partner.setdefault(match.pos, match.source_pos)
            for write in replay.writes[writes:]:
                if write.carries and write.location > NONE:
                    self._homes[write.carries.temp].add(write.location)
            ends = len(replay.definitions), len(replay.writes)
            pending += [(child, *ends) for child in children[block]]

    def _align_the_rest(self) -> None:
        """Pair up jumps, NOOPs and whatever the proof did not reach, by their kinds alone."""
        source, target = self._proof.source, self._proof.target
        ends = len(target.code), len(source.code)
        anchors = [(NONE, NONE), *sorted(self._partner.items()), ends]
        taken = set(self._partner.values())
        for (pos, source_pos), (end, source_end) in pairwise(anchors):
            if end - pos > 1 and max(end - pos, source_end - source_pos) <= _LONGEST_GAP:
                free = [each for each in range(source_pos + 1, source_end) if each not in taken]
                in_source, in_target = _working(source, free), _working(target, range(pos + 1, end))
                kinds = _kinds(source, in_source), _kinds(target, in_target)
                for one, other, size in SequenceMatcher(None, *kinds, False).get_matching_blocks():
                    for step in range(size):
                        self._partner[in_target[other + step]] = in_source[one + step]


def _working(side: Side, positions: range | list[int]) -> list[int]:
    return [
        pos for pos in positions if side.code[pos].op not in _COPIES or side.code[pos].right == NONE
    ]


def _kinds(side: Side, positions: list[int]) -> list[int]:
    return [Op.END if side.code[pos].op in EXITS else side.code[pos].op for pos in positions]
