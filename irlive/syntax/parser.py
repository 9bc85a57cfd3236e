"""From text to a Unit. Imports are late where they can be, as a small file is all start-up."""

from typing import TYPE_CHECKING

from irlive.errors import IRError
from irlive.gc_pause import gc_paused
from irlive.ir import Unit
from irlive.source import Source
from irlive.syntax import lexer
from irlive.syntax.common_rules import CommonRules
from irlive.syntax.dialects import is_kanga
from irlive.syntax.grammar import Watcher, apply_rules
from irlive.syntax.labels import bind_labels

if TYPE_CHECKING:
    from irlive.syntax.shortcuts.ahead import Helpers

# Below this many characters, setting up the short cuts takes longer than they save.
_SHORTCUT_PAYS_FROM = 8000


def parse_source(
    source: Source,
    *,
    use_shortcut: bool | None = None,
    watch: Watcher | None = None,
    helpers: "Helpers | None" = None,
    any_labels: bool = False,
) -> Unit:
    """`watch` is handed a function that tells, from any thread, what fraction has been read.

    `helpers` are other cores that may read ahead. With `any_labels`, Kanga's may be
    repeated or undefined, as its interpreters allow.
    """
    if use_shortcut is None:
        use_shortcut = len(source.text) >= _SHORTCUT_PAYS_FROM
    try:
        with gc_paused():
            return _parse(source, use_shortcut, watch, helpers, any_labels)
    except IRError as error:
        from irlive.text.languages import other_language_hint

        error.hint = other_language_hint(source) or error.hint
        raise


def rules_after(source: Source, *, flat: bool) -> CommonRules:
    """For what they noted on the way. The short cut for nested text notes nothing."""
    with gc_paused():
        return _read(source, flat and len(source.text) >= _SHORTCUT_PAYS_FROM, None, None)


def _read(
    source: Source, use_shortcut: bool, watch: Watcher | None, helpers: "Helpers | None"
) -> CommonRules:
    context = lexer.LexerContext(source, kanga=is_kanga(source))
    if use_shortcut:
        from irlive.syntax.shortcuts.chooser import Shortcuts

        context.shortcut = Shortcuts(source, context.kanga, helpers).take
    rules = apply_rules(context, watch)
    context.shortcut = None  # it holds a copy of the text
    return rules


def _parse(
    source: Source,
    use_shortcut: bool,
    watch: Watcher | None,
    helpers: "Helpers | None",
    any_labels: bool,
) -> Unit:
    rules = _read(source, use_shortcut, watch, helpers)
    stray_jumps = any_labels and rules.context.kanga and not rules.is_bare
    bind_labels(rules.parsed, rules.context, is_bare=rules.is_bare, stray_jumps=stray_jumps)
    procedures = [procedure for procedure, _ in rules.parsed]
    if rules.dialect == "piglet":
        from irlive.syntax.plain import plain_procedure

        # So that a Piglet file's positions are those of the text that `lower` writes.
        procedures = [plain_procedure(procedure) for procedure in procedures]
    return Unit(source, rules.dialect, procedures)
