"""The fixed point: walking from every anchor until no state changes."""

from collections import defaultdict, deque
from collections.abc import Iterator
from heapq import heappop, heappush

from irlive import limits
from irlive.dataflow.graph import ranks
from irlive.verification.pair import Pair
from irlive.verification.state import State, meet
from irlive.verification.trace import Anchor, Guesses, Trace
from irlive.verification.walk import Walk

ENTRY: Anchor = (0, 0)
_BADNESS = {"different-statement": 10, "extra-statement": 3}  # signs of a wrong guess
_SECOND_GUESSES = 20


class Proof:
    """It holds if the last walk from each anchor found nothing and stayed within the states."""

    def __init__(self, pair: Pair, guesses: Guesses) -> None:
        self.pair = pair
        self.gave_up = False
        self.enlarges_blocks = False
        self.failing: dict[Anchor, int] = {}  # with how badly
        self.came_from: dict[Anchor, dict[Anchor, None]] = defaultdict(dict)
        self.guesses = guesses
        self._followed: set[int] = set()  # the Kanga's statements that found their match
        self._states = {ENTRY: pair.entry}
        self._traces: dict[Anchor, Trace] = {}
        size = len(pair.source.code) + len(pair.kanga.code)
        self.budget = limits.PROOF_WORK + limits.PROOF_WORK_A_STATEMENT * size
        self._solve()

    def _solve(self) -> None:
        blocks = self.pair.source.analysis.sets.blocks
        rank = ranks(blocks.graph.postorder)
        pending, queued, work = [(0, ENTRY)], {ENTRY}, 0
        while pending and work <= self.budget:
            queued.remove(anchor := heappop(pending)[1])
            trace = self._walk(anchor)
            self.failing.pop(anchor, None)
            if trace.mismatches:
                self.failing[anchor] = sum(_BADNESS.get(each.code, 1) for each in trace.mismatches)
            self._followed.update(match.kanga_pos for match in trace.matches)
            self.enlarges_blocks |= trace.enlarges_blocks
            work += len(trace.source_path) + len(trace.kanga_path)
            for after in trace.onward:
                self.came_from[after][anchor] = None
                work += sum(map(len, trace.end))
                if self._weaken(after, trace.end) and after not in queued:
                    queued.add(after)
                    heappush(pending, (-rank[blocks.block_of(after[0])], after))
        self.gave_up = bool(pending)

    def shortfall(self) -> tuple[int, ...]:
        """Less is better. A wrong guess shows as code that could not be followed."""
        return self.gave_up, bool(self.failing), -len(self._followed), sum(self.failing.values())

    def _weaken(self, anchor: Anchor, state: State) -> bool:
        pair, known = self.pair, self._states.get(anchor)
        temps = pair.source.analysis.sets.live_in(anchor[0]).union(pair.callers_values)
        locations = pair.kanga.analysis.sets.live_in(anchor[1])
        names = len(pair.translation.procedures)
        self._states[anchor] = meet(known or state, state, temps, locations, names)
        return self._states[anchor] != known

    def _walk(self, anchor: Anchor) -> Trace:
        return Walk(self.pair, anchor, self._states[anchor], self.guesses).trace

    def trace(self, anchor: Anchor) -> Trace:
        """Walks are repeated on demand, as most proofs need none kept."""
        if anchor not in self._traces:
            self._traces[anchor] = self._walk(anchor)
        return self._traces[anchor]

    def traces(self) -> Iterator[Trace]:
        """Those that the entry leads to, the nearest first."""
        pending, seen = deque([ENTRY]), {ENTRY}
        while pending:
            yield (trace := self.trace(pending.popleft()))
            for anchor in trace.onward:
                if anchor not in seen and anchor in self._states:
                    seen.add(anchor)
                    pending.append(anchor)

    def earlier(self, anchor: Anchor) -> list[Trace]:
        return [each for each in map(self.trace, self.came_from[anchor]) if anchor in each.onward]


def prove(pair: Pair) -> Proof:
    """The proof under the guesses that leave the least wrong, as far as a few tries can tell."""
    first = Guesses(padded=pair.looks_padded())
    best, tried = Proof(pair, first), {first}
    while best.failing and not best.gave_up and len(tried) <= _SECOND_GUESSES:
        guesses = next((each for each in _second_guesses(best) if each not in tried), None)
        if guesses is None:
            break
        tried.add(guesses)
        best = min(best, Proof(pair, guesses), key=Proof.shortfall)
    return best


def _second_guesses(proof: Proof) -> Iterator[Guesses]:
    guesses = proof.guesses
    if proof.enlarges_blocks:
        yield guesses._replace(padded=not guesses.padded)
    if proof.pair.drops_branches:
        anchors = deque(trace.anchor for trace in proof.traces() if trace.mismatches)
        seen = set(anchors)
        while anchors:  # back from the failures, the nearest branch first
            anchor = anchors.popleft()
            if (pos := proof.trace(anchor).doubtful_branch) is not None:
                yield guesses._replace(reversed_branches=guesses.reversed_branches ^ {pos})
            anchors += [each for each in proof.came_from[anchor] if each not in seen]
            seen.update(proof.came_from[anchor])
