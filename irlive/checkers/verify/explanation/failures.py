"""Explains the failures of a proof, with one diagnostic for each cause."""

from collections.abc import Hashable, Iterator
from contextlib import suppress

from irlive.backend.courses.languages import SYSTEM_CALLS
from irlive.base import limits
from irlive.checkers.lint.findings import Reporter
from irlive.checkers.lint.flow import RegisterContents
from irlive.checkers.verify.explanation.diagnostics import (
    Breach,
    Diagnostic,
    Naming,
    RankedDiagnostic,
    diagnostic_at,
)
from irlive.checkers.verify.explanation.paths import last_jumps, path_to
from irlive.checkers.verify.explanation.replay import Mismatch, Replay, StatementMatch
from irlive.checkers.verify.explanation.wrong_read import WrongRead
from irlive.checkers.verify.explanation.wrong_read_message import WrongReadMessage, hint_for
from irlive.checkers.verify.proof.checker import Problem, Proof, ProofFailure
from irlive.checkers.verify.proof.headers import HeaderError
from irlive.checkers.verify.proof.inputs import Budget, GaveUp, Translation
from irlive.checkers.verify.proof.instructions import UNSET, Obligation, Role, own_number
from irlive.checkers.verify.proof.sides import EVENTS, Side
from irlive.ir import machine
from irlive.ir.packed import PackedProcedure
from irlive.ir.quads import NONE
from irlive.liveness.analysis import analyze_procedure


def header_diagnostics(
    proof: Proof, header_errors: list[HeaderError]
) -> Iterator[RankedDiagnostic]:
    name, target = Naming(proof.source, proof.target), proof.target.procedure
    lacking = set(proof.source.procedure.literals) - proof.source.unit.procedures.keys()
    for code, message, pos, location in header_errors:
        if pos != NONE and code.endswith("-out-of-frame"):
            message += f"\nthis procedure's header is at {name.line(NONE)}"
        if code == "slot-out-of-frame":
            slots = max(*target.dests, *target.rights) - machine.FIRST_SLOT + 1
            message += f"; its second number, which counts the slots, must be at least {slots}"
        if code == "unknown-procedure" and target.literals[pos] in lacking:
            message += "\nthe cause lies in the source, which does not set it either"
        diagnostic = name.diagnostic(code, pos, NONE, message, location=location)
        yield RankedDiagnostic(diagnostic, proof.source.procedure.name, code)


def system_call_warnings(translation: Translation, procedure: PackedProcedure) -> list[Diagnostic]:
    target = translation.matched[procedure.name]
    if not target.frame or not target.positions_of(*SYSTEM_CALLS):
        return []
    unit, source_line = translation.target, translation.source.line(procedure)
    findings = RegisterContents(analyze_procedure(unit, target)).findings(Reporter(unit, target))
    return [
        diagnostic_at(
            unit, target.offsets[each.pos], each.code, source_line, each.message, None, each.var
        )
        for each in findings
        if each.code == "system-call"
    ][: limits.PROOF_FINDINGS]


