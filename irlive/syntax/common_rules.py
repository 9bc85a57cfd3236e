"""The productions that every dialect shares: files, bodies, labels and simple operands."""

from typing import NamedTuple

from irlive import limits
from irlive.ir import MAIN, NONE, OP_NAMED, Frame, Literal, Op, Procedure, Statement
from irlive.syntax.labels import ParsedProcedure
from irlive.syntax.lexer import LexerContext
from irlive.text.ply_driver import Token, rule


class Simple(NamedTuple):
    """A variable, or else a literal."""

    variable: int
    literal: Literal
    offset: int


class CommonRules:
    """Appends statements to the open procedure as they are recognised; no tree is built."""

    dialect: str

    def __init__(self, context: LexerContext) -> None:
        self.context = context
        self.source = context.source
        self.parsed: list[ParsedProcedure] = []
        self.is_bare = False
        # For `check --as`: where only irlive's grammar fits, with what the courses' ones say.
        self.extensions: list[tuple[int, str]] = []
        self.nested_operands: list[int] = []
        self.open(MAIN, 0, 0)  # for statements with no MAIN before them

    def open(self, name: str, params: int, offset: int, frame: Frame | None = None) -> None:
        self.go_on_with(ParsedProcedure(Procedure(name, params, offset, frame), []))

    def go_on_with(self, parsed: ParsedProcedure) -> None:
        self.procedure, self.labels = parsed

    def close(self, exit_statement: Statement, offset: int) -> None:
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
        self.extensions.append((0, "needs MAIN and END around the statements"))
        self.close(Statement(Op.END), len(self.source.text.rstrip()))

    @rule("main_header : MAIN")
    def main_header(self, keyword: Token) -> None:
        self.open(MAIN, 0, keyword.lexpos)
        if self.context.kanga:
            self.extensions.append((keyword.lexpos, "needs three numbers after MAIN"))

    @rule("procedure : main_header body END")
    def end(self, _header: None, _body: None, keyword: Token) -> None:
        self.close(Statement(Op.END), keyword.lexpos)

    @rule("item : LABEL")
    def label(self, name: Token) -> None:
        self.labels.append((name.value, len(self.procedure), name.lexpos))

    @rule("item : RUN")
    def run(self, token: Token) -> None:
        """The first part belongs to the open procedure, and the last is left open."""
        (more, labels), *parts = token.value
        first = len(self.procedure)
        self.labels += [(name, first + index, offset) for name, index, offset in labels]
        self.procedure.extend(more)
        if parts:
            self.finish()
            self.parsed += parts[:-1]
            self.go_on_with(parts[-1])

    @rule("item : NOOP", "item : ERROR")
    def keyword_alone(self, keyword: Token) -> None:
        self.procedure.append(Statement(OP_NAMED[keyword.type]), keyword.lexpos)

    @rule("item : JUMP LABEL")
    def jump(self, keyword: Token, target: Token) -> None:
        self.procedure.append(Statement(Op.JUMP, literal=target.value), keyword.lexpos)

    @rule("simple : LABEL", "simple : integer")
    def literal(self, token: Token) -> Simple:
        return Simple(NONE, token.value, token.lexpos)

    @rule("integer : NUMBER", "integer : NEGATIVE")
    def integer(self, token: Token) -> Token:
        return token
