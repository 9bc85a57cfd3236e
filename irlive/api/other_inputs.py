"""Three-address blocks, and structured assign/use programs."""

from irlive import limits
from irlive.api import require_one_of, warn_caller
from irlive.blocks import ANALYSES
from irlive.blocks.analyses import BlockFacts, solve_blocks
from irlive.blocks.reader import read_blocks
from irlive.collector import collector_paused
from irlive.flow.defuse import RULES
from irlive.structured.classify import classify_case
from irlive.structured.reader import read_cases
from irlive.syntax.decoding import read_text


def analyze_blocks(
    text: str | bytes,
    path: str = "<string>",
    *,
    analysis: str = "liveness",
    rules: str = "sound",
    max_size: int = limits.INPUT_MEGABYTES,
) -> dict[str, BlockFacts]:
    """Each block's sets, by name. Raises IRError; a repaired block name is a UserWarning."""
    require_one_of(ANALYSES, "analysis", analysis)
    require_one_of(RULES, "rules", rules)
    program = read_blocks([read_text(text, path, max_size)])
    warn_caller(program.warnings)
    return {block.name: block for block in solve_blocks(program, analysis, rules)}


def classify(
    text: str | bytes, path: str = "<string>", *, max_size: int = limits.INPUT_MEGABYTES
) -> list[list[int]]:
    """For each case and variable: 1 if live, -1 if dead, 0 if half-dead. Raises IRError."""
    with collector_paused():
        cases = read_cases(read_text(text, path, max_size))
        return [classify_case(case).tolist() for case in cases]
