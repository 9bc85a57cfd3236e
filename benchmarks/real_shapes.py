"""Real text at any size: the procedures of a folder's files, repeated under new names.

`python -m benchmarks.real_shapes piglet 16000000 FOLDER` prints that many bytes. Each procedure
keeps its author's layout. MAIN is empty, so that an interpreter only reads the file.
"""

import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

import irlive
from irlive.base.file_kinds import IR_SUFFIXES
from irlive.ir.reading.words import KANGA_WORDS

DIALECTS = ("spiglet", "kanga", "piglet")
_SUFFIXES = {suffix.lower() for suffix in IR_SUFFIXES}
_HEADER = re.compile(r"(?<![\w$])([A-Za-z_$][\w$]*)\s*\[")
_NAME = re.compile(r"(?<![\w$])[A-Za-z_$][\w$]*")
_UCLA_OPERATORS = {"LE": "LT", "NE": "LT", "DIV": "TIMES"}  # so that the one peer reads them all


def files(folder: Path, dialect: str) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        with suppress(irlive.IRError):
            if path.suffix.lower() in _SUFFIXES and irlive.load(path).dialect == dialect:
                yield path


def procedures(folder: Path, dialect: str) -> Iterator[str]:
    """The text after MAIN of each file in this dialect."""
    for path in files(folder, dialect):
        program, text = irlive.load(path), path.read_text("ascii", "ignore")
        others = [each for each in _HEADER.finditer(text) if each[1] in program.procedures[1:]]
        if program.procedures[0] == "MAIN" and others:
            yield text[others[0].start() :] + "\n"


def _letters(number: int) -> str:
    """Not digits, which would make every copy's lines of the same form."""
    return "".join("abcdefghij"[int(digit)] for digit in str(number))


def generate(dialect: str, size: int, folder: Path) -> Iterator[str]:
    texts = list(procedures(folder, dialect))
    if not texts:
        raise SystemExit(f"{folder} has no {dialect} file with a procedure")
    yield "MAIN [0] [0] [0]\nEND\n" if dialect == "kanga" else "MAIN\nEND\n"
    for copy in count():
        text, suffix = texts[copy % len(texts)], f"_{_letters(copy)}"
        # Kanga's labels are global, so they need new names too.
        renamed = _NAME.findall(text) if dialect == "kanga" else _HEADER.findall(text)
        names = {name: name + suffix for name in renamed if name not in KANGA_WORDS}
        names |= _UCLA_OPERATORS
        yield (text := _NAME.sub(lambda name, names=names: names.get(name[0], name[0]), text))
        if (size := size - len(text)) <= 0:
            return


if __name__ == "__main__":
    sys.stdout.writelines(generate(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3])))
