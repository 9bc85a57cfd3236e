"""Checking someone else's translation."""

from irlive.api import require_one_of
from irlive.api.program import Program, unit_of
from irlive.courses.languages import LANGUAGES
from irlive.verification.verdict import Manner, Verdict, Verification


def verify(
    source: Program,
    kanga: Program,
    *,
    language: str | None = None,
    lenient: bool = False,
    all: bool = False,
) -> Verdict:
    """Whether `kanga`, which may also be Spiglet, is a right translation of `source`.

    `language` names the course. With `lenient`, any convention that is kept throughout will do.
    With `all`, no findings are folded. Raises IRError if the source is Kanga.
    """
    if language is not None:
        require_one_of(LANGUAGES, "language", language)
    return Verification(
        unit_of(source, "source"), unit_of(kanga, "kanga"), Manner(language, lenient, not all)
    ).verdict()
