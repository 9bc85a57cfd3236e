"""Lines up a proof's source and its target, each in its own order.

A statement is paired with the one that carries it out, as far as that order allows. The others
stay unpaired.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from irlive.checkers.verify.explanation.replay import Replay
from irlive.checkers.verify.explanation.whereabouts import Locator, Whereabouts
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.sides import Side
from irlive.ir.machine import V0
from irlive.ir.quads import NONE, Op

_COPIES = (Op.MOVE, Op.ALOAD, Op.ASTORE, Op.PASSARG)
_LONGEST_GAP = 2000  # statements that are aligned by their kinds alone
_Pair = tuple[int, int]  # a position in the target, and one in the source


class StatementGroup(NamedTuple):
    source_pos: int  # NONE for the prologue
    positions: range  # the target's
    main: int  # the one that does the work, or NONE


class SideBySide:
    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self._partner: dict[int, int] = {}  # the source position for each target position
        self._homes: dict[int, set[int]] = defaultdict(set)  # the locations written for each temp
        if proof.is_built:
            self._replay_each_block()
        self.groups = list(self._groups())

    def whereabouts(self, blamed: Collection[int]) -> dict[int, dict[int, Whereabouts]]:
        """Return where each live temp is, by source position, before the target's line beside it.

        For a statement that has no line beside it, that is the target's next line.
        """
        pairs = {pos: lines.start if main == NONE else main for pos, lines, main in self.groups}
        return (
            Locator(self._proof, pairs, self._homes, blamed).found if self._proof.is_built else {}
        )

    def _groups(self) -> Iterator[StatementGroup]:
        """The target's lines between two pairs go with the second, unless they finish the first."""
        start = 0
        for (pos, source_pos), (end, source_end) in pairwise(self._pairs()):
            cut = next((at for at in range(pos + 1, end) if not self._finishes(pos, at)), end)
            yield StatementGroup(source_pos, range(start, cut), pos)
            start = cut
            unpaired = range(source_pos + 1, source_end)
            yield from (StatementGroup(each, range(cut, cut), NONE) for each in unpaired)

    def _finishes(self, main: int, pos: int) -> bool:
        """Tell whether a line is a save of the prologue, a restore, or takes a result home."""
        target = self._proof.target
        if pos in target.labelled:
            return False
        op, _, _, right, _, _ = target.code[pos]
        if main == NONE:
            return op == Op.ASTORE
        is_after_a_call = target.code[main].op == Op.CALL and (op == Op.ALOAD or right == V0)
        return is_after_a_call or self._partner.get(pos, NONE) == self._partner.get(main)

    def _pairs(self) -> list[_Pair]:
        """Return the pairs in order, between one for the headers and one past the exits."""
        source, target = self._proof.source, self._proof.target
        mains: dict[int, int] = {}  # of a statement's partners, the first that is no mere copy
        for pos in sorted(self._partner, key=lambda pos: (target.code[pos].op in _COPIES, pos)):
            mains.setdefault(self._partner[pos], pos)
        exits = len(target.code) - 1, len(source.code) - 1
        known = sorted((pos, source_pos) for source_pos, pos in mains.items())
        inner = [pair for pair in known if 0 <= pair[0] < exits[0] and 0 <= pair[1] < exits[1]]
        pairs = [(NONE, NONE)]
        for pair in (*_longest_in_order(inner), exits):
            pairs += [*self._pairs_by_kind(pairs[-1], pair), pair]
        return [*pairs, (len(target.code), len(source.code))]

    def _pairs_by_kind(self, after: _Pair, before: _Pair) -> Iterator[_Pair]:
        """Pair up jumps, NOOPs and whatever the proof did not reach, by their kinds alone."""
        sides, gaps = (self._proof.target, self._proof.source), zip(after, before, strict=True)
        in_target, in_source = map(_working, sides, (range(start + 1, end) for start, end in gaps))
        if in_target and in_source and len(in_target | in_source) <= _LONGEST_GAP:
            matcher = SequenceMatcher(None, [*in_target.values()], [*in_source.values()], False)
            for one, other, size in matcher.get_matching_blocks():
                yield from zip([*in_target][one : one + size], [*in_source][other:], strict=False)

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


def _longest_in_order(pairs: list[_Pair]) -> list[_Pair]:
    """Keep as many as can ascend in the source too. This is the longest increasing subsequence."""
    lasts: list[_Pair] = []  # the pair that ends the best sequence of each length
    before: dict[_Pair, _Pair | None] = {}
    for pair in pairs:
        length = bisect_left(lasts, pair[1], key=lambda last: last[1])
        before[pair] = lasts[length - 1] if length else None
        lasts[length : length + 1] = [pair]
    kept = lasts[-1:]
    while kept and (earlier := before[kept[-1]]):
        kept.append(earlier)
    return kept[::-1]


def _working(side: Side, positions: range) -> dict[int, int]:
    """Return the op at each position that does more than copy a variable."""
    quads = ((pos, side.code[pos]) for pos in positions)
    return {pos: quad.op for pos, quad in quads if quad.op not in _COPIES or quad.right == NONE}
