"""Generates the text of one program, of any shape and in any source language.

A test program is made as a course's files are. It is first written as Piglet, and for a flat
language it is then lowered.
"""

import re
from itertools import count

from irlive.backend.courses.languages import LANGUAGES
from irlive.base.source import Source
from irlive.fuzz.generate import TEST_SHAPE
from irlive.fuzz.generate.expressions import FIRST_LOCAL
from irlive.fuzz.generate.large_shapes import GROWTH_SHAPES, REALISTIC_SHAPES
from irlive.fuzz.generate.plan import plan_for
from irlive.fuzz.generate.procedures import write_procedures
from irlive.fuzz.generate.random_source import RandomSource
from irlive.fuzz.piglet_tree import PigletTree
from irlive.fuzz.unusual import Trait, with_labels_apart
from irlive.ir.printing import program_lines
from irlive.ir.reading.parser import parse_source
from irlive.ir.reading.words import PIGLET_STATEMENTS

_USUAL_LARGE_SIZE = 1000
_NEEDLESS_NOOP = re.compile(rf"(\bL\d+) NOOP +(?=(?:{'|'.join(PIGLET_STATEMENTS)}) )")


def generate(
    shape: str = TEST_SHAPE, size: int | None = None, seed: int = 0, language: str = "spiglet"
) -> str:
    """Return a program of roughly `size` statements. The same arguments give the same text."""
    rng = RandomSource(seed)
    if shape == TEST_SHAPE:
        return _test_program(rng, size, seed, language)
    if shape in REALISTIC_SHAPES:
        text = REALISTIC_SHAPES[shape](rng, size or _USUAL_LARGE_SIZE)
    else:
        text = "".join(GROWTH_SHAPES[shape](size or _USUAL_LARGE_SIZE))
    if shape == "typical" and language == "microIR":
        text = with_labels_apart(text)
    return text if "LT" in LANGUAGES[language].operators else text.replace(" LT ", " LE ")


def _test_program(rng: RandomSource, size: int | None, seed: int, language: str) -> str:
    plan = plan_for(seed, rng, size, language)
    text = " ".join(write_procedures(plan, rng))
    if rng.chance(0.6):  # some front ends put a label on any statement, and some only on NOOP
        text = _NEEDLESS_NOOP.sub(r"\1 ", text)
    if LANGUAGES[language].dialect == "piglet":
        text = PigletTree(text).laid_out()
    else:
        text = "".join(program_lines(parse_source(Source("", text))))
    text = _renumbered(text, rng, language)
    is_beside = Trait.LABEL_BESIDE in plan.traits if language == "microIR" else rng.chance(0.6)
    text = text if is_beside else with_labels_apart(text)
    return f"// Nothing is called.\n{text}" if plan.has_empty_main() else text


def _renumbered(text: str, rng: RandomSource, language: str) -> str:
    """Number the local temps as some front end would: through the file, or in each procedure."""
    after_parameters = language != "piglet" and rng.chance(0.7 if language == "microIR" else 0.3)
    first = rng.pick([FIRST_LOCAL] * 4 + [1000])
    numbers, restarts, procedures = count(first), rng.chance(0.3), []
    for procedure in text.split("\n\n"):
        params = int(header[1]) if (header := re.match(r"\S+ \[(\d+)\]", procedure)) else 0
        if after_parameters or restarts:
            numbers = count(params if after_parameters else first)
        old = dict.fromkeys(map(int, re.findall(r"TEMP (\d+)", procedure)))
        new = {temp: temp if temp < params else next(numbers) for temp in old}
        pieces = re.split(r"(?<=TEMP )(\d+)", procedure)
        pieces[1::2] = [str(new[int(temp)]) for temp in pieces[1::2]]
        procedures.append("".join(pieces))
    return "\n\n".join(procedures)
