"""Reads three-address blocks and the edges between them. grammar/blocks.ebnf is the reference."""

import re
from collections.abc import Sequence
from typing import Final, NamedTuple

from irlive.base.decoding import UNDECODED_HINT, describe_character, is_undecoded
from irlive.base.errors import IRError
from irlive.base.file_kinds import other_language_hint
from irlive.base.ply_driver import (
    Lexer,
    Token,
    UnexpectedToken,
    new_lexer,
    pattern,
    rule,
    run_parser,
)
from irlive.base.source import Source
from irlive.base.wording import quote, suggest

tokens = ("WORD", "ARROW", "NEWLINE")


def tokenize(source: Source) -> Lexer:
    return new_lexer(__name__, source.text + "\n", source)


@pattern(r"(?:```|~~~|#|//).*|[^\S\n]+")
def t_comment_or_space(token: Token) -> None:
    return None


@pattern(r"\n")
def t_NEWLINE(token: Token) -> Token:
    return token


@pattern(r"->")
def t_ARROW(token: Token) -> Token:
    return token


@pattern(r"\S+?(?=->|\s|#|//)")
def t_WORD(token: Token) -> Token:
    return token


ENTRY: Final = 0
EXIT: Final = 1
_FIXED_NAMES = {"entry": "Entry", "exit": "Exit"}
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|0[xX][0-9a-fA-F]+")
_VARIABLE = re.compile(r"(?:[^\W\d]|[$%@])[\w$.']*")
_LINE_FORMS = (
    "a line is an edge `B1 -> B2`, a block's name, or a statement: `+ a b c` for a = b + c"
)


class ThreeAddressStatement(NamedTuple):
    number: int
    operator: str
    dest: str
    operands: tuple[str, ...]

    def variables_read(self) -> list[str]:
        return [operand for operand in self.operands if not _NUMBER.fullmatch(operand)]

    def expression(self) -> str:
        return " ".join([self.operator, *self.operands])

    def __str__(self) -> str:
        return f"[{self.number}] {self.dest} = {self.expression()}"


class BlockProgram(NamedTuple):
    """The blocks: Entry, Exit, and then the rest in file order. `succ` has indexes into those."""

    blocks: dict[str, list[ThreeAddressStatement]]
    succ: list[list[int]]
    warnings: list[IRError]


def read_blocks(sources: Sequence[Source]) -> BlockProgram:
    rules = _Rules()
    for source in sources:
        try:
            rules.read(source)
        except IRError as error:
            error.hint = other_language_hint(source, reading="blocks") or error.hint
            raise
    if not rules.edges and not rules.statement_count:
        hint = other_language_hint(sources[0], reading="blocks") or _LINE_FORMS
        problem = "has no edge and no statement" if sources[0].text.strip() else "is empty"
        raise sources[0].error(0, f"the file {problem}", hint)
    names = _BlockNames(list(rules.blocks))
    succ: list[dict[int, None]] = [{} for _ in rules.blocks]
    for source, tail, head in rules.edges:
        targets = succ[names.resolve(source, tail)]
        targets[names.resolve(source, head)] = None
    mentioned = {index for index, targets in enumerate(succ) if targets}.union(*succ)
    for index, name in enumerate(rules.blocks):
        # One block alone needs no edge.
        if index > EXIT and index not in mentioned and (rules.edges or len(rules.defined_at) > 1):
            source, offset = rules.defined_at[name]
            message = f"no edge mentions block {quote(name)}"
            names.warnings.append(source.error(offset, message, _LINE_FORMS))
    return BlockProgram(rules.blocks, [list(targets) for targets in succ], names.warnings)


def _canonical(name: str) -> str:
    return _FIXED_NAMES.get(name.lower(), name)


