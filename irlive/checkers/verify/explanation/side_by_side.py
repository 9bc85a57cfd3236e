"""Lines up a proof's source and its target for the page, and finds where each live temp is.

A statement is paired with the one that carries it out, as far as that order allows. The others
stay unpaired.

The product program is in SSA form, so at any statement each temp and each location has a known
value. A location holds a temp if the proof's own rules show the two values equal on every path.

A value is *lost* only if a finding blames its temp, some location held it, and now none does.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from difflib import SequenceMatcher
from itertools import pairwise
from sys import maxsize
from typing import NamedTuple

from irlive.checkers.verify.explanation.replay import Replay
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.constants import VARYING
from irlive.checkers.verify.proof.equality import Equality
from irlive.checkers.verify.proof.inputs import Budget
from irlive.checkers.verify.proof.instructions import (
    COPY,
    JUNK,
    Instruction,
    is_in_target,
    own_number,
    source_variable,
    target_variable,
)
from irlive.checkers.verify.proof.product import ProductProgram
from irlive.checkers.verify.proof.sides import Side
from irlive.ir.machine import V0
from irlive.ir.quads import NONE, Op
from irlive.liveness.analysis import analyze_procedure

_COPIES = (Op.MOVE, Op.ALOAD, Op.ASTORE, Op.PASSARG)
_LONGEST_GAP = 2000  # statements that are aligned by their kinds alone
_Pair = tuple[int, int]  # a position in the target, and one in the source

Values = dict[int, Instruction]  # by the product's variables


class Whereabouts(NamedTuple):
    locations: list[int]
    constant: int | str | None  # the temp's value, if that is always the same
    is_lost: bool = False
    is_exposed: bool = False  # it was in these registers until a call, which may destroy them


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


class _State(NamedTuple):
    values: Values
    exposed: dict[int, Instruction]  # what each register held until a call
    is_lost: dict[Instruction, bool]  # for each blamed value that some location has held


class _ProductWithStatements(ProductProgram):
    """Builds a proof's product again, to learn at which instruction each statement starts."""

    def __init__(self, proof: Proof) -> None:
        self.statements: dict[int, list[tuple[int, Side, int]]] = defaultdict(list)  # by block
        super().__init__(proof.source, proof.target, proof.alignment, Budget(maxsize))

    def _before_statement(self, side: Side, pos: int) -> None:
        self.statements[len(self.blocks)].append((len(self._block.instructions), side, pos))


class Locator:
    """Follows each block of a proof, and records where the live temps are.

    `pairs` has the target position beside each source position. `homes` has, for each temp, the
    locations that are written for it. Those are preferred to others that happen to be equal.
    """

    def __init__(
        self,
        proof: Proof,
        pairs: Mapping[int, int],
        homes: Mapping[int, set[int]],
        blamed: Collection[int],
    ) -> None:
        self.found: dict[int, dict[int, Whereabouts]] = {}  # by source position, and then by temp
        self._proof, self._pairs, self._homes, self._blamed = proof, pairs, homes, blamed
        self._statements = _ProductWithStatements(proof).statements
        self._equality = Equality(proof.ssa, proof.constants, Budget(maxsize))
        self._source = analyze_procedure(proof.source.unit, proof.source.procedure).sets
        self._target = analyze_procedure(proof.target.unit, proof.target.procedure).sets
        at_end = {0: _State(proof.ssa.at_entry, {}, {})}
        for block, before in proof.constants.reached_from.items():
            self._state = self._at_start(block, before, at_end)
            self._follow(block, self._state.values)
            at_end[block] = self._state

    def _at_start(self, block: int, before: int, at_end: Mapping[int, _State]) -> _State:
        """Where paths meet, a value is lost only if that happened before they parted."""
        ssa, (earlier, exposed, fates) = self._proof.ssa, at_end[before]
        kept, is_a_join = ssa.live_in(block), len(ssa.graph.pred[block]) > 1
        if not is_a_join or self._proof.failures:
            kept += filter(is_in_target, earlier)
        if is_a_join:
            above = at_end.get(ssa.dominance.parent[block])
            fates = {each: True for each, lost in above.is_lost.items() if lost} if above else {}
        values = {each: earlier[each] for each in (kept if block else earlier) if each in earlier}
        for phi in ssa.phis[block]:
            assert phi.dest is not None
            values[phi.dest] = phi
        return _State(values, dict(exposed), dict(fates))

    def _follow(self, block: int, values: Values) -> None:
        """A source statement's temps are looked for once the target comes to the line beside it."""
        instructions, done = self._proof.product.blocks[block].instructions, 0
        waiting: dict[int, list[tuple[int, Values]]] = defaultdict(list)  # by target position
        for start, side, pos in self._statements[block]:
            self._run(instructions[done:start], values)
            done = start
            if side.in_target:
                for source_pos, live in waiting.pop(pos, []):
                    self._record(source_pos, live, pos, values)
            else:
                temps = ((temp, source_variable(temp)) for temp in self._source.live_in(pos))
                live = {temp: values[variable] for temp, variable in temps if variable in values}
                waiting[self._pairs[pos]].append((pos, live))
        self._run(instructions[done:], values)

    def _run(self, instructions: list[Instruction], values: Values) -> None:
        for each in instructions:
            value = each.reads[0] if each.op == COPY else each
            if isinstance(value, int):  # it copies a variable
                value = values.get(value, JUNK)
            if each.dest is not None and value is JUNK and each.dest in values:
                self._state.exposed.setdefault(each.dest, values[each.dest])
            elif each.dest is not None:
                self._state.exposed.pop(each.dest, None)
            if each.dest is not None:
                values[each.dest] = value

    def _record(self, source_pos: int, live: Values, pos: int, values: Values) -> None:
        """A statement may be in several blocks. A proved procedure keeps what is true in all."""
        is_proved, read_later = not self._proof.failures, self._target.live_in(pos)
        if source_pos in self.found and not is_proved:
            return
        earlier, here = self.found.get(source_pos), {}
        for temp, value in live.items():
            if (known := self._proof.constants[value]) is None or value is JUNK:
                continue  # the temp is unset
            homes, constant = self._homes.get(temp, set()), None if known == VARYING else known
            if earlier and temp in earlier:
                choices = [earlier[temp].locations]
                constant = constant if constant == earlier[temp].constant else None
            else:
                choices = [sorted(each) for each in (homes & read_later, read_later, homes)]
            holders = (
                [each for each in one if self._holds(each, value, values)] for one in choices
            )
            here[temp] = found = Whereabouts(next(filter(None, holders), []), constant)
            if not (
                found.locations or earlier or (constant is not None and temp not in self._blamed)
            ):
                here[temp] = self._elsewhere(found, value, values)
            if temp in self._blamed and here[temp].locations:
                self._state.is_lost[value] = False
            elif temp in self._blamed and value in self._state.is_lost:
                self._state.is_lost[value], here[temp] = True, found._replace(is_lost=True)
        self.found[source_pos] = (earlier or {}) | here

    def _elsewhere(self, found: Whereabouts, value: Instruction, values: Values) -> Whereabouts:
        """Look in every location, and then in the registers as they were before a call."""
        for held in (values, self._state.exposed if self._proof.failures else {}):
            locations = sorted(map(own_number, filter(is_in_target, held)))
            if holders := [each for each in locations if self._holds(each, value, held)]:
                return found._replace(locations=holders, is_exposed=held is not values)
        return found

    def _holds(self, location: int, value: Instruction, values: Values) -> bool:
        held = values.get(target_variable(location), JUNK)
        return held is not JUNK and self._equality.holds((value, held))
