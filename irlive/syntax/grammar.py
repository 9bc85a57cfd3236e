"""Taking a text through PLY, with the rules of its dialect."""

from collections.abc import Callable

from irlive.syntax import lexer
from irlive.syntax.common_rules import CommonRules
from irlive.text.ply_driver import UnexpectedToken, run_parser

Watcher = Callable[[Callable[[], float]], None]


def apply_rules(context: lexer.LexerContext, watch: Watcher | None = None) -> CommonRules:
    """The rules, once they have been through the whole text."""
    rules, tokens = _rules_for(context), lexer.tokenize(context)
    if watch:
        watch(lambda: tokens.lexpos / (len(context.source.text) + 1))
    try:
        run_parser(rules, lexer.tokens, tokens)
    except UnexpectedToken as problem:
        from irlive.syntax.diagnosis import explain

        raise explain(problem, context) from None
    return rules


def _rules_for(context: lexer.LexerContext) -> CommonRules:
    if context.kanga:
        from irlive.syntax.kanga_rules import KangaRules

        return KangaRules(context)
    from irlive.syntax.piglet_rules import PigletRules

    return PigletRules(context)
