"""Testing a pass that is written in Python."""

import os
from collections.abc import Callable, Iterable

from irlive.api import require_one_of
from irlive.api.program import Program, load, unit_of
from irlive.flow.defuse import RULES
from irlive.generation import SOURCE_LANGUAGES
from irlive.render.testing import Outcome, outcome_of, unusable
from irlive.testing.campaign import Campaign, Settings
from irlive.testing.probe import Unusable
from irlive.testing.subject import Function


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
    """Run `function`, from text to text, on the files or else on generated programs.

    The result's `failure` is the first one, shrunk, or None. Raises IRError if the function gives
    nothing usable even for the smallest program.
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
