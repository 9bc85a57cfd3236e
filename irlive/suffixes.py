"""The usual ends of file names. They choose files in a folder, and never decide a dialect."""

from typing import Final

SPIGLET_SUFFIXES: Final = (".spg", ".microIR")
PIGLET_SUFFIXES: Final = (".pg", ".miniIR")
SOURCE_SUFFIXES: Final = SPIGLET_SUFFIXES + PIGLET_SUFFIXES
KANGA_SUFFIXES: Final = (".kg", ".miniRA", ".RA")
IR_SUFFIXES: Final = SOURCE_SUFFIXES + KANGA_SUFFIXES
SUFFIX_OF: Final = {
    **{"spiglet": ".spg", "piglet": ".pg", "kanga": ".kg"},
    **{language: f".{language}" for language in ("microIR", "miniIR", "miniRA")},
}
