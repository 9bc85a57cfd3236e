"""The public functions for the two classroom exercises: `analyze_blocks` and `classify`."""

from irlive.api import require_one_of, warn_caller
from irlive.base import limits
from irlive.base.decoding import read_text
from irlive.base.gc_pause import gc_paused
from irlive.exercises.blocks import ANALYSES, BlockFacts, solve_blocks
from irlive.exercises.blocks_reader import read_blocks
from irlive.exercises.classify import classify_case, read_cases
from irlive.liveness.def_use import RULES


def analyze_blocks(
    text: str | bytes,
    path: str = "<string>",
    *,
    analysis: str = "liveness",
    rules: str = "sound",
    max_size: int = limits.INPUT_MEGABYTES,
) -> dict[str, BlockFacts]:
    """Solve three-address basic blocks, and return each block's sets by its name.

    Raises IRError for bad input. A block's name that had to be repaired gives a UserWarning.

    Args:
        text: The edges and the blocks, in the format of docs/blocks.md.
        path: The name that errors give the text.
        analysis: "liveness", or "available" for available expressions.
        rules: With "literal", the available facts are whole statements.
        max_size: The largest text to accept, in megabytes.
    """
    require_one_of(ANALYSES, "analysis", analysis)
    require_one_of(RULES, "rules", rules)
    program = read_blocks([read_text(text, path, max_size)])
    warn_caller(program.warnings)
    return {block.name: block for block in solve_blocks(program, analysis, rules)}


def classify(
    text: str | bytes, path: str = "<string>", *, max_size: int = limits.INPUT_MEGABYTES
) -> list[list[int]]:
    """Classify the variables of assign/use programs, given in the format of docs/classify.md.

    Return a list for each case, in which a variable is 1 if live, -1 if dead and 0 if half-dead.
    Raises IRError for bad input. `path` and `max_size` are as for `parse`.
    """
    with gc_paused():
        cases = read_cases(read_text(text, path, max_size))
        return [classify_case(case).tolist() for case in cases]
