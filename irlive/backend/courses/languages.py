"""The six languages as the courses' own grammars and interpreters define them."""

from typing import Final, NamedTuple

from irlive.ir.reading.words import BIT_OPERATORS, KANGA_WORDS, PIGLET_WORDS


class Language(NamedTuple):
    dialect: str
    operators: tuple[str, ...]
    unused_keywords: tuple[str, ...]  # reserved words that no statement uses


def _language(dialect: str, operators: str, unused_keywords: str) -> Language:
    return Language(dialect, tuple(operators.split()), tuple(unused_keywords.split()))


_UCLA_OPERATORS = "LT PLUS MINUS TIMES"
_IITM_OPERATORS = "LE NE PLUS MINUS TIMES DIV"
_UCLA_WORDS = "CODE MEM ARG GT GE EQ AND OR NOT"
_KANGA_WORDS = f"{_UCLA_WORDS} zero at k0 k1 gp sp fp ra"
_MINIRA_WORDS = f"{_KANGA_WORDS} {' '.join(BIT_OPERATORS)} SPILLED NOTSPILLED"

LANGUAGES: Final = {
    "spiglet": _language("spiglet", _UCLA_OPERATORS, _UCLA_WORDS),
    "microIR": _language("spiglet", _IITM_OPERATORS, "CODE MEM ARG EQ AND OR NOT"),
    "piglet": _language("piglet", _UCLA_OPERATORS, _UCLA_WORDS),
    "miniIR": _language("piglet", _IITM_OPERATORS, "CODE MEM ARG"),
    "kanga": _language("kanga", _UCLA_OPERATORS, _KANGA_WORDS),
    "miniRA": _language("kanga", _IITM_OPERATORS, _MINIRA_WORDS),
}
SOURCE_LANGUAGES: Final = tuple(name for name in LANGUAGES if LANGUAGES[name].dialect != "kanga")


class Course(NamedTuple):
    """The names of one course's three languages."""

    piglet: str
    spiglet: str
    kanga: str


COURSES: Final = (Course("piglet", "spiglet", "kanga"), Course("miniIR", "microIR", "miniRA"))

# The letters and digits of their labels.
_LETTERS = (
    r"$A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u1fff\u3040-\u318f\u3300-\u337f\u3400-\u3d2d"
    r"\u4e00-\u9fff\uf900-\ufaff"
)
FOREIGN_LETTER: Final = f"[^{_LETTERS}0-9]"


def as_run(name: str) -> Language:
    """Return what a language's interpreter takes. miniRA's also takes LT."""
    if name == "miniRA":
        return _language("kanga", f"{_IITM_OPERATORS} LT", _MINIRA_WORDS)
    return LANGUAGES[name]


def names_kanga(language: str | None) -> bool:
    return any(language == course.kanga for course in COURSES)


def course_of(language: str) -> Course:
    return next(course for course in COURSES if language in course)


def reserved_words(kanga: bool) -> set[str]:
    """Return the words that either course refuses as a name, in Kanga or in the other dialects."""
    languages = [each for each in LANGUAGES.values() if (each.dialect == "kanga") == kanga]
    keywords = KANGA_WORDS if kanga else PIGLET_WORDS
    return set(keywords).union(*(language.unused_keywords for language in languages))