class _Rules:
    def __init__(self) -> None:
        self.blocks: dict[str, list[ThreeAddressStatement]] = {
            name: [] for name in _FIXED_NAMES.values()
        }
        self.edges: list[tuple[Source, Token, Token]] = []
        self.statement_count = 0
        self.defined_at: dict[str, tuple[Source, int]] = {}

    def read(self, source: Source) -> None:
        self.source = source
        self.current: str | None = None
        try:
            run_parser(self, tokens, tokenize(source))
        except UnexpectedToken as problem:
            raise self._explain(problem) from None

    def _explain(self, problem: UnexpectedToken) -> IRError:
        token = problem.token
        assert token is not None  # the lexer ends the last line
        found = "the end of the line" if token.type == "NEWLINE" else quote(token.value)
        expected = "a name" if "WORD" in problem.expected else "the end of the line"
        return self.source.error(token.lexpos, f"expected {expected}, found {found}", _LINE_FORMS)

    @rule("file :", "file : file NEWLINE", "file : file line NEWLINE")
    def lines(self, *_: object) -> None:
        """Each line was stored when it was recognised."""

    @rule("word : WORD")
    def word(self, token: Token) -> Token:
        if not token.value.isprintable():
            character = next(each for each in token.value if not each.isprintable())
            hint = UNDECODED_HINT if is_undecoded(character) else None
            message = f"expected a name, found {describe_character(character)}"
            raise self.source.error(token.lexpos + token.value.index(character), message, hint)
        return token

    @rule("line : word ARROW word")
    def edge(self, tail: Token, _arrow: Token, head: Token) -> None:
        self.edges.append((self.source, tail, head))

    @rule("line : word")
    def block(self, token: Token) -> None:
        self.current = name = _canonical(token.value.removesuffix(":"))
        if not re.search(r"\w", name) or re.search(r"[=+*/%<>;,&|^!]", name):
            message = f"expected a block's name, found {quote(token.value)}"
            raise self.source.error(token.lexpos, message, _LINE_FORMS)
        if name in self.defined_at:
            source, offset = self.defined_at[name]
            hint = f"it was first defined at line {source.line(offset)} of {source.path}"
            raise self.source.error(token.lexpos, f"block {quote(name)} is defined twice", hint)
        self.defined_at[name] = self.source, token.lexpos
        self.blocks[name] = []

    @rule("line : word word word", "line : word word word word")
    def statement(self, operator: Token, dest: Token, *operands: Token) -> None:
        if "=" in operator.value.strip("=!<>") or operator.value.endswith(":"):
            message = f"expected an operator, found {quote(operator.value)}"
            raise self.source.error(operator.lexpos, message, _LINE_FORMS)
        if not _VARIABLE.fullmatch(dest.value) or dest.value == "TEMP":
            message = f"expected a variable to assign, found {quote(dest.value)}"
            raise self.source.error(dest.lexpos, message, _LINE_FORMS)
        for operand in operands:
            if not (_VARIABLE.fullmatch(operand.value) or _NUMBER.fullmatch(operand.value)):
                message = f"expected a variable or a number, found {quote(operand.value)}"
                raise self.source.error(operand.lexpos, message, _LINE_FORMS)
        if self.current is None:
            hint = "start a block first, with its name on a line of its own"
            raise self.source.error(operator.lexpos, "this statement is in no block", hint)
        if self.current in _FIXED_NAMES.values():
            raise self.source.error(operator.lexpos, f"{self.current} must be empty")
        names = tuple(operand.value for operand in operands)
        assignment = ThreeAddressStatement(self.statement_count, operator.value, dest.value, names)
        self.blocks[self.current].append(assignment)
        self.statement_count += 1


class _BlockNames:
    """Finds the block that an edge means, and forgives a slip in the name's punctuation."""

    def __init__(self, names: list[str]) -> None:
        self.warnings: list[IRError] = []
        self._index = {name: index for index, name in enumerate(names)}
        self._by_letters: dict[str, list[str]] = {}
        for name in names:
            self._by_letters.setdefault(self._letters(name), []).append(name)

    @staticmethod
    def _letters(name: str) -> str:
        return _canonical(re.sub(r"[\W_]", "", name))

    def resolve(self, source: Source, token: Token) -> int:
        name = _canonical(token.value)
        if name not in self._index:
            message = f"no block is named {quote(name)}"
            alike = self._by_letters.get(self._letters(name), [])
            if len(alike) != 1:
                raise source.error(token.lexpos, message, suggest(name, alike or self._index))
            name = alike[0]
            self.warnings.append(source.error(token.lexpos, f"{message}; taking {quote(name)}"))
        return self._index[name]
