"""Generates the text of one program, of any shape and in any source language."""

import re
from collections.abc import Sequence

from irlive.backend.courses.languages import LANGUAGES
from irlive.fuzz.generate import TEST_SHAPE
from irlive.fuzz.generate.builder import GeneratedProcedure
from irlive.fuzz.generate.large_shapes import GROWTH_SHAPES, REALISTIC_SHAPES
from irlive.fuzz.generate.plan import Plan, plan_for
from irlive.fuzz.generate.procedures import write_program
from irlive.fuzz.generate.random_source import RandomSource
from irlive.fuzz.piglet_tree import PigletTree
from irlive.ir.printing import expression_text, header_text, statement_text
from irlive.ir.reading.words import PIGLET_STATEMENTS
from irlive.ir.statements import Statement

_USUAL_LARGE_SIZE = 1000


def generate(
    shape: str = TEST_SHAPE, size: int | None = None, seed: int = 0, language: str = "spiglet"
) -> str:
    """Return a program of roughly `size` statements. The same arguments give the same text."""
    rng, (dialect, operators, _) = RandomSource(seed), LANGUAGES[language]
    if shape == TEST_SHAPE:
        plan = plan_for(seed, rng, size, operators, nested=dialect == "piglet")
        return _text(write_program(plan, rng), plan)
    if shape in REALISTIC_SHAPES:
        text = REALISTIC_SHAPES[shape](rng, size or _USUAL_LARGE_SIZE)
    else:
        text = "".join(GROWTH_SHAPES[shape](size or _USUAL_LARGE_SIZE))
    return text if "LT" in operators else text.replace(" LT ", " LE ")


def _text(procedures: Sequence[GeneratedProcedure], plan: Plan) -> str:
    words = []
    for procedure, starts, _, _ in procedures:
        nesting = _Nesting(procedure, starts if plan.nested else {})
        words += header_text(procedure.name, procedure.params, None).split()
        words += nesting.block(0, len(procedure))
        words += ["END"] if procedure[-1].op == "RETURN" else []
    text = " ".join(words)
    if plan.unusual:  # a label may stand on any statement
        text = re.sub(rf"NOOP (?=(?:{'|'.join(PIGLET_STATEMENTS)}) )", "", text)
    return PigletTree(text).laid_out()


class _Nesting:
    """Turns flat statements into Piglet, by putting each intermediate value where it is read.

    The generator's values are only a few levels deep, which bounds the recursion.
    """

    def __init__(self, statements: Sequence[Statement], starts: dict[str, int]) -> None:
        self._statements, self._starts = statements, starts
        self._written_at = {each.dest: pos for pos, each in enumerate(statements)}

    def block(self, start: int, end: int) -> list[str]:
        texts: list[str] = []
        while end > start:
            statement = self._statements[end - 1]
            args, end = self._operands(end - 1)
            texts[:0] = [*statement.labels, statement_text(statement.op, statement.dest, args)]
        return texts

    def _operands(self, pos: int) -> tuple[tuple[str, ...], int]:
        """Return a statement's nested operands, and the first position that they take in."""
        args = self._statements[pos].args
        inner = [self._starts[arg] for arg in args if arg in self._starts]
        texts = (self._value(str(arg)) if arg in self._starts else str(arg) for arg in args)
        return tuple(texts), min(inner, default=pos)

    def _value(self, temp: str) -> str:
        pos = self._written_at[temp]
        op, (args, first) = self._statements[pos].op, self._operands(pos)
        before = self.block(self._starts[temp], first)
        if op == "HLOAD":
            before, value = [*before, statement_text(op, temp, args)], temp
        else:
            value = args[0] if op == "MOVE" else expression_text(op, args)
        return f"BEGIN {' '.join(before)} RETURN {value} END" if before else value
