"""Runs PLY's lexer and parser. No other module imports PLY.

The tables are built in memory from `@rule` decorators, so PLY reads no docstring, imports no table,
writes no file and prints nothing. Each parse gets its own lexer and parser, so several threads may
parse at once.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import cache
from typing import Any, Protocol, TypeVar

from ply import lex, yacc

END_OF_INPUT = "$end"

Function = TypeVar("Function", bound=Callable[..., Any])


class Lexer(Protocol):
    lexpos: int
    context: Any  # whatever the token rules need to know about this input

    def token(self) -> "Token | None": ...

    def __iter__(self) -> Iterator["Token"]: ...


class Token(Protocol):
    type: str
    value: Any
    lexpos: int
    lexer: Lexer


class UnexpectedToken(Exception):
    """A syntax error. `token` is None at the end of the input, and `expected` holds token types."""

    def __init__(self, token: Token | None, expected: set[str]) -> None:
        self.token = token
        self.expected = expected


def _marking(attribute: str, value: object) -> Callable[[Function], Function]:
    def mark(function: Function) -> Function:
        setattr(function, attribute, value)
        return function

    return mark


def pattern(regex: str) -> Callable[[Function], Function]:
    """Give a module's `t_` function its regular expression."""
    return _marking("regex", regex)


def rule(*productions: str) -> Callable[[Function], Function]:
    """Make a method the action of these productions, written `name : symbol symbol`.

    The method gets one argument for each symbol: the Token of a terminal, or the value of a
    nonterminal.
    """
    return _marking("productions", productions)


@cache
def _master_lexer(module_name: str) -> Any:
    # `optimize` skips PLY's checks, which read the module's source; `lextab` turns off its cache.
    module = sys.modules[module_name]
    return lex.lex(module, optimize=True, lextab=False, reflags=0, errorlog=lex.NullLogger())


def new_lexer(module_name: str, text: str, context: object) -> Lexer:
    """Make a lexer over `text` from a module's `tokens` and `t_` rules."""
    lexer = _master_lexer(module_name).clone()
    lexer.context = context
    lexer.input(text)
    result: Lexer = lexer
    return result


def _action(method: Callable[..., Any]) -> Callable[[Any], None]:
    def reduce(production: Any) -> None:
        result, *symbols = production.slice
        values = [each if each.__class__ is lex.LexToken else each.value for each in symbols]
        result.value = method(production.parser.rules, *values)

    return reduce


@cache
def _table(rules: type, terminals: tuple[str, ...]) -> Any:
    grammar = yacc.Grammar(terminals)
    actions = {}
    for name in dir(rules):
        method = getattr(rules, name)
        for production in getattr(method, "productions", ()):
            head, _, *symbols = production.split()
            grammar.add_production(head, symbols, name)
            actions[name] = _action(method)
    grammar.set_start("file")
    table = yacc.LRGeneratedTable(grammar)
    if table.sr_conflicts or table.rr_conflicts:
        raise TypeError(f"the grammar of {rules.__name__} is ambiguous")
    table.bind_callables(actions)
    return table


@cache
def _master_parser(table: Any) -> Any:
    """Making a parser takes as long as parsing a small file, so each parse copies this one."""
    return yacc.LRParser(table, None)


def run_parser(rules: object, terminals: Iterable[str], lexer: Lexer) -> None:
    """Parse a `file`, calling the `@rule` methods of `rules`. Raises UnexpectedToken."""
    kind_of_rules: type = type(rules)
    table = _table(kind_of_rules, tuple(terminals))

    def refuse(token: Token | None) -> None:
        states = parser.statestack
        candidates = table.lr_action[states[-1]]
        raise UnexpectedToken(token, {kind for kind in candidates if _fits(table, states, kind)})

    parser = copy(_master_parser(table))
    parser.errorfunc, parser.rules = refuse, rules
    try:
        parser.parse(lexer=lexer)
    finally:
        # Both of these would keep the source alive. The parser is in a cycle with `refuse`, and
        # PLY sets the three globals for an error function and clears them only if that returns.
        vars(parser).clear()
        yacc._errok = yacc._token = yacc._restart = None


def _fits(table: Any, states: list[int], kind: str) -> bool:
    """Tell whether the parser would shift a token of this kind.

    LALR merges states, so its table alone offers some tokens that fail after a few reductions.
    """
    states = states.copy()
    while (action := table.lr_action[states[-1]].get(kind)) is not None and action < 0:
        production = table.lr_productions[-action]
        del states[len(states) - production.len :]
        states.append(table.lr_goto[states[-1]][production.name])
    return action is not None
