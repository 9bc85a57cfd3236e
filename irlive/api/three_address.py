"""Three-address blocks."""

from irlive import limits
from irlive.api import require_one_of, warn_caller
from irlive.flow.defuse import RULES
from irlive.text.decoding import read_text
from irlive.three_address import ANALYSES
from irlive.three_address.analyses import BlockFacts, solve_blocks
from irlive.three_address.reader import read_blocks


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
