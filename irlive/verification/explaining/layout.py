"""A proof laid out for the eye: each source statement with the target's that do it."""

from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from irlive.analysis.procedure import analyze_procedure
from irlive.ir import EXITS, NONE, Op
from irlive.machine import V0
from irlive.verification.checking.checker import Proof
from irlive.verification.checking.guesses import Unpaired
from irlive.verification.checking.sides import Side
from irlive.verification.explaining.naming import Naming
from irlive.verification.explaining.replay import Definition, Match, Replay

_COPIES = (Op.MOVE, Op.ALOAD, Op.ASTORE, Op.PASSARG)
_LONGEST_GAP = 2000  # statements that are aligned by their kinds alone


class Group(NamedTuple):
    source_pos: int  # NONE for the prologue
    positions: list[int]  # the target's, ascending
    main: int  # the one that does the work, or NONE


class Layout:
    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self._name = Naming(proof.source, proof.target)
        self._target = analyze_procedure(proof.target.unit, proof.target.procedure)
        self._partner: dict[int, int] = {}  # of a target position
        # Before each source position, on the shortest way there. None where a temp is nowhere.
        self.whereabouts: dict[int, dict[int, str | None]] = {}
        if proof.is_laid_out:
            self._replay_each_step()
            self._locate_the_rest()
        self._align_the_rest()

    def groups(self) -> Iterator[Group]:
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
            working = [pos for pos in own if target.code[pos][0] not in _COPIES]
            if positions or source_pos != NONE:
                yield Group(source_pos, positions, next(iter(working + own), NONE))

    def _trailing(self, anchor: int, following: int) -> int:
        """How many statements finish what the anchor began: saves at the entry, and restores."""
        target, count = self._proof.target, 0
        after_call = anchor != NONE and target.code[anchor][0] == Op.CALL
        for pos in range(anchor + 1, following):
            op, _, _, right, _, _ = target.code[pos]
            finishes = op == Op.ASTORE and not after_call and anchor == NONE
            finishes |= after_call and (op == Op.ALOAD or right == V0)
            if pos in target.labelled or not finishes:
                break
            count += 1
        return count

    def _replay_each_step(self) -> None:
        proof, replay = self._proof, Replay(self._proof)
        children = defaultdict(list)
        for step, parent in proof.constants.reached_from.items():
            if step:
                children[parent].append(step)
        pending = [(0, 0, 0)]
        while pending:
            step, definitions, writes = pending.pop()
            replay.rewind(definitions, writes)
            replay.matches.clear()
            for _ in replay.follow(step):
                pass
            self._partner.update((there, here) for here, there in proof.joint.steps[step].events)
            for match in replay.matches:
                self._partner.setdefault(match.pos, match.source_pos)
            self._locate(replay, definitions)
            ends = len(replay.definitions), len(replay.writes)
            pending += [(child, *ends) for child in children[step]]

    def _locate(self, replay: Replay, first: int) -> None:
        """A statement sees the locations as they are at its first counterpart."""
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
        self, replay: Replay, temp: Definition, match: Match, holders: list[int]
    ) -> str | None:
        """Of several locations with one constant, those that were written for this temp."""
        writes = [replay.last_write(location, match.time) for location in holders]
        own = [write.location for write in writes if write and write.does is temp]
        if holders:
            return " ".join(map(self._name.location, own or holders))
        if temp.value and temp.value in replay.literals:
            return f"= {replay.literals[temp.value]}"
        return None

    def _locate_the_rest(self) -> None:
        """A jump, a coalesced copy or dead code moves nothing, so it sees what comes next."""
        source, sets = self._proof.source, self._name.source_analysis.sets
        for start in range(len(source.code)):
            path = source.path(start, Unpaired()) if start not in self.whereabouts else []
            for following, pos in pairwise(reversed(path)):
                if pos not in self.whereabouts and following in self.whereabouts:
                    op, dest, _, right, _, _ = source.code[pos]
                    places = dict(self.whereabouts[following])
                    if op == Op.MOVE and dest in places:
                        places.setdefault(right, places[dest])
                    live = sets.live_in(pos)
                    self.whereabouts[pos] = {temp: places[temp] for temp in live & places.keys()}

    def _align_the_rest(self) -> None:
        """Jumps, NOOPs, and whatever the proof did not reach, by their kinds."""
        source, target = self._proof.source, self._proof.target
        anchors = [
            (NONE, NONE),
            *sorted(self._partner.items()),
            (len(target.code), len(source.code)),
        ]
        taken = set(self._partner.values())
        for (pos, source_pos), (end, source_end) in pairwise(anchors):
            if end - pos > 1 and max(end - pos, source_end - source_pos) <= _LONGEST_GAP:
                ours = [each for each in range(source_pos + 1, source_end) if each not in taken]
                ours, theirs = _working(source, ours), _working(target, range(pos + 1, end))
                matcher = SequenceMatcher(None, _kinds(source, ours), _kinds(target, theirs), False)
                for one, other, size in matcher.get_matching_blocks():
                    pairs = zip(theirs[other : other + size], ours[one : one + size], strict=True)
                    self._partner.update(pairs)


def _working(side: Side, positions: range | list[int]) -> list[int]:
    return [
        pos for pos in positions if side.code[pos][0] not in _COPIES or side.code[pos][3] == NONE
    ]


def _kinds(side: Side, positions: list[int]) -> list[int]:
    return [Op.END if side.code[pos][0] in EXITS else side.code[pos][0] for pos in positions]
