"""Where a proof stops: one finding for each cause."""

from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import suppress

from irlive import limits, machine
from irlive.analysis.procedure import analyze_procedure
from irlive.checks.findings import Reporter
from irlive.checks.registers import RegisterContents
from irlive.ir import NONE, SYSTEM_CALLS, Procedure
from irlive.verification.checking.budget import Budget, GaveUp
from irlive.verification.checking.checker import Failure, Problem, Proof
from irlive.verification.checking.guesses import Translation
from irlive.verification.checking.headers import Misfit
from irlive.verification.checking.instructions import UNSET, Claim, Role, own_number
from irlive.verification.checking.sides import EVENTS, Side
from irlive.verification.explaining.naming import Naming
from irlive.verification.explaining.objection import Breach, Found, Objection
from irlive.verification.explaining.paths import last_jumps, path_to
from irlive.verification.explaining.replay import Mismatch, Replay
from irlive.verification.explaining.story import Story


def about_the_header(proof: Proof, misfits: list[Misfit]) -> Iterator[Found]:
    name, target = Naming(proof.source, proof.target), proof.target.procedure
    lacking = set(proof.source.procedure.literals) - proof.source.unit.procedures.keys()
    for code, message, pos, location in misfits:
        if pos != NONE and code.endswith("-out-of-frame"):
            message += f"\nthis procedure's header is at line {name.line(NONE)}"
        if code == "slot-out-of-frame":
            slots = max(*target.dests, *target.rights) - machine.FIRST_SLOT + 1
            message += f"; its second number must be at least {slots}"
        if code == "unknown-procedure" and target.literals[pos] in lacking:
            message += "\nthe cause lies in the source, which lacks it too"
        objection = Objection(code, name.line(pos), name.source_line(NONE), None, location, message)
        yield Found(objection, proof.source.procedure.name, code)


def system_call_warnings(translation: Translation, procedure: Procedure) -> list[Objection]:
    target = translation.matched[procedure.name]
    if not target.frame or not target.positions_of(*SYSTEM_CALLS):
        return []
    contents = RegisterContents(analyze_procedure(translation.target, target))
    source_line = translation.source.source.line(procedure.offset)
    return [
        Objection(each.code, each.line, source_line, None, each.var, each.message)
        for each in contents.findings(Reporter(translation.target, target))
        if each.code == "system-call"
    ][: limits.PROOF_FINDINGS]


