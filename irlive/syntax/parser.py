"""From text to a Unit. Imports are late where they can be, as a small file is all start-up."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from irlive.errors import IRError
from irlive.gc_pause import gc_paused
from irlive.ir import Unit
from irlive.source import Source
from irlive.syntax import lexer
from irlive.syntax.common_rules import CommonRules
from irlive.syntax.dialects import is_kanga
from irlive.syntax.labels import bind_labels
from irlive.text.ply_driver import UnexpectedToken, run_parser

if TYPE_CHECKING:
    from irlive.syntax.shortcuts.ahead import Delegate

# Below this many characters, setting up the short cuts takes longer than they save.
_SHORTCUT_PAYS_FROM = 8000


Watcher = Callable[[Callable[[], float]], None]


def parse_source(
    source: Source,
    *,
    use_shortcut: bool | None = None,
    watch: Watcher | None = None,
    delegate: "Delegate | None" = None,
    any_labels: bool = False,
) -> Unit:
    """`watch` is handed a function that tells, from any thread, what fraction has been read.

    `delegate` is handed work that another core could do. With `any_labels`, Kanga's may be
    repeated or undefined, as its interpreters allow.
    """
    if use_shortcut is None:
        use_shortcut = len(source.text) >= _SHORTCUT_PAYS_FROM
    try:
        with gc_paused():
            return _parse(source, use_shortcut, watch, delegate, any_labels)
    except IRError as error:
        from irlive.text.languages import other_language_hint

        error.hint = other_language_hint(source) or error.hint
        raise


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


def rules_after(source: Source, *, flat: bool) -> CommonRules:
    """For what they noted on the way. The short cut for nested text notes nothing."""
    with gc_paused():
        return _read(source, flat and len(source.text) >= _SHORTCUT_PAYS_FROM, None, None)


def _read(
    source: Source, use_shortcut: bool, watch: Watcher | None, delegate: "Delegate | None"
) -> CommonRules:
    context = lexer.LexerContext(source, kanga=is_kanga(source))
    if use_shortcut:
        from irlive.syntax.shortcuts.chooser import Shortcuts

        context.shortcut = Shortcuts(source, context.kanga, delegate).take
    rules = apply_rules(context, watch)
    context.shortcut = None  # it holds a copy of the text
    return rules


def _parse(
    source: Source,
    use_shortcut: bool,
    watch: Watcher | None,
    delegate: "Delegate | None",
    any_labels: bool,
) -> Unit:
    rules = _read(source, use_shortcut, watch, delegate)
    stray_jumps = any_labels and rules.context.kanga and not rules.is_bare
    bind_labels(rules.parsed, rules.context, is_bare=rules.is_bare, stray_jumps=stray_jumps)
    procedures = [procedure for procedure, _ in rules.parsed]
    if rules.dialect == "piglet":
        from irlive.syntax.plain import plain_procedure

        # So that a Piglet file's positions are those of the text that `lower` writes.
        procedures = [plain_procedure(procedure) for procedure in procedures]
    return Unit(source, rules.dialect, procedures)


def _rules_for(context: lexer.LexerContext) -> CommonRules:
    if context.kanga:
        from irlive.syntax.kanga_rules import KangaRules

        return KangaRules(context)
    from irlive.syntax.piglet_rules import PigletRules

    return PigletRules(context)
