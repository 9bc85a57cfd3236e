"""Reduces a failure: the reducer proposes smaller programs, and the user's pass is run on them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import ceil
from time import monotonic

from irlive.backend.courses.conformance import TokenStream, other_reading
from irlive.backend.courses.languages import LANGUAGES
from irlive.backend.courses.quirks import forgotten_write
from irlive.base.source import Source
from irlive.base.wording import count_of
from irlive.fuzz.reduce.candidate import Candidate, statement_count
from irlive.fuzz.reduce.choices import PlainChoices
from irlive.fuzz.reduce.reducer import Reducer
from irlive.fuzz.run.oracle import PASSED, Trial
from irlive.fuzz.run.probe import language_of
from irlive.fuzz.run.subject import TIMEOUT, Answer, PassUnderTest
from irlive.ir.printing import program_lines
from irlive.ir.reading.lowering import plain_spiglet
from irlive.ir.reading.parser import parse_source

# It is told how much is done, of how much, in what unit, and perhaps some words about that.
Tell = Callable[[int, int, str, str], None]

_LEAST_PATIENCE = 0.5  # seconds
_TIMES_THE_SLOWEST = 4
# Time for a few runs is kept back to tidy the result, unless the pass is too slow for that.
_RUNS_TO_TIDY = 6
_LARGEST_SHARE_TO_TIDY = 0.2


class _OutOfTime(Exception):
    pass


class Reduction:
    def __init__(
        self,
        subject: PassUnderTest,
        failure: Trial,
        slowest: float,
        seconds: float,
        tell: Tell,
    ) -> None:
        """`slowest` is the longest run that passed, and `seconds` is the time for everything."""
        self._subject, self._failure, self._tell = subject, failure, tell
        self.notes: list[str] = []
        self.passes_once: list[str] = []  # the changes of name, number or layout that end it
        self.was_interrupted = False
        self._language = language_of(failure.program)
        is_timeout = failure.judgement.kind == TIMEOUT
        usual = slowest if is_timeout else max(slowest, failure.answer.seconds)
        self._patience = max(_LEAST_PATIENCE, _TIMES_THE_SLOWEST * usual)
        self._one_run = self._patience if is_timeout else failure.answer.seconds
        # The time for one last run is kept back, to confirm the result.
        self._deadline = monotonic() + seconds - failure.answer.seconds
        self._seconds_to_tidy = min(_RUNS_TO_TIDY * self._one_run, _LARGEST_SHARE_TO_TIDY * seconds)
        self._start, self._seconds = monotonic(), ceil(seconds)
        self._seconds_kept_back = 0.0
        self._smallest: tuple[str, Answer] | None = None

    def run(self) -> Trial:
        """Return the smallest failure. Runs overlap and are cut short, so it is rerun alone."""
        if self._failure.program.dialect == "piglet" and not self._language:
            self.notes.append("this Piglet fits neither course's grammar, so it was not shrunk")
            return self._failure
        try:
            for _ in range(2):
                self._shrink()
                if not self._smallest:
                    return self._failure
                if (trial := self._so_far().again(self._subject)).fails_as(self._failure):
                    return trial
                self._subject.width, self._patience, self._smallest = 1, float("inf"), None
                self.passes_once.clear()
        except KeyboardInterrupt:
            self.was_interrupted = True
            self.notes.append("shrinking was interrupted; this is the smallest so far")
            trial = self._so_far()
            return trial if trial.fails_as(self._failure) else self._failure
        finally:
            self._tell(self._seconds, self._seconds, "s", "")
        self.notes.append("the pass is not repeatable: a smaller program failed only once")
        return self._failure

    def _shrink(self) -> None:
        text, width = self._failure.program.source.text, self._subject.width
        if not self._language:  # a tree cannot be made of all that irlive reads
            text = "".join(program_lines(plain_spiglet(self._failure.program)))
        reducer = Reducer(text, self._language, self._fits, self._first_failing, width)
        self._seconds_kept_back = self._seconds_to_tidy
        try:
            reducer.shrink()
        except _OutOfTime:
            self.notes.append("shrinking stopped at its time limit (--shrink-time)")
        self._seconds_kept_back = 0.0
        with suppress(_OutOfTime):
            reducer.tidy()
            if self._language:  # a tree can be made only of a program in a course's grammar
                self._undo_choices(reducer.best.text)

    def _undo_choices(self, text: str) -> None:
        failure, answers = self._failure, dict[str, Answer]()

        def answer_to(text: str) -> Trial:
            if text not in answers:
                patience = min(self._patience, self._seconds_left())
                (answers[text],) = self._subject.answers([text], failure.language, patience)
            return failure.answered(parse_source(Source("program", text)), answers[text])

        def still_fails(text: str) -> bool:
            if fails := answer_to(text).fails_as(failure):
                self._smallest = text, answers[text]
            return fails

        choices = PlainChoices(text, self._language, still_fails)
        choices.undo()
        for words, changed in choices.needed:
            if answer_to(changed).judgement.kind == PASSED:
                self.passes_once.append(words)

    def _so_far(self) -> Trial:
        if not self._smallest:
            return self._failure
        text, answer = self._smallest
        return self._failure.answered(parse_source(Source("program", text)), answer)

    def _seconds_left(self) -> float:
        """Raises _OutOfTime if there are too few for another run."""
        left = self._deadline - monotonic() - self._seconds_kept_back
        if left <= self._one_run:
            raise _OutOfTime
        return left

    def _fits(self, case: Candidate) -> bool:
        self._seconds_left()
        if not self._language:
            return True
        written = TokenStream(case.unit)
        is_refused = written.refusals(LANGUAGES[self._language])
        has_two_meanings = other_reading(written, case.unit) or forgotten_write(case.unit)
        return not (is_refused or has_two_meanings)

    def _first_failing(self, cases: Sequence[Candidate]) -> int | None:
        failure, texts = self._failure, [case.text for case in cases]
        size = count_of(statement_count(cases[0].unit), "statement")
        self._tell(int(monotonic() - self._start), self._seconds, "s", f"shrinking, at {size} ")
        patience = min(self._patience, self._seconds_left())
        answers = self._subject.answers(texts, failure.language, patience)
        for index, (case, answer) in enumerate(zip(cases, answers, strict=True)):
            if failure.oracle(case.unit, answer, failure.judgement).is_like(failure.judgement):
                self._smallest = case.text, answer
                return index
        return None
