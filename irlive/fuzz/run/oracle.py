"""Judges one run of the pass. A translation is judged by `verify`, and anything else by `diff`."""

import re
from typing import Final, NamedTuple

from irlive.base.decoding import read_text
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.checkers.diff.compare import compare
from irlive.checkers.diff.results import Comparison
from irlive.checkers.verify.grader import PASSES
from irlive.checkers.verify.verdict import PROVED, WRONG, Verdict, Verification, VerifyOptions
from irlive.fuzz.run.subject import CRASH, UNREADABLE, Answer, PassUnderTest
from irlive.ir.packed import Unit
from irlive.ir.reading.parser import parse_source

PASSED: Final = "passed"
DOUBTFUL: Final = "doubtful"
DIFFERS: Final = "differs"
KANGA, SPIGLET, TABLE = "Kanga", "Spiglet", "live sets"
OUTPUT: Final = "output"  # its name in findings


class Judgement(NamedTuple):
    kind: str
    signature: str | None = None  # the grader's word or the exception, which reducing keeps
    product: str | None = None  # what the output is, if it can be read
    evidence: Verdict | Comparison | IRError | None = None

    def fails(self) -> bool:
        return self.kind not in (PASSED, DOUBTFUL)

    def is_like(self, other: "Judgement") -> bool:
        return (self.kind, self.signature) == (other.kind, other.signature)

    def is_breach(self) -> bool:
        return self.kind == WRONG and self.signature == PASSES


class Oracle(NamedTuple):
    lenient: bool
    rules: str
    language: str | None = None
    product: str | None = None  # what is expected, once that is known

    def __call__(self, source: Unit, answer: Answer, like: Judgement | None = None) -> Judgement:
        """Judge an answer. With `like`, only find whether it fails that way, which is quicker."""
        if answer.trouble:
            error = re.search(r"\w+(?:Exception|Error)\b", answer.errors)
            signature = error[0] if error and answer.trouble == CRASH else None
            return Judgement(answer.trouble, signature)
        try:
            output = read_text(answer.output, OUTPUT)
            if target := self._translation(output):
                return self._verified(source, target, like)
            return self._compared(source, output)
        except IRError as error:
            return Judgement(UNREADABLE, evidence=error)

    def _translation(self, output: Source) -> Unit | None:
        if self.product == TABLE:
            return None
        try:
            return parse_source(output, any_labels=True)
        except IRError:
            if self.product:
                raise
        return None

    def _verified(self, source: Unit, target: Unit, like: Judgement | None) -> Judgement:
        product = KANGA if target.is_kanga else SPIGLET
        verification = Verification(
            source, target, VerifyOptions(self.language, self.lenient, stops_early=bool(like))
        )
        if like and like.kind != WRONG:
            return Judgement(PASSED)
        if like and like.signature not in (PASSES, None):
            grading = verification.comparison
            return Judgement(WRONG if grading.witness else PASSED, grading.grader)
        if like:
            return Judgement(verification.outcome(), verification.grading.grader)
        verdict = verification.verdict()
        if verdict.verdict == PROVED:
            return Judgement(PASSED, None, product)
        is_wrong = verdict.verdict == WRONG and not verification.grading.blames_source
        return Judgement(WRONG if is_wrong else DOUBTFUL, verdict.grader, product, verdict)

    def _compared(self, source: Unit, output: Source) -> Judgement:
        result = compare(source, output, self.rules, (), None)
        kind = PASSED if result.equal else DIFFERS if result.is_unsafe() else DOUBTFUL
        return Judgement(kind, None, TABLE, result)


class Trial(NamedTuple):
    """One program, with what the pass made of it and how that was judged."""

    origin: str
    program: Unit
    language: str
    oracle: Oracle
    answer: Answer
    judgement: Judgement

    def size(self) -> int:
        return len(self.program.source.text)

    def fails_as(self, other: "Trial") -> bool:
        return self.judgement.is_like(other.judgement)

    def again(self, subject: PassUnderTest) -> "Trial":
        """Run the program once more, alone and with the whole time-out."""
        (answer,) = subject.answers([self.program.source.text], self.language)
        return self.answered(self.program, answer)

    def answered(self, program: Unit, answer: Answer) -> "Trial":
        return self._replace(program=program, answer=answer, judgement=self.oracle(program, answer))
