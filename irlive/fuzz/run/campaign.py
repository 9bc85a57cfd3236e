"""Runs one whole test: find the language, try programs until one fails, and reduce that one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, filterfalse, islice
from time import monotonic
from typing import NamedTuple

from irlive.backend.courses.languages import LANGUAGES, course_of
from irlive.base.errors import IRError
from irlive.base.file_kinds import proper_name
from irlive.base.source import Source
from irlive.base.wording import quote
from irlive.fuzz.generate.plan import is_unusual
from irlive.fuzz.generate.program import generate
from irlive.fuzz.reduce.candidate import statement_count
from irlive.fuzz.run.oracle import (
    DOUBTFUL,
    PASSED,
    SPIGLET,
    STRAY_TEXT,
    Judgement,
    Oracle,
    Trial,
    product_name,
)
from irlive.fuzz.run.probe import Unusable, language_of, probe
from irlive.fuzz.run.reduction import Reduction, Tell
from irlive.fuzz.run.subject import PassUnderTest
from irlive.fuzz.unusual import Trait, traits_of
from irlive.ir.packed import Unit
from irlive.ir.reading.parser import parse_source


class Settings(NamedTuple):
    files: Sequence[Unit]
    programs: int  # how many to generate
    seed: int
    language: str | None
    lenient: bool
    rules: str
    strict: bool
    keep_going: bool
    shrink_seconds: float


@dataclass
class Group:
    """The programs that went wrong for one cause, and the trial that stands for them."""

    trial: Trial
    may_shrink: bool
    cause: str  # as it was before shrinking
    origins: list[str] = field(default_factory=list)
    shrunk_from: int | None = None  # statements


class _Program(NamedTuple):
    origin: str
    unit: Unit
    language: str | None  # the one whose rules its translation is held to
    seed: int | None = None


class Campaign:
    """Call `retry` and `search`, and then `shrink`. The attributes say what was found."""

    def __init__(self, subject: PassUnderTest, settings: Settings, tell: Tell) -> None:
        """Raises Unusable if the pass gives nothing that can be judged."""
        self._subject, self.settings, self._tell = subject, settings, tell
        self.tried = self.passed = self.doubtful = 0
        self.smallest_doubt: Group | None = None
        self.saved: dict[str, str] = {}  # the kind of result that each saved program has now
        self.notes: list[str] = []
        self._groups: dict[tuple[str, str], Group] = {}
        self._is_repeatable = True
        self._slowest = 0.0
        self._languages = [language_of(unit) for unit in settings.files]
        oracle = Oracle(settings.lenient, settings.rules)
        given = settings.language or next(filter(None, self._languages), None)
        chosen, trials = probe(subject, oracle, given)
        if not chosen:
            raise Unusable(subject, oracle, trials)
        self.language, self.products = chosen.language, chosen.judgement.products()
        self.table_form = chosen.judgement.table_form()
        if not given and self.products[0] == SPIGLET and chosen.program.dialect == "spiglet":
            raise _unclear_job(chosen.language)
        self.has_wasteful_sets = self.has_changed_a_program = False
        self._oracle = oracle._replace(product=self.products[0])
        self.with_stray_text = chosen if chosen.judgement.stray_line else None  # the first such
        failed = [each for each in trials if each.judgement.fails()]
        self.refused = {each.language: each for each in failed if each.language != self.language}
        self._failed_trials = [
            each._replace(oracle=self._oracle).answered(each.program, each.answer)
            for each in failed
            if each.language == self.language
        ]

    def failures(self) -> list[Group]:
        """Return the groups to report: all of them, or else the first that a grader would see."""
        groups = sorted(self._groups.values(), key=lambda each: each.trial.judgement.is_minor())
        return groups if self.settings.keep_going else groups[:1]

    def to_mend(self) -> list[str]:
        """Say what, short of a failure, keeps the pass from being handed in.

        Any other doubt is of irlive's own making, such as a proof that stops early.
        """
        problems = []
        if self.with_stray_text:
            problems.append(_about_stray_text(self.with_stray_text))
        if self.has_wasteful_sets:
            problems.append("the live sets or intervals are safe, but larger than they need be")
        if self.passed and not self.has_changed_a_program and not self._groups:
            problems.append("the pass changed no program; it printed each as it was given")
        if not (self.passed or problems or self._groups):
            problems.append("no program passed, so nothing shows that the pass is right")
        return problems

    def may_be_handed_in(self) -> bool:
        return not (self._groups or self.to_mend())

    def retry(self, saved: Sequence[tuple[Unit, str]]) -> Iterator[Trial]:
        """Try the programs that earlier runs have saved, and yield each result."""
        programs = []
        for unit, language in saved:
            if language == self.language:
                programs.append(_Program(unit.source.path, unit, None))
            else:
                self.notes.append(f"{unit.source.path} is in {language}, so it was not tried")
        for trial in self._trials(iter(programs)):
            self.saved[trial.origin] = trial.judgement.kind
            yield trial
            if self.fails(trial.judgement):
                self._record(trial, may_shrink=False)
                if not self.settings.keep_going:
                    return

    def search(self) -> Iterator[Trial]:
        """Try programs, and yield each result. A minor failure does not end the search."""
        if self._groups and not self.settings.keep_going:
            return
        total = len(self.settings.files) or self.settings.programs
        for trial in self._trials(self._programs()):
            self.tried += 1
            self._tell(self.tried, total, "programs", "")
            yield trial
            if self.fails(trial.judgement):
                self._record(trial, may_shrink=True)
                is_enough = not (trial.judgement.is_minor() and self._is_repeatable)
                if is_enough and not self.settings.keep_going:
                    break
            elif trial.judgement.kind == PASSED:
                self.passed += 1
                self._slowest = max(self._slowest, trial.answer.seconds)
            else:
                self.doubtful += 1
                if not self.smallest_doubt or _is_better(trial, self.smallest_doubt.trial):
                    self.smallest_doubt = Group(trial, True, trial.judgement.cause())
        self._tell(total, total, "programs", "")
        self._account_for_trial_programs()

    def shrink(self) -> list[Group]:
        """Shrink and return what is to be shown. The groups share the time."""
        doubts = [self.smallest_doubt] if self.smallest_doubt else []
        shown = self.failures() or [each for each in doubts if each.cause != STRAY_TEXT]
        may_shrink = self._is_repeatable and self.settings.shrink_seconds > 0
        pending = [each for each in shown if each.may_shrink and may_shrink]
        deadline = monotonic() + self.settings.shrink_seconds
        for done, group in enumerate(pending):
            seconds = (deadline - monotonic()) / (len(pending) - done)
            reduction = Reduction(self._subject, group.trial, self._slowest, seconds, self._tell)
            group.shrunk_from = statement_count(group.trial.program)
            group.trial = reduction.run()._replace(passes_once=tuple(reduction.passes_once))
            self.notes += [note for note in reduction.notes if note not in self.notes]
            if reduction.was_interrupted:
                break
        for group in self.failures() or doubts:
            group.trial = group.trial._replace(unusual=_unusual_in(group.trial))
        return shown

    def fails(self, judgement: Judgement) -> bool:
        return judgement.fails() or (self.settings.strict and judgement.kind == DOUBTFUL)

    def _record(self, trial: Trial, *, may_shrink: bool) -> None:
        new = Group(trial, may_shrink, trial.judgement.cause())
        group = self._groups.setdefault(_group_key(trial), new)
        group.origins.append(trial.origin)
        if group.may_shrink and _is_better(trial, group.trial):
            group.trial = trial

    def _account_for_trial_programs(self) -> None:
        """A failure in the trial of the chosen language counts, unless another stands for it."""
        for trial in self._failed_trials:
            if _group_key(trial) in self._groups:
                continue
            if self.settings.keep_going or not self._groups:
                if self.fails((trial := self._repeated(trial, overlapped=False)).judgement):
                    self._record(trial, may_shrink=True)
            else:
                kind, cause = trial.judgement.kind, trial.judgement.cause()
                self.notes.append(f"{trial.origin} failed too, in another way ({kind}: {cause})")

    def _trials(self, programs: Iterator[_Program]) -> Iterator[Trial]:
        while batch := list(islice(programs, self._subject.width)):
            texts = [each.unit.source.text for each in batch]
            answers = self._subject.answers(texts, self.language)
            for (origin, unit, language, seed), answer in zip(batch, answers, strict=True):
                oracle = self._oracle._replace(language=language)
                judgement = oracle(unit, answer)
                trial = Trial(origin, unit, self.language, oracle, answer, judgement, seed)
                if judgement.stray_line and not self.with_stray_text:
                    self.with_stray_text = trial
                overlapped = len(batch) > 1
                is_known = _group_key(trial) in self._groups and (
                    judgement.is_minor() or not overlapped
                )
                if self.fails(judgement) and not is_known:
                    trial = self._repeated(trial, overlapped=overlapped)
                self.has_wasteful_sets |= trial.judgement.is_wasteful() and not judgement.beside
                if not self.has_changed_a_program:
                    self.has_changed_a_program = not trial.changes_nothing()
                yield trial

    def _programs(self) -> Iterator[_Program]:
        """Yield the given files, or else the generated programs, with the typical ones first."""
        settings = self.settings
        for unit, language in zip(settings.files, self._languages, strict=True):
            yield _Program(unit.source.path, unit, settings.language if language else None)
        seeds = (
            range(0) if settings.files else range(settings.seed, settings.seed + settings.programs)
        )
        for seed in chain(filterfalse(is_unusual, seeds), filter(is_unusual, seeds)):
            text = generate(seed=seed, language=self.language)
            yield _Program(
                f"seed {seed}", parse_source(Source("program", text)), self.language, seed
            )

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
                self.notes.append("runs disturbed one another, so they were made one at a time")
            return alone
        if self._is_repeatable:
            self._is_repeatable = False
            self.notes.append(
                "the pass is not repeatable: it gave another result for the same program, "
                "so this failure was not shrunk"
            )
        return trial


def _unclear_job(language: str) -> IRError:
    nested, name = course_of(language).piglet, proper_name(language)
    message = f"the pass turns {name} into {name}, and does not lower {proper_name(nested)}"
    hint = f"say --as {nested} if it is meant to, or --as {language} if it is an optimiser"
    return IRError(message, hint=f"{hint}; in Python, that option is language=")


def _about_stray_text(trial: Trial) -> str:
    line = trial.answer.output.split("\n")[(trial.judgement.stray_line or 1) - 1]
    product = product_name(trial.judgement.products()[0], trial.language)
    return (
        f"the output has text around its {product}, such as {quote(line.strip())}; "
        "a grader would refuse that, so print it to standard error"
    )


def _group_key(trial: Trial) -> tuple[str, str]:
    judgement = trial.judgement
    return judgement.kind, (judgement.summary and judgement.signature) or judgement.cause()


def _is_better(trial: Trial, other: Trial) -> bool:
    """Tell which makes the better example: one about the code, then typical, then small."""
    first, second = (
        (each.judgement.signature == STRAY_TEXT, is_unusual(each.seed or 0), each.size())
        for each in (trial, other)
    )
    return first < second


def _unusual_in(trial: Trial) -> tuple[str, ...]:
    if not (language := language_of(trial.program)):
        return ()
    is_as_given = trial.program.dialect == LANGUAGES[trial.language].dialect
    traits = traits_of(trial.program.source.text, trial.language if is_as_given else language)
    return tuple(trait.value for trait in Trait if trait in traits)
