"""A generated program as text. For Piglet, each intermediate value moves into its reader."""

import re
from collections.abc import Sequence

from irlive.generation.code import Draft
from irlive.generation.plan import Plan
from irlive.statements.spelling import EXPRESSIONS, statement_words
from irlive.statements.values import Statement
from irlive.syntax.outline import Outline
from irlive.syntax.printer import header_text
from irlive.syntax.words import PIGLET_STATEMENTS


def program_text(drafts: Sequence[Draft], plan: Plan) -> str:
    words = []
    for procedure, starts, _, _ in drafts:
        nesting = _Nesting(procedure, starts if plan.nested else {})
        words += header_text(procedure.name, procedure.params, None).split()
        words += nesting.block(0, len(procedure))
        words += ["END"] if procedure[-1].op == "RETURN" else []
    text = " ".join(words)
    if plan.liberal:  # a label may stand on any statement
        text = re.sub(rf"NOOP (?=(?:{'|'.join(PIGLET_STATEMENTS)}) )", "", text)
    return Outline(text).laid_out()


class _Nesting:
    """The generator's values are a few levels deep, which bounds the recursion."""

    def __init__(self, statements: Sequence[Statement], starts: dict[str, int]) -> None:
        self._statements, self._starts = statements, starts
        self._ends = {each.dest: pos + 1 for pos, each in enumerate(statements)}

    def block(self, start: int, end: int) -> list[str]:
        words: list[str] = []
        while end > start:
            statement = self._statements[end - 1]
            args, end = self._operands(end - 1)
            words[:0] = [
                *statement.labels,
                *map(str, statement_words(statement.op, statement.dest, args)),
            ]
        return words

    def _operands(self, pos: int) -> tuple[tuple[str, ...], int]:
        """A statement's, and the position of the first statement that they take in."""
        args = self._statements[pos].args
        inner = [self._starts[arg] for arg in args if arg in self._starts]
        texts = (self._value(str(arg)) if arg in self._starts else str(arg) for arg in args)
        return tuple(texts), min(inner, default=pos)

    def _value(self, temp: str) -> str:
        statement = self._statements[pos := self._ends[temp] - 1]
        args, first = self._operands(pos)
        before = self.block(self._starts[temp], first)
        words = list(map(str, statement_words(statement.op, temp, args)))
        if statement.op in ("MOVE", *EXPRESSIONS):
            value = words[2:]
        else:
            before, value = [*before, *words], [temp]
        return " ".join(["BEGIN", *before, "RETURN", *value, "END"] if before else value)
