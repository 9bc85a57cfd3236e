"""Tells what kind of file something is: by its suffix, or by its first lines.

Suffixes choose the files of a folder, and say what a translation has to be. They never decide how a
file is read. The first lines are looked at only after an error, to tell the user that the file was
given to the wrong command.
"""

import re
from typing import Final

from irlive.base.source import Source

SPIGLET_SUFFIXES: Final = (".spg", ".microIR")
PIGLET_SUFFIXES: Final = (".pg", ".miniIR")
SOURCE_SUFFIXES: Final = SPIGLET_SUFFIXES + PIGLET_SUFFIXES
KANGA_SUFFIXES: Final = (".kg", ".miniRA", ".RA")
IR_SUFFIXES: Final = SOURCE_SUFFIXES + KANGA_SUFFIXES
IITM_NAMES: Final = {"piglet": "miniIR", "spiglet": "microIR", "kanga": "miniRA"}
SUFFIX_OF: Final = {
    "spiglet": ".spg",
    "piglet": ".pg",
    "kanga": ".kg",
    **{language: f".{language}" for language in IITM_NAMES.values()},
}


# Each language has a pattern that gives it away, and a description. The first match decides.
_LANGUAGES = {
    "java": (
        r"(?m)^[ \t]*(?:(?:public |final )*class \w+\b[\s\w]{0,200}\{|(?:import|package) [\w.*]+;)",
        "Java source; irlive reads the IR that a compiler makes of it",
    ),
    "table": (
        r'\A(?:\{\s*"schema"|.*procedure"?[,;\t]"?pos)',
        "a liveness table; compare one with `irlive diff FILE TABLE`",
    ),
    "ir": (
        r"\b(?:MAIN|MOVE|NOOP|C?JUMP|PRINT|HLOAD|HSTORE)\b",
        "Piglet, Spiglet or Kanga; use `irlive table`",
    ),
    "classify": (
        r"(?i)\A\s*\d+\s+\d+\s+(?:[au]\s+\d+|if|end)\b",
        "an assign/use program; use `irlive classify`",
    ),
    "blocks": (
        r"(?m)^[ \t]*(?:\S+?[ \t]*->[ \t]*\S+|[-+*/%](?:[ \t]+\w+){2,3})[ \t]*$",
        "three-address basic blocks; use `irlive blocks`",
    ),
}


def has_suffix(path: str, suffixes: tuple[str, ...]) -> bool:
    return path.lower().endswith(tuple(map(str.lower, suffixes)))


def proper_name(language: str) -> str:
    """Write a language's name as it stands in a sentence, such as Kanga or miniRA."""
    return language.capitalize() if language.islower() else language


def other_language_hint(source: Source, reading: str = "ir") -> str | None:
    """Say what the file looks like, if that is not the language being read."""
    head = without_comments(source.text[:1000])
    for language, (sign, description) in _LANGUAGES.items():
        if re.search(sign, head):
            return None if language == reading else f"this looks like {description}"
    return None


def without_comments(text: str) -> str:
    return re.sub(r"//.*|/\*(?s:.*?)(?:\*/|\Z)", " ", text)