class Explainer:
    """Each failure has a path on which it shows, and the first mismatch on a path is a cause."""

    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self._name = Naming(proof.source, proof.target)
        self._reported: set[Hashable] = set()
        self._found: list[Found] = []
        self._route: list[str] = []

    def findings(self) -> list[Found]:
        proof = self._proof
        failures = [each for each in proof.failures if each.problem is not Problem.GAVE_UP]
        failures.sort(key=lambda each: -proof.ssa.dominance.rank[each.step])
        if self._has_strayed(failures):  # most of the rest would be noise
            failures = [*failures[:1], *[each for each in failures if each.is_astray()][:1]]
            self._explain(failures, strayed=True)
        else:
            self._explain(failures, strayed=False)
        if failures and not self._found:
            self._unexplained(failures[0])
        if proof.failures and proof.failures[-1].problem is Problem.GAVE_UP:
            message = f"the proof gave up at its bound of {proof.budget.total:,} steps of work"
            self._add("gave-up", NONE, NONE, [message])
        return self._found

    def _has_strayed(self, failures: list[Failure]) -> bool:
        """Whether the two went different ways. One event with two partners means a bad jump."""
        if not failures:
            return False
        steps = map(self._proof.joint.steps.__getitem__, self._proof.constants.reached_from)
        partners = Counter(there for _, there in {each for step in steps for each in step.events})
        return any(map(Failure.is_astray, failures)) or max(partners.values(), default=0) > 1

    def _explain(self, failures: list[Failure], *, strayed: bool) -> None:
        proof, paths = self._proof, set()
        budget = Budget(len(proof.source.code) + len(proof.target.code))
        with suppress(GaveUp):
            for failure in failures:
                path = path_to(proof, failure)
                budget.spend(len(path))
                if tuple(path) not in paths and (failure.goal or not self._is_plain(failure)):
                    paths.add(tuple(path))
                    self._replay(path, budget, strayed)
                self._route = self._way(path) if strayed else []
                self._plain(failure)

    def _replay(self, path: list[int], budget: Budget, strayed: bool) -> None:
        replay = Replay(self._proof)
        for index, step in enumerate(path):
            budget.spend(len(self._proof.joint.steps[step].instructions))
            for mismatch in replay.follow(step):
                if self._is_new(("read", mismatch.instruction.pos, mismatch.found.location)):
                    budget.spend(len(replay.writes))
                    self._route = self._way(path[: index + 1], mismatch) if strayed else []
                    self._mismatch(replay, mismatch)
                if strayed and self._found:
                    return

    def _way(self, path: list[int], mismatch: Mismatch | None = None) -> list[str]:
        jumps = last_jumps(self._proof, path, mismatch.instruction.pos if mismatch else NONE)
        return [f"the way here is by the jump at {self._name.lines(jumps)}"] if jumps else []

    def _mismatch(self, replay: Replay, mismatch: Mismatch) -> None:
        name, instruction = self._name, mismatch.instruction
        pos, source_pos, location = instruction.pos, mismatch.source_pos, mismatch.found.location
        if source_pos == NONE:
            claim = f"{name.statement(pos)} computes something that the source does not here"
            self._add("extra-statement", pos, self._near(replay), [claim], location=location)
        elif isinstance(instruction, Claim) and instruction.role is Role.NOT_PASSED:
            lines = [f"this call has a {name.location(location)}, which its callee has no room for"]
            if write := replay.last_write(location, mismatch.time):
                lines.append(f"line {name.line(write.pos)} passes it")
            self._add("surplus-argument", pos, source_pos, lines, location=location)
        elif location == NONE or (isinstance(instruction, Claim) and instruction.literal):
            claim = f"{name.statement(pos)} does not match {name.source_statement(source_pos)}"
            self._add("wrong-literal", pos, source_pos, [claim])
        else:
            self._story(Story(self._proof, replay, name, mismatch))

    def _near(self, replay: Replay) -> int:
        return replay.matches[-1].source_pos if replay.matches else 0

    def _story(self, story: Story) -> None:
        location, culprit = story.read.location, story.loss or story.read.written
        causes: list[Hashable] = [(location, "for", story.temp)]
        if story.unmade:
            causes.append(("unmade", story.unmade.pos))
        if culprit:
            causes.append((location, "from", culprit.pos))
        if self._is_new(*causes):
            source_pos = story.unmade.pos if story.unmade else story.mismatch.source_pos
            var = self._name.temp(story.temp) if story.temp > NONE else None
            kind, breach = story.kind(), story.breach()
            place = story.read.pos, source_pos
            self._add("wrong-value", *place, list(story), var, location, kind, breach)

    def _is_plain(self, failure: Failure) -> bool:
        return failure.problem in (Problem.UNSET, Problem.LOOP)

    def _plain(self, failure: Failure) -> None:
        """The failures that need no history."""
        name, instruction = self._name, failure.instruction
        here, there = self._proof.joint.places[failure.step]
        if failure.problem is Problem.LOOP and self._is_new("loop"):
            claim = f"the source may loop for ever at {name.source_statement(here)}"
            self._add("different-statement", there, here, [f"{claim}, and {name.target} does not"])
        elif instruction and failure.problem is Problem.UNSET:
            here = instruction.source_pos if isinstance(instruction, Claim) else instruction.pos
            self._unset(failure, here, instruction.pos if isinstance(instruction, Claim) else there)
        elif (
            isinstance(instruction, Claim) and failure.is_astray() and self._is_new(instruction.pos)
        ):
            here, there = instruction.source_pos, instruction.pos
            ours = self._arrives(self._proof.source, here, name.source_statement(here))
            theirs = self._arrives(self._proof.target, there, name.statement(there))
            lines = [
                f"{name.target} {theirs} where the source {ours}",
                "hint: a statement is missing, added or moved, or a jump has another target",
            ]
            self._add("different-statement", there, here, lines)

    def _arrives(self, side: Side, pos: int, statement: str) -> str:
        """A path that stops short of an event has come round to where it was."""
        unpaired = self._proof.guesses.target if side.in_target else self._proof.guesses.source
        is_event = side.code[pos][0] in EVENTS and pos not in unpaired.decided
        return f"comes to {statement}" if is_event else f"loops for ever through {statement}"

    def _unset(self, failure: Failure, here: int, there: int) -> None:
        assert failure.instruction
        reads, proof = failure.instruction.reads, self._proof
        unset = [proof.constants[each] is None for each in proof.ssa.operands[failure.instruction]]
        read = reads[unset.index(True)]
        if self._is_new(("unset", here), ("unset", read if read is not UNSET else here, "temp")):
            var = self._name.temp(own_number(read)) if isinstance(read, int) else None
            lacks = (
                f"{var}, which is unset whenever it is reached" if var else "a missing procedure"
            )
            lines = [
                f"{self._name.source_statement(here)} needs {lacks}",
                "the cause lies in the source: it has no meaning from there, so nothing is shown",
            ]
            self._add("unset-source", there, here, lines, var)

    def _unexplained(self, failure: Failure) -> None:
        instruction, name = failure.instruction, self._name
        here, there = self._proof.joint.places[failure.step]
        if isinstance(instruction, Claim):
            here = here if instruction.source_pos == NONE else instruction.source_pos
        there = instruction.pos if instruction and instruction.pos != NONE else there
        claim = f"the proof cannot show that {name.statement(there)} does what the source does"
        self._add("not-shown", there, here, [f"{claim} near {name.source_place(here)}"])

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
        objection = Objection(
            code, name.line(pos), name.source_line(source_pos), var, place, message
        )
        self._found.append(
            Found(objection, self._proof.source.procedure.name, kind or code, breach)
        )
