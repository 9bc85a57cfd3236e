"""Between a statement's public form (op, dest, args), its stored form and its words."""

from collections.abc import Callable

from irlive.ir import KEYWORD, NONE, Fields, Op
from irlive.syntax.words import OPERATOR_WORDS

Arguments = tuple[str | int, ...]
EXPRESSIONS = (*OPERATOR_WORDS, "HALLOCATE", "CALL")  # they stand after MOVE and a variable


def operands_of(fields: Fields, spell: Callable[[int], str]) -> tuple[str, str | None, Arguments]:
    op, dest, left, right, literal, more = fields
    first = [] if left == NONE else [spell(left)]
    constant = [] if literal is None else [literal]
    last = [] if right == NONE else [spell(right)]
    args = *first, *constant, *last, *map(spell, more)
    return KEYWORD[op], None if dest == NONE else spell(dest), args


def statement_words(op: str, dest: str | None, args: Arguments) -> Arguments:
    if dest is None:
        return op, *args
    if op == KEYWORD[Op.CALL]:
        return "MOVE", dest, op, *args[:1], "(", *args[1:], ")"
    return ("MOVE", dest, op, *args) if op in EXPRESSIONS else (op, dest, *args)
