"""Where a proof stops: one finding for each cause."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from irlive import limits, machine
from irlive.checks.findings import ERROR, Finding, Reporter
from irlive.checks.frames import misfits
from irlive.checks.names import procedure_names
from irlive.checks.registers import RegisterContents
from irlive.errors import count_of, quote
from irlive.ir import NONE
from irlive.verification.causes import Moment, find_cause, first_slip, writes_behind
from irlive.verification.naming import Naming, location_name
from irlive.verification.pair import Pair
from irlive.verification.proof import Proof
from irlive.verification.story import Story
from irlive.verification.trace import Mismatch, Trace

_EXAMINED = 500  # mismatches, of which most share a cause with an earlier one
_JUMPS_SHOWN = 3
_ASTRAY = "different-statement"


@dataclass(frozen=True)
class Objection:
    """One finding of `verify`. The message's first line is the claim, and the rest explain it."""

    code: str
    line: int  # in the Kanga
    source_line: int
    var: str | None
    location: str | None
    message: str


def objections(proof: Proof) -> list[Objection]:
    found = list(_about_the_whole(proof))
    if proof.failing and not proof.gave_up:
        found += _Mismatches(proof).explained()
    return found[: limits.PROOF_FINDINGS]


def system_call_warnings(pair: Pair) -> list[Objection]:
    source, kanga = pair.source.analysis, pair.kanga.analysis
    source_line = source.unit.source.line(source.procedure.offset)
    findings = RegisterContents(kanga).findings(Reporter(kanga.unit, kanga.procedure))
    return [
        Objection(each.code, each.line, source_line, None, each.var, each.message)
        for each in findings
        if each.code == "system-call"
    ][: limits.PROOF_FINDINGS]


def _about_the_whole(proof: Proof) -> Iterator[Objection]:
    pair = proof.pair
    source, kanga = pair.source.analysis, pair.kanga.analysis
    header = kanga.unit.source.line(kanga.procedure.offset)
    source_line = source.unit.source.line(source.procedure.offset)
    declared, params = kanga.procedure.params, source.procedure.params
    if declared != params and machine.stack_arguments(max(declared, params)):
        takes = f"{quote(source.procedure.name)} takes {count_of(params, 'argument')}"
        message = f"the header's first number is {declared}, but {takes}"
        yield Objection("wrong-header", header, source_line, None, None, message)
    first_of_a_kind = {each.code: each for each in reversed(_frame_and_name_errors(pair))}
    for code, _, _, line, _, location, message in reversed(first_of_a_kind.values()):
        if code != "unknown-procedure" and line != header:
            message += f"\nthis procedure's header is at line {header}"
        if code == "slot-out-of-frame":
            slots = max(*kanga.procedure.dests, *kanga.procedure.rights) - machine.FIRST_SLOT + 1
            message += f"; its second number must be at least {slots}"
        yield Objection(code, line, source_line, None, location, message)
    if proof.gave_up:
        message = f"the proof gave up at its bound of {proof.budget:,} steps of work"
        yield Objection("gave-up", header, source_line, None, None, message)


def _frame_and_name_errors(pair: Pair) -> list[Finding]:
    """A name that the source lacks too is not the allocator's fault."""
    translation, procedure = pair.translation, pair.kanga.analysis.procedure
    report, mentions = Reporter(translation.kanga, procedure), procedure.procedure_mentions()
    found = [
        each for each in procedure_names(report) if mentions[each.pos] not in translation.unknown
    ]
    return [each for each in (*misfits(report), *found) if each.severity == ERROR]


class _Mismatches:
    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self._name = Naming(proof.pair)
        self._reported: set[Hashable] = set()

    def explained(self) -> list[Objection]:
        proof = self._proof
        traces = [trace for trace in proof.traces() if trace.mismatches]
        traces = traces or [proof.trace(anchor) for anchor in sorted(proof.failing)]
        pairs = [(trace, mismatch) for trace in traces for mismatch in trace.mismatches]
        astray = [pair for pair in pairs if pair[1].code == _ASTRAY]
        if astray:  # the two went different ways, so most of the rest would be noise
            pairs = [pairs[0], astray[0]]
        found = (
            self._explain(*first_slip(proof, *pair), bool(astray)) for pair in pairs[:_EXAMINED]
        )
        return list(filter(None, found))

    def _explain(self, trace: Trace, mismatch: Mismatch, went_astray: bool) -> Objection | None:
        code, source_pos, pos, _, temp, _, location = mismatch
        if code == "wrong-value":
            cause = find_cause(self._proof, trace, mismatch)
            pos, location = cause.read_pos, cause.location
            culprit = cause.written.write().pos if cause.written else None
            if not self._is_new((location, "from", culprit), (location, "for", temp)):
                return None
            lines = list(Story(self._proof, trace, mismatch, cause))
        elif self._is_new((code, pos)):
            lines = self._plain_words(trace, mismatch)
        else:
            return None
        if went_astray or any(len(self._partners[each.kanga_pos]) > 1 for each in trace.matches):
            lines[1:1] = self._route(trace, mismatch.kanga_pos)
        var = self._name.temp(temp) if temp > NONE else None
        place = None if location == NONE else location_name(location)
        source_line = self._proof.pair.source.analysis.line(source_pos)
        return Objection(code, self._name.line(pos), source_line, var, place, "\n".join(lines))

    def _is_new(self, *keys: Hashable) -> bool:
        is_new = self._reported.isdisjoint(keys)
        self._reported.update(keys)
        return is_new

    def _plain_words(self, trace: Trace, mismatch: Mismatch) -> list[str]:
        name = self._name
        ours, theirs = (
            name.statement(mismatch.kanga_pos),
            name.source_statement(mismatch.source_pos),
        )
        if mismatch.code == "wrong-literal":
            return [f"{ours} should have {name.wanted(trace, mismatch)}, as in {theirs}"]
        if mismatch.code == "surplus-argument":
            return [
                f"this call has a {location_name(mismatch.location)}, which does not fit {theirs}"
            ]
        if mismatch.code == _ASTRAY:
            hint = "hint: a statement is missing, added or moved, or a jump has another target"
            return [f"the Kanga comes to {ours} where the source comes to {theirs}", hint]
        lines = [f"{ours} computes something that the source does not, on its way to {theirs}"]
        if (location := mismatch.location) != NONE:
            held = name.value(trace, trace.locations_at(mismatch.time).get(location))
            lines.append(f"{location_name(location)} holds {held}")
            if behind := writes_behind(
                self._proof, Moment(trace, mismatch.time, None, NONE), location
            ):
                lines[1] += f", which came by {name.lines(each.pos for each in reversed(behind))}"
        return lines

    @cached_property
    def _partners(self) -> dict[int, set[int]]:
        """The source positions paired with each of the Kanga's. Several mean a bad jump."""
        partners = defaultdict(set)
        for trace in self._proof.traces():
            for match in trace.matches:
                partners[match.kanga_pos].add(match.source_pos)
        return partners

    def _route(self, trace: Trace, end: int) -> list[str]:
        """The last jumps that the Kanga took on one way here."""
        path = trace.kanga_path[: trace.kanga_path.index(end) + 1]
        for _ in range(_JUMPS_SHOWN):
            if earlier := self._proof.earlier(trace.anchor):
                trace = earlier[0]
                path = trace.kanga_path + path
        targets = self._proof.pair.kanga.targets
        jumps = [pos for pos, after in pairwise(path) if targets.get(pos) == after][-_JUMPS_SHOWN:]
        return [f"the way here is by the jump at {self._name.lines(jumps)}"] if jumps else []
