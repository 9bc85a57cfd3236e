"""The productions that every dialect shares: files, bodies, labels and most statements."""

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


class PendingExpression(NamedTuple):
    """One operation on finished operands. Its quad has yet to learn its destination."""

    offset: int
    quad: Quad


class CommonRules:
    """Appends each statement to the open procedure as it is recognised. No tree is built.

    Each dialect says what these are: a `variable`, what may stand `in_variable`, and an `operand`.
    """

    dialect: str
    depth = 0  # of the expression that is being read

    def __init__(self, context: LexerContext) -> None:
        self.context = context
        self.source = context.source
        self.parsed: list[ParsedProcedure] = []
        self.is_bare = False
        self.liberties: list[tuple[int, str]] = []  # each with its offset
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

    def as_evaluated(self, operand: Operand) -> int:
        """Return the variable that still has an operand's value, once later ones are evaluated."""
        return operand.variable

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

    @rule("item : CJUMP in_variable LABEL")
    def cjump(self, keyword: Token, condition: Operand, target: Token) -> None:
        statement = Quad(Op.CJUMP, left=condition.variable, literal=target.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : PRINT operand")
    def print(self, keyword: Token, value: Operand) -> None:
        self.procedure.append(value.operand_of(Op.PRINT), keyword.lexpos)

    @rule("item : HSTORE in_variable integer in_variable")
    def hstore(self, keyword: Token, base: Operand, offset: Token, value: Operand) -> None:
        address = self.as_evaluated(base)
        statement = Quad(Op.HSTORE, left=address, right=value.variable, literal=offset.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : HLOAD variable in_variable integer")
    def hload(self, keyword: Token, dest: Operand, base: Operand, offset: Token) -> None:
        statement = Quad(Op.HLOAD, dest.variable, base.variable, literal=offset.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : MOVE variable exp")
    def move(self, keyword: Token, dest: Operand, value: PendingExpression) -> None:
        self.procedure.append(value.quad._replace(dest=dest.variable), keyword.lexpos)

    @rule("simple : variable")
    def variable_operand(self, variable: Operand) -> Operand:
        return variable

    @rule("operator : OPERATOR", "allocate : HALLOCATE")
    def enter_expression(self, keyword: Token) -> Token:
        self.depth += 1
        if self.depth > limits.NESTING:
            message = f"expressions are nested deeper than the limit of {limits.NESTING:,}"
            raise self.source.error(keyword.lexpos, message)
        if self.depth > limits.NESTING // 2:
            self.context.fast_path = None  # it does not count depth, so it could miss the limit
        return keyword

    @rule("exp : simple")
    def copy(self, value: Operand) -> PendingExpression:
        return PendingExpression(value.offset, value.operand_of(Op.MOVE))

    @rule("exp : allocate operand")
    def allocation(self, keyword: Token, size: Operand) -> PendingExpression:
        self.depth -= 1
        return PendingExpression(keyword.lexpos, size.operand_of(Op.HALLOCATE))

    @rule("exp : operator in_variable operand")
    def operation(self, operator: Token, left: Operand, right: Operand) -> PendingExpression:
        self.depth -= 1
        first = self.as_evaluated(left)
        return PendingExpression(operator.lexpos, right.operand_of(OP_NAMED[operator.value], first))

    @rule("simple : LABEL", "simple : integer")
    def literal(self, token: Token) -> Operand:
        return Operand(NONE, token.value, token.lexpos)

    @rule("integer : NUMBER", "integer : NEGATIVE")
    def integer(self, token: Token) -> Token:
        return token
