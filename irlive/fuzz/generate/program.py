"""Generates the text of one program, of any shape and in any source language.

A test program is made as a course's files are. It is first written as Piglet, and for a flat
language it is then lowered. Last, its names, numbers and layout are chosen.
"""

import re

from irlive.backend.courses.languages import LANGUAGES
from irlive.base.source import Source
from irlive.fuzz.generate import TEST_SHAPE
from irlive.fuzz.generate.free_choices import with_free_choices
from irlive.fuzz.generate.large_shapes import GROWTH_SHAPES, REALISTIC_SHAPES
from irlive.fuzz.generate.plan import SMALLEST_WITH_A_CALL, Plan, RandomSource, plan_for
from irlive.fuzz.generate.procedures import write_procedures
from irlive.fuzz.generate.targeted import targeted_programs
from irlive.fuzz.piglet_tree import PigletTree
from irlive.fuzz.restyling import TextStyle, laid_out
from irlive.ir.printing import program_lines
from irlive.ir.reading.parser import parse_source
from irlive.ir.reading.words import PIGLET_STATEMENTS

_USUAL_LARGE_SIZE = 1000
_FIRST_TARGETED_SEED = 7
_DRAFTS = 8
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
        text = laid_out(text, [TextStyle.LABELS_APART])
    return text if "LT" in LANGUAGES[language].operators else text.replace(" LT ", " LE ")


def _test_program(rng: RandomSource, size: int | None, seed: int, language: str) -> str:
    plan = plan_for(seed, rng, size, language)
    targeted, index = targeted_programs(language), seed - _FIRST_TARGETED_SEED
    if size is not None and size < SMALLEST_WITH_A_CALL:  # one statement may lower to a dozen
        drafts = (plain_program(plan, rng, language) for _ in range(_DRAFTS))
        text = min(drafts, key=lambda draft: abs(draft.count("\n") - size))
    elif size is not None or not 0 <= index < len(targeted):
        text = plain_program(plan, rng, language)
    elif LANGUAGES[language].dialect == "piglet":  # the numbers of its temps are its whole point
        return PigletTree(targeted[index]).laid_out()
    else:
        text = targeted[index]
    text = with_free_choices(text, plan, rng, seed, language)
    return f"// Nothing is called.\n{text}" if plan.has_empty_main() else text


def plain_program(plan: Plan, rng: RandomSource, language: str) -> str:
    """Write a test program whose free choices are yet to be made."""
    text = " ".join(write_procedures(plan, rng))
    if rng.chance(0.6):  # some front ends put a label on any statement, and some only on NOOP
        text = _NEEDLESS_NOOP.sub(r"\1 ", text)
    if LANGUAGES[language].dialect == "piglet":
        return PigletTree(text).laid_out()
    return "".join(program_lines(parse_source(Source("", text))))
