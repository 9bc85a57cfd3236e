"""Reduces a failure: the reducer proposes smaller programs, and the user's pass is run on them."""

from collections.abc import Callable, Sequence
from time import monotonic

from irlive.backend.courses.conformance import source_caveat
from irlive.backend.courses.grammars import TokenStream
from irlive.backend.courses.languages import LANGUAGES
from irlive.base import limits
from irlive.base.source import Source
from irlive.base.wording import count_of
from irlive.fuzz.reduce.candidate import Candidate, statement_count
from irlive.fuzz.reduce.reducer import Reducer
from irlive.fuzz.run.oracle import Trial
from irlive.fuzz.run.probe import language_of
from irlive.fuzz.run.subject import TIMEOUT, Answer, PassUnderTest
from irlive.ir.reading.parser import parse_source

_LEAST_PATIENCE = 0.5  # seconds
_TIMES_THE_SLOWEST = 4


class _OutOfTime(Exception):
    pass


class Reduction:
    def __init__(
        self, subject: PassUnderTest, failure: Trial, slowest: float, tell: Callable[[str], None]
    ) -> None:
        self._subject, self._failure, self._tell = subject, failure, tell
        self.notes: list[str] = []
        self._language = language_of(failure.program)
        is_timeout = failure.judgement.kind == TIMEOUT
        usual = slowest if is_timeout else max(slowest, failure.answer.seconds)
        self._patience: float | None = max(_LEAST_PATIENCE, _TIMES_THE_SLOWEST * usual)
        self._smallest: tuple[str, Answer] | None = None
        self._deadline = monotonic() + limits.SHRINK_SECONDS
        self._reducer = self._new_reducer()
        self.statements = statement_count(failure.program)

    def run(self) -> Trial:
        """Return the smallest failure. Runs overlap and are cut short, so it is rerun alone."""
        try:
            for _ in range(2):
                self._shrink()
                if (trial := self._so_far().again(self._subject)).fails_as(self._failure):
                    return trial
                self._subject.width, self._patience, self._smallest = 1, None, None
                self._reducer = self._new_reducer()
        except KeyboardInterrupt:
            self.notes.append("shrinking was interrupted; this is the smallest so far")
            trial = self._so_far()
            return trial if trial.fails_as(self._failure) else self._failure
        self.notes.append("the pass is not repeatable: a smaller program failed only once")
        return self._failure

    def _new_reducer(self) -> Reducer:
        text = self._failure.program.source.text
        return Reducer(text, self._fits, self._first_failing, self._subject.width)

    def _shrink(self) -> None:
        if self._failure.program.dialect == "piglet" and not self._language:
            self.notes.append("Piglet that is in no course's grammar is not shrunk")
            return
        try:
            self._reducer.shrink()
        except _OutOfTime:
            self.notes.append(f"shrinking stopped at its limit of {limits.SHRINK_SECONDS} seconds")
        self._deadline, deadline = float("inf"), self._deadline
        self._reducer.tidy()
        self._deadline = deadline

    def _so_far(self) -> Trial:
        if not self._smallest:
            return self._failure
        text, answer = self._smallest
        return self._failure.answered(parse_source(Source("program", text)), answer)

    def _fits(self, case: Candidate) -> bool:
        if not self._language:
            return True
        written = TokenStream(case.unit)
        is_refused = written.refusals(LANGUAGES[self._language])
        return not is_refused and not source_caveat(written, case.unit)

    def _first_failing(self, cases: Sequence[Candidate]) -> int | None:
        if monotonic() > self._deadline:
            raise _OutOfTime
        failure, texts = self._failure, [case.text for case in cases]
        size = count_of(statement_count(self._reducer.best.unit), "statement")
        self._tell(f"shrinking, at {size}")
        answers = self._subject.answers(texts, failure.language, self._patience)
        for index, (case, answer) in enumerate(zip(cases, answers, strict=True)):
            if failure.oracle(case.unit, answer, failure.judgement).is_like(failure.judgement):
                self._smallest = case.text, answer
                return index
        return None
