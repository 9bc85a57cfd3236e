"""The productions of Piglet, which include those of Spiglet. grammar/piglet.ebnf is the reference.

A file counts as Spiglet if none of its expressions needed lowering.
"""

from irlive.base.ply_driver import Token, rule
from irlive.ir.quads import Op, Quad
from irlive.ir.reading.common_rules import (
    CALL_WITHOUT_PARENTHESES,
    CommonRules,
    Operand,
    PendingExpression,
)
from irlive.ir.reading.labels import ParsedProcedure
from irlive.ir.reading.lowering import Lowering


class PigletRules(CommonRules):
    dialect = "spiglet"

    def resume(self, parsed: ParsedProcedure) -> None:
        super().resume(parsed)
        self.lowering = Lowering(parsed)

    def finish(self) -> None:
        super().finish()
        if self.lowering.new_temps:
            self.dialect = "piglet"
            self.parsed[-1] = self.lowering.finish()

    def as_evaluated(self, operand: Operand) -> int:
        return self.lowering.as_evaluated(operand)

    @rule("procedure : PROCEDURES")
    def procedures_at_once(self, token: Token) -> None:
        self.parsed += token.value.parsed
        if token.value.is_nested:
            self.dialect = "piglet"

    @rule("header : LABEL LBRACKET NUMBER RBRACKET")
    def header(self, name: Token, _open: Token, params: Token, _close: Token) -> None:
        self.open(name.value, self.argument_count(params), name.lexpos)

    @rule("procedure : header BEGIN body RETURN operand END")
    def end_of_procedure(
        self,
        _header: None,
        _begin: Token,
        _body: None,
        keyword: Token,
        value: Operand,
        _end: Token,
    ) -> None:
        self.close(value.operand_of(Op.RETURN), keyword.lexpos)

    @rule("item : MOVE variable call simple temps")
    def call_without_parentheses(
        self, keyword: Token, dest: Operand, call: Token, callee: Operand, args: list[int]
    ) -> None:
        self.depth -= 1
        self.liberties.append((call.lexpos, CALL_WITHOUT_PARENTHESES))
        statement = Quad(Op.CALL, dest.variable, right=callee.variable, literal=callee.literal)
        self.procedure.append(statement._replace(args=tuple(args)), keyword.lexpos)

    @rule("variable : TEMP NUMBER")
    def temp(self, keyword: Token, number: Token) -> Operand:
        return Operand(number.value, None, keyword.lexpos)

    @rule("temps :", "arguments :")
    def empty_list(self) -> list[object]:
        return []

    @rule("temps : temps variable")
    def temps(self, temps: list[int], temp: Operand) -> list[int]:
        temps.append(temp.variable)
        return temps

    @rule("arguments : arguments in_variable")
    def arguments(self, arguments: list[Operand], argument: Operand) -> list[Operand]:
        arguments.append(argument)
        return arguments

    @rule("operand : exp")
    def operand(self, value: PendingExpression) -> Operand:
        return self.lowering.simple(value)

    @rule("in_variable : exp")
    def in_temp(self, value: PendingExpression) -> Operand:
        return self.lowering.in_temp(value)

    @rule("call : CALL", "begin : BEGIN")
    def enter_call_or_block(self, keyword: Token) -> Token:
        return self.enter_expression(keyword)

    @rule("exp : call operand LPAREN arguments RPAREN")
    def call(
        self,
        keyword: Token,
        callee: Operand,
        _open: Token,
        args: list[Operand],
        _close: Token,
    ) -> PendingExpression:
        self.depth -= 1
        target, *temps = map(self.as_evaluated, [callee, *args])
        statement = Quad(Op.CALL, right=target, literal=callee.literal, args=tuple(temps))
        return PendingExpression(keyword.lexpos, statement)

    @rule("exp : begin body RETURN exp END")
    def statements_then_value(
        self, _begin: Token, _body: None, _return: Token, value: PendingExpression, _end: Token
    ) -> PendingExpression:
        self.depth -= 1
        self.dialect = "piglet"
        return value
