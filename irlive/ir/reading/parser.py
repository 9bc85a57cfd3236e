"""Parses a source into a Unit.

Some imports here are late, because starting up is most of the time that a small file takes.
"""

from irlive.base.errors import IRError
from irlive.base.file_kinds import other_language_hint
from irlive.base.gc_pause import gc_paused
from irlive.base.source import Source
from irlive.ir.packed import Unit
from irlive.ir.reading.common_rules import CommonRules
from irlive.ir.reading.grammar import apply_rules
from irlive.ir.reading.labels import bind_labels
from irlive.ir.reading.lexer import LexerContext, tokenize

LOADING_FAST_PATHS_PAYS_FROM = 8000  # characters, in a process that reads just one text


def parse_source(source: Source, *, any_labels: bool = False, fast_paths: bool = True) -> Unit:
    """Parse a file of any dialect. Raises IRError.

    With `any_labels`, flat code may jump to an undefined label, and Kanga may repeat one.
    """
    try:
        with gc_paused():
            return _unit(parse_rules(source, fast_paths), any_labels)
    except IRError as error:
        error.hint = other_language_hint(source) or error.hint
        raise


def parse_rules(source: Source, fast_paths: bool) -> CommonRules:
    """Take the text through the grammar, and return the rules with all that they recorded."""
    context = LexerContext(source, kanga=is_kanga(source))
    if fast_paths:
        from irlive.ir.reading.fast_paths.chooser import FastPaths

        context.fast_path = FastPaths(source, context.kanga).take
    rules = apply_rules(context)
    context.fast_path = None  # it holds a copy of the text
    return rules


def _unit(rules: CommonRules, any_labels: bool) -> Unit:
    any_labels = any_labels and rules.dialect != "piglet" and not rules.is_bare
    bind_labels(rules.parsed, rules.context, is_bare=rules.is_bare, any_labels=any_labels)
    procedures = [procedure for procedure, _ in rules.parsed]
    if rules.dialect == "piglet":
        from irlive.ir.reading.lowering import plain_procedure

        # This gives a Piglet file the same positions as the text that `lower` writes for it.
        procedures = [plain_procedure(procedure) for procedure in procedures]
    return Unit(rules.source, rules.dialect, procedures)


_NEVER_IN_KANGA = ("TEMP", "BEGIN", "RETURN", "LPAREN")
_ONLY_IN_KANGA = {
    ("MAIN", "LBRACKET"),
    ("RBRACKET", "LBRACKET"),
    ("SPILLEDARG", "NUMBER"),
    ("PASSARG", "NUMBER"),
    *((before, "REGISTER") for before in ("MOVE", "HLOAD", "HSTORE", "CJUMP")),
}
# `PRINT t0` could print the address of a procedure t0, so these count only if nothing else does.
_LIKELY_KANGA = {
    ("PRINT", "REGISTER"),
    *(("CALL", callee) for callee in ("REGISTER", "LABEL", "NUMBER", "NEGATIVE")),
}


def is_kanga(source: Source) -> bool:
    """Tell Kanga from the other dialects, which must be done before words can be classed.

    The first evidence decides, and in real files it is among the first three tokens.
    """
    previous, likely = "", False
    for token in tokenize(LexerContext(source, kanga=True)):
        if token.type in _NEVER_IN_KANGA:
            return False
        if token.type == "STRAY":
            break
        if (previous, token.type) in _ONLY_IN_KANGA:
            return True
        likely = likely or (previous, token.type) in _LIKELY_KANGA
        previous = token.type
    return likely
