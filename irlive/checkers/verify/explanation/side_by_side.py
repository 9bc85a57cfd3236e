"""Lines up each source statement of a proof with the target's statements that carry it out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from irlive.checkers.verify.explanation.naming import Naming
from irlive.checkers.verify.explanation.replay import Definition, Replay, StatementMatch, Write
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.inputs import Unpaired
from irlive.checkers.verify.proof.sides import Side
from irlive.ir.machine import V0
from irlive.ir.quads import EXITS, NONE, Op
from irlive.liveness.analysis import analyze_procedure

_COPIES = (Op.MOVE, Op.ALOAD, Op.ASTORE, Op.PASSARG)
_LONGEST_GAP = 2000  # statements that are aligned by their kinds alone


class StatementGroup(NamedTuple):
    source_pos: int  # NONE for the prologue
    positions: list[int]  # the target's, ascending
    main: int  # the one that does the work, or NONE


class Whereabouts(NamedTuple):
    """Where the target has a temp's value."""

    locations: list[str]
    constant: int | str | None  # the value, if it is the same whenever this path is taken


class SideBySide:
    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self._name = Naming(proof.source, proof.target)
        self._target = analyze_procedure(proof.target.unit, proof.target.procedure)
        self._partner: dict[int, int] = {}  # the source position for each target position
        # Where each live temp is before each source position.
        self.whereabouts: dict[int, dict[int, Whereabouts]] = {}
        self._homes: dict[int, set[int]] = defaultdict(set)  # the locations written for each temp
        if proof.is_built:
            self._replay_each_block()
            self._locate_the_rest()
        self._align_the_rest()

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
                if write.carries:
                    self._homes[write.carries.temp].add(write.location)
            self._locate(replay, definitions)
            ends = len(replay.definitions), len(replay.writes)
            pending += [(child, *ends) for child in children[block]]

    def _locate(self, replay: Replay, first: int) -> None:
        """Record where the live temps are when each source statement's first counterpart runs."""
        made_before = {each.pos: each.number for each in reversed(replay.definitions[first:])}
        for match in replay.matches:
            if match.source_pos not in self.whereabouts:
                made = made_before.get(match.source_pos, match.definitions)
                live = self._name.source_analysis.sets.live_in(match.source_pos)
                definitions = filter(None, (replay.definition_of(temp, made) for temp in live))
                holders = defaultdict(list)
                for location in sorted(self._target.sets.live_in(match.pos)):
                    holders[replay.held(location, match.time)].append(location)
                self.whereabouts[match.source_pos] = {
                    each.temp: self._where(replay, each, match, holders[each.value])
                    for each in definitions
                    if each.value
                }

    def _where(
        self, replay: Replay, temp: Definition, match: StatementMatch, holders: list[int]
    ) -> Whereabouts:
        """Name the locations that hold a temp, of which `holders` are those that are read again.

        Of several, prefer those written for it. If there is none, name any that still hold it.
        """

        def last_writes(locations: Iterable[int]) -> Iterator[Write]:
            return filter(None, (replay.last_write(each, match.time) for each in locations))

        own = [write.location for write in last_writes(holders) if write.implements is temp]
        found = own or holders
        if not found:
            writes = last_writes(sorted(self._homes[temp.temp]))
            found = [w.location for w in writes if w.carries is temp and w.value == temp.value]
        constant = replay.literals.get(temp.value) if temp.value else None
        return Whereabouts(list(map(self._name.location, found)), constant)

    def _locate_the_rest(self) -> None:
        """A jump, a coalesced copy or dead code moves nothing, so it takes the next locations.

        Those at a label may come from another path, which a wrong target need not agree with.
        """
        source, sets = self._proof.source, self._name.source_analysis.sets
        for start in range(len(source.code)):
            path = source.path(start, Unpaired()) if start not in self.whereabouts else []
            for following, pos in pairwise(reversed(path)):
                may_differ = bool(self._proof.failures) and following in source.labelled
                if pos not in self.whereabouts and following in self.whereabouts and not may_differ:
                    op, dest, _, right, _, _ = source.code[pos]
                    places = dict(self.whereabouts[following])
                    if op == Op.MOVE and dest in places:
                        places.setdefault(right, places[dest])
                    live = sets.live_in(pos)
                    self.whereabouts[pos] = {temp: places[temp] for temp in live & places.keys()}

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