class Explainer:
    """Each failure shows on some path, and the first mismatch on that path is its cause."""

    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self._name = Naming(proof.source, proof.target)
        self._reported: set[Hashable] = set()
        self._found: list[RankedDiagnostic] = []
        self._route: list[str] = []
        self._matches: list[StatementMatch] = []  # on the path that was replayed last

    def findings(self) -> list[RankedDiagnostic]:
        proof = self._proof
        failures = [each for each in proof.failures if each.problem is not Problem.GAVE_UP]
        failures.sort(key=lambda each: -proof.ssa.dominance.rank[each.block])
        if self._has_diverged(failures):  # then most of the other failures are only noise
            failures = [*failures[:1], *[each for each in failures if each.is_divergence()][:1]]
            self._explain(failures, diverged=True)
        else:
            self._explain(failures, diverged=False)
        if failures and not self._found:
            self._unexplained(failures[0])
        if proof.failures and proof.failures[-1].problem is Problem.GAVE_UP:
            message = f"the proof gave up at its bound of {proof.budget.total:,} steps of work"
            self._add("gave-up", NONE, NONE, [message])
        return self._found

    def _has_diverged(self, failures: list[ProofFailure]) -> bool:
        """Tell whether the sides went different ways, as an event with two partners shows."""
        if not failures:
            return False
        blocks = map(self._proof.product.blocks.__getitem__, self._proof.constants.reached_from)
        events = {at for block in blocks for at in block.events}
        has_two_partners = len({at.target for at in events}) < len(events)
        return has_two_partners or any(map(ProofFailure.is_divergence, failures))

    def _explain(self, failures: list[ProofFailure], *, diverged: bool) -> None:
        proof, paths = self._proof, set()
        budget = Budget(len(proof.source.code) + len(proof.target.code))
        with suppress(GaveUp):
            for failure in failures:
                path = path_to(proof, failure)
                budget.spend(len(path))
                if tuple(path) not in paths and (failure.goal or not self._is_plain(failure)):
                    paths.add(tuple(path))
                    self._replay(path, budget, diverged)
                self._route = self._way(path) if diverged else []
                self._plain(failure)

    def _replay(self, path: list[int], budget: Budget, diverged: bool) -> None:
        replay = Replay(self._proof)
        self._matches = replay.matches
        divergences = {each.block for each in self._proof.failures if each.is_divergence()}
        for index, block in enumerate(path):
            budget.spend(len(self._proof.product.blocks[block].instructions))
            for mismatch in replay.follow(block):
                if mismatch.source_pos == NONE and block in divergences:
                    continue  # the target has only run ahead, to another event
                if self._is_new(("read", mismatch.instruction.pos, mismatch.found.location)):
                    budget.spend(len(replay.writes))
                    self._route = self._way(path[: index + 1], mismatch) if diverged else []
                    self._mismatch(replay, mismatch, path[: index + 1])
                if diverged and self._found:
                    return

    def _way(self, path: list[int], mismatch: Mismatch | None = None) -> list[str]:
        jumps = last_jumps(self._proof, path, mismatch.instruction.pos if mismatch else NONE)
        return [f"the way here is by the jump at {self._name.lines(jumps)}"] if jumps else []

    def _mismatch(self, replay: Replay, mismatch: Mismatch, path: list[int]) -> None:
        name, instruction = self._name, mismatch.instruction
        pos, source_pos, location = instruction.pos, mismatch.source_pos, mismatch.found.location
        if source_pos == NONE:
            self._route = self._way(path, mismatch)
            claim = f"{name.statement(pos)} computes something that the source does not here"
            self._add("extra-statement", pos, self._near(replay), [claim], location=location)
        elif isinstance(instruction, Obligation) and instruction.role is Role.NOT_PASSED:
            lines = [f"this call has a {name.location(location)}, which its callee has no room for"]
            if write := replay.last_write(location, mismatch.time):
                lines.append(f"{name.line(write.pos)} passes it")
            self._add("surplus-argument", pos, source_pos, lines, location=location)
        elif location == NONE or (isinstance(instruction, Obligation) and instruction.literal):
            claim = f"{name.statement(pos)} does not match {name.source_statement(source_pos)}"
            self._add("wrong-literal", pos, source_pos, [claim, *self._last_agreement(pos)])
        else:
            wrong_read = WrongRead(self._proof, replay, mismatch)
            if wrong_read.lacks_reload() or wrong_read.is_lost_below():  # then the way matters
                self._route = self._way(path, mismatch)
            self._wrong_read(wrong_read, WrongReadMessage(self._proof, replay, name, wrong_read))

    def _near(self, replay: Replay) -> int:
        return replay.matches[-1].source_pos if replay.matches else 0

    def _wrong_read(self, wrong_read: WrongRead, message: WrongReadMessage) -> None:
        location, culprit = wrong_read.read.location, wrong_read.loss or wrong_read.read.written
        causes: list[Hashable] = [(location, "for", wrong_read.temp)]
        if wrong_read.never_computed:
            causes.append(("unmade", wrong_read.never_computed.pos))
        if culprit:
            causes.append((location, "from", culprit.pos))
        if self._is_new(*causes):
            unmade = wrong_read.never_computed
            source_pos = unmade.pos if unmade else wrong_read.mismatch.source_pos
            var = self._name.var(wrong_read.temp)
            kind, breach = wrong_read.kind(), wrong_read.breach()
            place = wrong_read.read.pos, source_pos
            lines = list(message.lines())
            if hint := hint_for(wrong_read, self._name, is_kanga=self._proof.target.unit.is_kanga):
                lines.append(f"hint: {hint}")
            self._add("wrong-value", *place, lines, var, location, kind, breach)
            self._found[-1] = self._found[-1]._replace(if_runs_agree=message.as_doubt())

    def _is_plain(self, failure: ProofFailure) -> bool:
        return failure.problem in (Problem.UNSET, Problem.LOOP)

    def _plain(self, failure: ProofFailure) -> None:
        """Report the failures that need no replay."""
        name, instruction = self._name, failure.instruction
        source_pos, target_pos = self._proof.product.starts[failure.block]
        if isinstance(instruction, Obligation):
            source_pos, target_pos = instruction.source_pos, instruction.pos
        elif instruction:
            source_pos = instruction.pos
        if failure.problem is Problem.LOOP and self._is_new("loop"):
            claim = f"the source may loop for ever at {name.source_statement(source_pos)}"
            claim += f", and the proof finds no loop like it in {name.target}"
            self._add("different-statement", target_pos, source_pos, [claim])
        elif failure.problem is Problem.UNSET:
            self._unset(failure, source_pos, target_pos)
        elif failure.is_divergence() and self._is_new(target_pos):
            ours = self._arrives(self._proof.source, source_pos, name.source_statement(source_pos))
            theirs = self._arrives(self._proof.target, target_pos, name.statement(target_pos))
            claim = f"{name.target} {theirs} where the source {ours}"
            lines = [claim, *self._last_agreement(target_pos)]
            self._add("different-statement", target_pos, source_pos, lines)

    def _last_agreement(self, pos: int) -> list[str]:
        """A statement that is missing or added lies between the last match and the mismatch."""
        earlier = [each.pos for each in self._matches if each.pos != pos]
        return [f"the two agree up to {self._name.line(last)}" for last in earlier[-1:]]

    def _arrives(self, side: Side, pos: int, statement: str) -> str:
        """Say where a side has come to. If that is no event, it has come round to where it was."""
        unpaired = self._proof.alignment.target if side.in_target else self._proof.alignment.source
        is_event = side.code[pos].op in EVENTS and pos not in unpaired.decided
        return f"comes to {statement}" if is_event else f"loops for ever through {statement}"

    def _unset(self, failure: ProofFailure, source_pos: int, target_pos: int) -> None:
        assert failure.instruction
        reads, proof = failure.instruction.reads, self._proof
        unset = [proof.constants[each] is None for each in proof.ssa.operands[failure.instruction]]
        read = reads[unset.index(True)]
        temp_key = "unset", source_pos if read is UNSET else read, "temp"
        if self._is_new(("unset", source_pos), temp_key):
            var, lacks = None, "a missing procedure"
            if isinstance(read, int):
                var = self._name.var(temp := own_number(read))
                lacks = f"{self._name.temp(temp)}, which is unset whenever it is reached"
            lines = [
                f"{self._name.source_statement(source_pos)} needs {lacks}",
                "the cause lies in the source, whose behaviour is undefined from there",
            ]
            self._add("unset-source", target_pos, source_pos, lines, var)

    def _unexplained(self, failure: ProofFailure) -> None:
        instruction, name = failure.instruction, self._name
        source_pos, target_pos = self._proof.product.starts[failure.block]
        if isinstance(instruction, Obligation):
            source_pos = source_pos if instruction.source_pos == NONE else instruction.source_pos
        target_pos = instruction.pos if instruction and instruction.pos != NONE else target_pos
        claim = f"the proof cannot show that {name.statement(target_pos)} does what the source does"
        claim += f" near {name.source_place(source_pos)}"
        self._add("not-shown", target_pos, source_pos, [claim])

    def _is_new(self, *keys: Hashable) -> bool:
        is_new = self._reported.isdisjoint(keys)
        self._reported.update(keys)
        return is_new

    def _add(
        self,
        code: str,
        pos: int,
        source_pos: int,
        lines: list[str],
        var: str | None = None,
        location: int = NONE,
        kind: str | None = None,
        breach: Breach | None = None,
    ) -> None:
        name, message = self._name, "\n".join([lines[0], *self._route, *lines[1:]])
        place = None if location == NONE else name.location(location)
        diagnostic = name.diagnostic(code, pos, source_pos, message, var, place)
        owner = self._proof.source.procedure
        self._found.append(RankedDiagnostic(diagnostic, owner.name, kind or code, breach))
