"""What one answer is worth. A translation is judged by `verify`, and anything else by `diff`."""

import re
from typing import Final, NamedTuple

from irlive.comparison.compare import compare
from irlive.comparison.results import Comparison
from irlive.errors import IRError
from irlive.ir import Unit
from irlive.source import Source
from irlive.syntax.parser import parse_source
from irlive.testing.subject import CRASH, UNREADABLE, Answer
from irlive.text.decoding import read_text
from irlive.verification.grader import PASSES
from irlive.verification.verdict import PROVED, WRONG, Manner, Verdict, Verification

PASSED: Final = "passed"
DOUBTFUL: Final = "doubtful"
DIFFERS: Final = "differs"
KANGA, SPIGLET, TABLE = "Kanga", "Spiglet", "live sets"
OUTPUT: Final = "output"  # its name in findings


class Judgement(NamedTuple):
    kind: str
    manner: str | None = None  # of failing, which shrinking keeps: the grader's word, or the error
    product: str | None = None  # what the output is, if it can be read
    evidence: Verdict | Comparison | IRError | None = None

    def fails(self) -> bool:
        return self.kind not in (PASSED, DOUBTFUL)

    def is_breach(self) -> bool:
        return self.kind == WRONG and self.manner == PASSES


class Judge(NamedTuple):
    lenient: bool
    rules: str
    language: str | None = None
    product: str | None = None  # what is expected, once that is known

    def __call__(self, source: Unit, answer: Answer, like: Judgement | None = None) -> Judgement:
        """With `like`, only whether it fails in the same way is sure, which can be told sooner."""
        if answer.trouble:
            error = re.search(r"\w+(?:Exception|Error)\b", answer.errors)
            manner = error[0] if error and answer.trouble == CRASH else None
            return Judgement(answer.trouble, manner)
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
            source, target, Manner(self.language, self.lenient, is_hasty=bool(like))
        )
        if like and like.kind != WRONG:
            return Judgement(PASSED)
        if like and like.manner not in (PASSES, None):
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
