"""The public `test`, for a pass that is written in Python."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from irlive.api import require_one_of
from irlive.api.program import Program, load, unit_of
from irlive.backend.courses.languages import SOURCE_LANGUAGES
from irlive.base import limits
from irlive.base.overwriting import Destinations
from irlive.base.terminal import Style
from irlive.fuzz.formats import Outcome, closing, outcome_of, unusable
from irlive.fuzz.run.campaign import Campaign, Settings
from irlive.fuzz.run.oracle import Trial
from irlive.fuzz.run.probe import TRIAL_PROGRAM, Unusable
from irlive.fuzz.run.saved import SavedFailures, files_written_in
from irlive.fuzz.run.subject import Function
from irlive.fuzz.testing import files_of, search
from irlive.liveness.def_use import RULES


def test(
    function: Callable[[str], str],
    files: Iterable[Program | str | os.PathLike[str]] = (),
    *,
    count: int = 100,
    seed: int = 0,
    language: str | None = None,
    lenient: bool = False,
    rules: str = "sound",
    strict: bool = False,
    keep_going: bool = False,
    shrink_time: float = limits.SHRINK_SECONDS,
    save: str | os.PathLike[str] | None = None,
) -> Outcome:
    """Test a pass on generated programs, and reduce its first failure to a few lines.

    Raises IRError if the pass gives nothing usable, even for the smallest program.

    Args:
        function: The pass. It takes a program's text, and returns Kanga, Spiglet or live sets as
            text. It runs in this process, with no time-out.
        files: Programs or paths to use in place of generated programs.
        count, seed: How many programs to generate, and from which seed.
        language: The language that the pass takes. By default each is tried.
        lenient: As for `verify`.
        rules: As for `diff`.
        strict: Count a doubtful result as a failure.
        keep_going: Try every program, and give one failure for each cause.
        shrink_time: The seconds for shrinking, or 0 for none.
        save: A folder in which to keep failures. Those that it has are tried first.
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {type(function).__name__}")
    if count < 1 or seed < 0:
        raise ValueError(f"count must be at least 1 and seed at least 0, not {count} and {seed}")
    if not shrink_time >= 0:
        raise ValueError(f"shrink_time must be at least 0, not {shrink_time}")
    require_one_of(RULES, "rules", rules)
    if language is not None:
        require_one_of(SOURCE_LANGUAGES, "language", language)
    given = [files] if isinstance(files, Program | str | os.PathLike) else files
    units = [unit_of(load(each) if isinstance(each, str | os.PathLike) else each) for each in given]
    settings = Settings(
        units, count, seed, language, lenient, rules, strict, keep_going, shrink_time
    )
    if save is not None:
        Destinations(files_written_in(save)).keep_off(unit.source.path for unit in units)
    folder = None if save is None else SavedFailures(save)
    try:
        campaign = Campaign(Function(function), settings, lambda *progress: None)
    except Unusable as problem:
        raise unusable(problem) from None
    text = list(search(campaign, folder, Style()))
    shown, repeat = campaign.shrink(), partial(_call_that_repeats, function, settings)
    if folder:
        folder.store([files_of(group.trial) for group in shown])
    text += closing(campaign, shown, repeat, Style())
    return replace(outcome_of(campaign, repeat), printed="".join(text))


def _call_that_repeats(function: Callable[[str], str], settings: Settings, trial: Trial) -> str:
    name = getattr(function, "__name__", "")
    arguments = [name if name.isidentifier() else "function"]
    if trial.origin == TRIAL_PROGRAM:  # every run tries that one
        arguments += ["count=1", "keep_going=True"]
    elif trial.seed is not None:
        arguments += [f"seed={trial.seed}", "count=1"]
    else:
        arguments.append(repr(trial.origin))
    arguments.append(f"language={trial.language!r}")
    arguments += [f"{flag}=True" for flag in ("lenient", "strict") if getattr(settings, flag)]
    arguments += [] if settings.rules == "sound" else [f"rules={settings.rules!r}"]
    return f"irlive.test({', '.join(arguments)})"


test.__test__ = False  # type: ignore[attr-defined]  # or pytest would collect it where imported
