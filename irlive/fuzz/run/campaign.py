"""Runs one whole test: find the language, try programs until one fails, and reduce that one."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from irlive.base.source import Source
from irlive.fuzz.generate.program import generate
from irlive.fuzz.run.oracle import DOUBTFUL, PASSED, Oracle, Trial
from irlive.fuzz.run.probe import language_of, probe
from irlive.fuzz.run.reduction import Reduction
from irlive.fuzz.run.subject import PassUnderTest
from irlive.ir.packed import Unit
from irlive.ir.reading.parser import parse_source


class Settings(NamedTuple):
    files: Sequence[Unit]
    programs: int  # how many to generate
    seed: int
    language: str | None
    lenient: bool
    rules: str


class Campaign:
    """Call `search` and then `shrink`. The attributes then say what was found."""

    def __init__(
        self, subject: PassUnderTest, settings: Settings, tell: Callable[[str], None]
    ) -> None:
        self._subject, self.settings, self._tell = subject, settings, tell
        self.tried = self.passed = self.doubtful = 0
        self.failure: Trial | None = None
        self.smallest_doubt: Trial | None = None
        self.shrunk_from: int | None = None  # statements
        self.notes: list[str] = []
        self._is_repeatable = True
        self._slowest = 0.0
        tell("finding the language")
        self._languages = [language_of(unit) for unit in settings.files]
        given = settings.language or next(filter(None, self._languages), None)
        oracle = Oracle(settings.lenient, settings.rules)
        found = probe(subject, oracle, given)
        self.language, self.product = found.language, found.judgement.product
        self._oracle = oracle._replace(product=self.product)

    def search(self) -> None:
        """Try programs. A mere breach of the convention is kept only if nothing worse is found."""
        total = len(self.settings.files) or self.settings.programs
        for trial in self._trials():
            self.tried += 1
            self._tell(f"{self.tried:,} of {total:,} programs")
            if trial.judgement.kind == PASSED:
                self.passed += 1
                self._slowest = max(self._slowest, trial.answer.seconds)
            elif trial.judgement.kind == DOUBTFUL:
                self.doubtful += 1
                self.smallest_doubt = min(self.smallest_doubt or trial, trial, key=Trial.size)
            elif trial.judgement.is_breach() and self._is_repeatable:
                self.failure = min(self.failure or trial, trial, key=Trial.size)
            else:
                self.failure = trial
                return

    def shrink(self) -> None:
        if self.failure and self._is_repeatable:
            reduction = Reduction(self._subject, self.failure, self._slowest, self._tell)
            self.shrunk_from = reduction.statements
            self.failure = reduction.run()
            self.notes += reduction.notes

    def _trials(self) -> Iterator[Trial]:
        programs = self._programs()
        while batch := list(islice(programs, self._subject.width)):
            texts = [unit.source.text for _, unit, _ in batch]
            answers = self._subject.answers(texts, self.language)
            for (origin, unit, oracle), answer in zip(batch, answers, strict=True):
                trial = Trial(origin, unit, self.language, oracle, answer, oracle(unit, answer))
                is_another_breach = self.failure and trial.judgement.is_breach()
                is_new = trial.judgement.fails() and not is_another_breach
                yield self._repeated(trial, overlapped=len(batch) > 1) if is_new else trial

    def _programs(self) -> Iterator[tuple[str, Unit, Oracle]]:
        files, count, seed, given, *_ = self.settings
        for unit, language in zip(files, self._languages, strict=True):
            oracle = self._oracle._replace(language=given if language else None)
            yield unit.source.path, unit, oracle
        for number in () if files else range(seed, seed + count):
            text = generate(seed=number, language=self.language)
            oracle = self._oracle._replace(language=self.language)
            yield f"seed {number}", parse_source(Source("program", text)), oracle

    def _repeated(self, trial: Trial, *, overlapped: bool) -> Trial:
        """Rerun a failure alone, in case copies of the command that ran at once wrote to one file.

        If they did, the runs take turns from then on.
        """
        alone = trial.again(self._subject)
        if alone.fails_as(trial):
            return alone
        if overlapped and alone.again(self._subject).answer.equals(alone.answer):
            if self._subject.width > 1:
                self._subject.width = 1
                self.notes.append("runs that overlapped disturbed one another, so they took turns")
            return alone
        self._is_repeatable = False
        self.notes.append(
            "the pass is not repeatable: it gave another result for the same program, "
            "so this failure was not shrunk"
        )
        return trial
