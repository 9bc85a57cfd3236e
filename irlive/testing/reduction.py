"""Shrinking a failure: the shrinker proposes programs, and the pass is run on them."""

from collections.abc import Callable, Sequence
from time import monotonic

from irlive import limits
from irlive.courses.grammars import Written
from irlive.courses.languages import LANGUAGES
from irlive.errors import count_of
from irlive.shrinking.loop import Shrinker
from irlive.shrinking.specimen import Specimen, statement_count
from irlive.source import Source
from irlive.syntax.parser import parse_source
from irlive.testing.probe import language_of
from irlive.testing.subject import TIMEOUT, Answer, Subject
from irlive.testing.trial import Trial
from irlive.verification.admission import source_doubt

_LEAST_PATIENCE = 0.5  # seconds
_TIMES_THE_SLOWEST = 4


class _OutOfTime(Exception):
    pass


class Reduction:
    def __init__(
        self, subject: Subject, failure: Trial, slowest: float, tell: Callable[[str], None]
    ) -> None:
        self._subject, self._failure, self._tell = subject, failure, tell
        self.notes: list[str] = []
        self._language = language_of(failure.program)
        usual = (
            slowest if failure.judgement.kind == TIMEOUT else max(slowest, failure.answer.seconds)
        )
        self._patience: float | None = max(_LEAST_PATIENCE, _TIMES_THE_SLOWEST * usual)
        self._smallest: tuple[str, Answer] | None = None
        self._deadline = monotonic() + limits.SHRINK_SECONDS
        self._shrinker = self._new_shrinker()
        self.statements = statement_count(failure.program)

    def run(self) -> Trial:
        """Runs overlap and are cut short, so the result counts only if it also fails alone."""
        try:
            for _ in range(2):
                self._shrink()
                if (trial := self._so_far().again(self._subject)).fails_as(self._failure):
                    return trial
                self._subject.width, self._patience, self._smallest = 1, None, None
                self._shrinker = self._new_shrinker()
        except KeyboardInterrupt:
            self.notes.append("shrinking was interrupted; this is the smallest so far")
            trial = self._so_far()
            return trial if trial.fails_as(self._failure) else self._failure
        self.notes.append("the pass is not repeatable: a smaller program failed only once")
        return self._failure

    def _new_shrinker(self) -> Shrinker:
        text = self._failure.program.source.text
        return Shrinker(text, self._fits, self._first_failing, self._subject.width)

    def _shrink(self) -> None:
        if self._failure.program.dialect == "piglet" and not self._language:
            self.notes.append("Piglet that is in no course's grammar is not shrunk")
            return
        try:
            self._shrinker.shrink()
        except _OutOfTime:
            self.notes.append(f"shrinking stopped at its limit of {limits.SHRINK_SECONDS} seconds")
        self._deadline, deadline = float("inf"), self._deadline
        self._shrinker.tidy()
        self._deadline = deadline

    def _so_far(self) -> Trial:
        if not self._smallest:
            return self._failure
        text, answer = self._smallest
        return self._failure.answered(parse_source(Source("program", text)), answer)

    def _fits(self, specimen: Specimen) -> bool:
        if not self._language:
            return True
        written = Written(specimen.unit)
        is_refused = written.refusals(LANGUAGES[self._language])
        return not is_refused and not source_doubt(written, specimen.unit)

    def _first_failing(self, specimens: Sequence[Specimen]) -> int | None:
        if monotonic() > self._deadline:
            raise _OutOfTime
        failure, texts = self._failure, [specimen.text for specimen in specimens]
        self._tell(
            f"shrinking, at {count_of(statement_count(self._shrinker.best.unit), 'statement')}"
        )
        answers = self._subject.answers(texts, failure.language, self._patience)
        for index, (specimen, answer) in enumerate(zip(specimens, answers, strict=True)):
            if failure.judge(specimen.unit, answer, failure.judgement)[:2] == failure.judgement[:2]:
                self._smallest = specimen.text, answer
                return index
        return None
