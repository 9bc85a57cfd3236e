"""The six languages as the courses' own tools define them, and what those tools have room for.

Each check returns a message about what does not fit, or None if all is well.

The courses' last stage, from Kanga to MIPS, overwrites some registers of its own accord. No Kanga
interpreter shows this, so Kanga that keeps a value in one fails only once it is MIPS.
"""

from typing import Final, NamedTuple

from irlive.base.wording import count_of, quote
from irlive.ir.machine import FIRST_SLOT, REGISTER, V0, V1
from irlive.ir.packed import PackedProcedure
from irlive.ir.quads import Op
from irlive.ir.reading.words import BIT_OPERATORS, KANGA_WORDS, PIGLET_WORDS

# The Kanga interpreters. `run --strict` applies these too.
KANGA_STEPS = 1_000_001  # they say a million, and let one more through
KANGA_CALL_DEPTH = 50
KANGA_SLOTS = 999_999
KANGA_OUTPUT_CHARACTERS = 50_000

# The Piglet interpreters.
PIGLET_TEMPS = 10_000
PIGLET_HEAP_BYTES = 10_000
PIGLET_ARGUMENTS = 20
# Each jump that is taken uses some of Java's stack until its procedure returns. This is about how
# many fit, and a call takes the room of two.
PIGLET_JUMPS = 700
PIGLET_JUMPS_A_CALL = 2

SYSTEM_CALLS: Final = (Op.PRINT, Op.HALLOCATE)
DESTROYED_BY_SYSTEM_CALL: Final = (REGISTER["a0"], V0, V1)
OPERATOR_SCRATCH: Final = REGISTER["a0"]  # some translators load each second operand into it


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


def frame_size_problem(procedure: PackedProcedure) -> str | None:
    if procedure.frame and procedure.frame.slots > KANGA_SLOTS:
        limit = f"the Kanga interpreters' limit of {KANGA_SLOTS:,} slots"
        return f"the frame of {quote(procedure.name)} is larger than {limit}"
    return None


def slot_problem(procedure: PackedProcedure, slot: int) -> str | None:
    """The message is meant to follow the slot's name."""
    if procedure.frame and slot - FIRST_SLOT >= procedure.frame.slots:
        return f"is outside the frame of {count_of(procedure.frame.slots, 'slot')}"
    return None


def passarg_problem(procedure: PackedProcedure, number: int) -> str | None:
    """The third number should count the four argument registers too. No interpreter asks that."""
    if procedure.frame and number > procedure.frame.most_arguments:
        return (
            f"PASSARG {number} is beyond the third number of the header of "
            f"{quote(procedure.name)}, which is {procedure.frame.most_arguments}; "
            "that number is the most arguments of any call"
        )
    return None


def arguments_problem(callee: PackedProcedure, passed: int) -> str | None:
    """`passed` is the highest PASSARG number of a call."""
    if callee.frame and passed > callee.frame.slots:
        room = f"has a frame of {count_of(callee.frame.slots, 'slot')}"
    elif passed > callee.params:
        room = f"takes {count_of(callee.params, 'argument')}"
    else:
        return None
    return f"{quote(callee.name)} {room}, too few for PASSARG {passed}"
