"""The public `test`, for a pass that is written in Python."""

import os
from collections.abc import Callable, Iterable

from irlive.api import require_one_of
from irlive.api.program import Program, load, unit_of
from irlive.backend.courses.languages import SOURCE_LANGUAGES
from irlive.fuzz.run.campaign import Campaign, Settings
from irlive.fuzz.run.probe import Unusable
from irlive.fuzz.run.subject import Function
from irlive.liveness.def_use import RULES
from irlive.render.test import Outcome, outcome_of, unusable


def test(
    function: Callable[[str], str],
    files: Iterable[Program | str | os.PathLike[str]] = (),
    *,
    count: int = 100,
    seed: int = 0,
    language: str | None = None,
    lenient: bool = False,
    rules: str = "sound",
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
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {type(function).__name__}")
    if count < 1 or seed < 0:
        raise ValueError(f"count must be at least 1 and seed at least 0, not {count} and {seed}")
    require_one_of(RULES, "rules", rules)
    if language is not None:
        require_one_of(SOURCE_LANGUAGES, "language", language)
    given = [files] if isinstance(files, Program | str | os.PathLike) else files
    units = [unit_of(load(each) if isinstance(each, str | os.PathLike) else each) for each in given]
    settings = Settings(units, count, seed, language, lenient, rules)
    try:
        campaign = Campaign(Function(function), settings, lambda progress: None)
    except Unusable as problem:
        raise unusable(problem) from None
    campaign.search()
    campaign.shrink()
    return outcome_of(campaign)


test.__test__ = False  # type: ignore[attr-defined]  # or pytest would collect it where imported
