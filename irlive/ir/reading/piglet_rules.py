"""The productions of Piglet, which include those of Spiglet. grammar/piglet.ebnf is the reference.

A file counts as Spiglet if none of its expressions needed lowering.
"""

from irlive.base import limits
from irlive.base.ply_driver import Token, rule
from irlive.ir.quads import OP_NAMED, Op, Quad
from irlive.ir.reading.common_rules import CALL_WITHOUT_PARENTHESES, CommonRules, Operand
from irlive.ir.reading.labels import ParsedProcedure
from irlive.ir.reading.lowering import Lowering, PendingExpression


class PigletRules(CommonRules):
    dialect = "spiglet"
    depth = 0

    def resume(self, parsed: ParsedProcedure) -> None:
        super().resume(parsed)
        self.lowering = Lowering(parsed)

    def finish(self) -> None:
        super().finish()
        if self.lowering.new_temps:
            self.dialect = "piglet"
            self.nested_operands += self.lowering.nested_operands
            self.parsed[-1] = self.lowering.finish()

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

    @rule("item : CJUMP in_temp LABEL")
    def cjump(self, keyword: Token, condition: Operand, target: Token) -> None:
        statement = Quad(Op.CJUMP, left=condition.variable, literal=target.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : PRINT operand")
    def print(self, keyword: Token, value: Operand) -> None:
        self.procedure.append(value.operand_of(Op.PRINT), keyword.lexpos)

    @rule("item : HSTORE in_temp integer in_temp")
    def hstore(self, keyword: Token, base: Operand, offset: Token, value: Operand) -> None:
        address = self.lowering.as_evaluated(base)
        statement = Quad(Op.HSTORE, left=address, right=value.variable, literal=offset.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : HLOAD temp in_temp integer")
    def hload(self, keyword: Token, dest: Operand, base: Operand, offset: Token) -> None:
        statement = Quad(Op.HLOAD, dest.variable, base.variable, literal=offset.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : MOVE temp exp")
    def move(self, keyword: Token, dest: Operand, value: PendingExpression) -> None:
        self.procedure.append(value.quad._replace(dest=dest.variable), keyword.lexpos)

    @rule("item : MOVE temp call simple temps")
    def call_without_parentheses(
        self, keyword: Token, dest: Operand, call: Token, callee: Operand, args: list[int]
    ) -> None:
        self.depth -= 1
        self.liberties.append((call.lexpos, CALL_WITHOUT_PARENTHESES))
        statement = Quad(Op.CALL, dest.variable, right=callee.variable, literal=callee.literal)
        self.procedure.append(statement._replace(args=tuple(args)), keyword.lexpos)

    @rule("temp : TEMP NUMBER")
    def temp(self, keyword: Token, number: Token) -> Operand:
        return Operand(number.value, None, keyword.lexpos)

    @rule("simple : temp")
    def temp_operand(self, temp: Operand) -> Operand:
        return temp

    @rule("temps :", "arguments :")
    def empty_list(self) -> list[object]:
        return []

    @rule("temps : temps temp")
    def temps(self, temps: list[int], temp: Operand) -> list[int]:
        temps.append(temp.variable)
        return temps

    @rule("arguments : arguments in_temp")
    def arguments(self, arguments: list[Operand], argument: Operand) -> list[Operand]:
        arguments.append(argument)
        return arguments

    @rule("operand : exp")
    def operand(self, value: PendingExpression) -> Operand:
        return self.lowering.simple(value)

    @rule("in_temp : exp")
    def in_temp(self, value: PendingExpression) -> Operand:
        return self.lowering.in_temp(value)

    @rule("operator : OPERATOR", "allocate : HALLOCATE", "call : CALL", "begin : BEGIN")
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

    @rule("exp : operator in_temp operand")
    def operation(self, operator: Token, left: Operand, right: Operand) -> PendingExpression:
        self.depth -= 1
        first = self.lowering.as_evaluated(left)
        return PendingExpression(operator.lexpos, right.operand_of(OP_NAMED[operator.value], first))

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
        target, *temps = map(self.lowering.as_evaluated, [callee, *args])
        statement = Quad(Op.CALL, right=target, literal=callee.literal, args=tuple(temps))
        return PendingExpression(keyword.lexpos, statement)

    @rule("exp : begin body RETURN exp END")
    def statements_then_value(
        self, _begin: Token, _body: None, _return: Token, value: PendingExpression, _end: Token
    ) -> PendingExpression:
        self.depth -= 1
        self.dialect = "piglet"
        return value
