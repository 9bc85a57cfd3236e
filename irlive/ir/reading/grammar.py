"""Takes a text through PLY, with the rules of its dialect."""

from irlive.base.ply_driver import UnexpectedToken, run_parser
from irlive.ir.reading import lexer
from irlive.ir.reading.common_rules import CommonRules


def apply_rules(context: lexer.LexerContext) -> CommonRules:
    """Parse the whole text, and return the rules, which now hold its procedures."""
    rules, tokens = _rules_for(context), lexer.tokenize(context)
    try:
        run_parser(rules, lexer.tokens, tokens)
    except UnexpectedToken as problem:
        from irlive.ir.reading.syntax_errors import syntax_error

        raise syntax_error(problem, context) from None
    return rules


def _rules_for(context: lexer.LexerContext) -> CommonRules:
    if context.kanga:
        from irlive.ir.reading.kanga_rules import KangaRules

        return KangaRules(context)
    from irlive.ir.reading.piglet_rules import PigletRules

    return PigletRules(context)
