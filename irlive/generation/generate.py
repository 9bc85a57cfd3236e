"""One program of any shape."""

from irlive.courses.languages import LANGUAGES
from irlive.generation import TEST_SHAPE, compiled_shapes, growth_shapes
from irlive.generation.dice import Dice
from irlive.generation.plan import plan_for
from irlive.generation.text import program_text
from irlive.generation.writer import write_program

_USUAL_LARGE_SIZE = 1000


def generate(
    shape: str = TEST_SHAPE, size: int | None = None, seed: int = 0, language: str = "spiglet"
) -> str:
    """`size` counts statements, roughly."""
    dice, (dialect, operators, _) = Dice(seed), LANGUAGES[language]
    if shape == TEST_SHAPE:
        plan = plan_for(seed, dice, size, operators, nested=dialect == "piglet")
        return program_text(write_program(plan, dice), plan)
    if shape in compiled_shapes.SHAPES:
        text = compiled_shapes.SHAPES[shape](dice, size or _USUAL_LARGE_SIZE)
    else:
        text = "".join(growth_shapes.SHAPES[shape](size or _USUAL_LARGE_SIZE))
    return text if "LT" in operators else text.replace(" LT ", " LE ")
