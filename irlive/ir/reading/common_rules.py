"""The productions that every dialect shares: files, bodies, labels and simple operands."""

from typing import Final, NamedTuple

from irlive.base import limits
from irlive.base.ply_driver import Token, rule
from irlive.ir.packed import MAIN, Frame, PackedProcedure
from irlive.ir.quads import NONE, OP_NAMED, Literal, Op, Quad
from irlive.ir.reading.labels import ParsedProcedure
from irlive.ir.reading.lexer import LexerContext

# The liberties that irlive's grammar takes. The rules note where a file uses one.
BARE_STATEMENTS: Final = "statements with no MAIN and END"
MAIN_WITHOUT_FRAME: Final = "a Kanga MAIN with no numbers"
CALL_WITHOUT_PARENTHESES: Final = "a call with no parentheses"


class Operand(NamedTuple):
    """A simple operand: a variable, or else a literal."""

    variable: int
    literal: Literal
    offset: int
    evaluated: tuple[int, int] = (0, 0)  # in Piglet, how many statements and labels came before

    def operand_of(self, op: int, left: int = NONE) -> Quad:
        return Quad(op, NONE, left, self.variable, self.literal)


class CommonRules:
    """Appends each statement to the open procedure as it is recognised. No tree is built."""

    dialect: str

    def __init__(self, context: LexerContext) -> None:
        self.context = context
        self.source = context.source
        self.parsed: list[ParsedProcedure] = []
        self.is_bare = False
        self.liberties: list[tuple[int, str]] = []  # each with its offset
        self.nested_operands: list[int] = []  # the offsets of those that needed a new temp
        self.open(MAIN, 0, 0)  # for statements with no MAIN before them

    def open(self, name: str, params: int, offset: int, frame: Frame | None = None) -> None:
        self.resume(ParsedProcedure(PackedProcedure(name, params, offset, frame), []))

    def resume(self, parsed: ParsedProcedure) -> None:
        self.procedure, self.labels = parsed

    def close(self, exit_statement: Quad, offset: int) -> None:
        self.procedure.append(exit_statement, offset)
        self.finish()

    def finish(self) -> None:
        self.parsed.append(ParsedProcedure(self.procedure, self.labels))

    def argument_count(self, number: Token) -> int:
        if number.value > limits.ARGUMENTS:
            message = f"{number.value:,} arguments are more than the limit of {limits.ARGUMENTS:,}"
            raise self.source.error(number.lexpos, message)
        return int(number.value)

    @rule(
        "file : procedures",
        "procedures : procedure",
        "procedures : procedures procedure",
        "body :",
        "body : items",
        "items : item",
        "items : items item",
    )
    def sequence(self, *_: None) -> None:
        """Each part was stored when it was recognised."""

    @rule("file : items")
    def bare_body(self, _: None) -> None:
        self.is_bare = True
        self.liberties.append((0, BARE_STATEMENTS))
        self.close(Quad(Op.END), len(self.source.text.rstrip()))

    @rule("main_header : MAIN")
    def main_header(self, keyword: Token) -> None:
        self.open(MAIN, 0, keyword.lexpos)
        if self.context.kanga:
            self.liberties.append((keyword.lexpos, MAIN_WITHOUT_FRAME))

    @rule("procedure : main_header body END")
    def end(self, _header: None, _body: None, keyword: Token) -> None:
        self.close(Quad(Op.END), keyword.lexpos)

    @rule("item : LABEL")
    def label(self, name: Token) -> None:
        self.labels.append((name.value, len(self.procedure), name.lexpos))

    @rule("item : RUN")
    def run(self, token: Token) -> None:
        """Take in what a fast path has read.

        Its first part belongs to the open procedure, and its last part is left open.
        """
        (more, labels), *parts = token.value
        first = len(self.procedure)
        self.labels += [(name, first + index, offset) for name, index, offset in labels]
        self.procedure.extend(more)
        if parts:
            self.finish()
            self.parsed += parts[:-1]
            self.resume(parts[-1])

    @rule("item : NOOP", "item : ERROR")
    def keyword_alone(self, keyword: Token) -> None:
        self.procedure.append(Quad(OP_NAMED[keyword.type]), keyword.lexpos)

    @rule("item : JUMP LABEL")
    def jump(self, keyword: Token, target: Token) -> None:
        self.procedure.append(Quad(Op.JUMP, literal=target.value), keyword.lexpos)

    @rule("simple : LABEL", "simple : integer")
    def literal(self, token: Token) -> Operand:
        return Operand(NONE, token.value, token.lexpos)

    @rule("integer : NUMBER", "integer : NEGATIVE")
    def integer(self, token: Token) -> Token:
        return token
