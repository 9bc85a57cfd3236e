"""Piglet's productions, which include Spiglet's. grammar/piglet.ebnf is the reference.

A file is Spiglet if it never needs the lowering that these actions ask for.
"""

from irlive import limits
from irlive.ir import OP_NAMED, Op, Statement
from irlive.syntax.common_rules import CommonRules, Simple
from irlive.syntax.labels import ParsedProcedure
from irlive.syntax.lowering import Expression, Lowering, Operand
from irlive.text.ply_driver import Token, rule


class PigletRules(CommonRules):
    dialect = "spiglet"
    depth = 0

    def go_on_with(self, parsed: ParsedProcedure) -> None:
        super().go_on_with(parsed)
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
        self, _header: None, _begin: Token, _body: None, keyword: Token, value: Operand, _end: Token
    ) -> None:
        self.close(Statement(Op.RETURN, right=value.temp, literal=value.literal), keyword.lexpos)

    @rule("item : CJUMP in_temp LABEL")
    def cjump(self, keyword: Token, condition: Operand, target: Token) -> None:
        statement = Statement(Op.CJUMP, left=condition.temp, literal=target.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : PRINT operand")
    def print(self, keyword: Token, value: Operand) -> None:
        statement = Statement(Op.PRINT, right=value.temp, literal=value.literal)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : HSTORE in_temp integer in_temp")
    def hstore(self, keyword: Token, base: Operand, offset: Token, value: Operand) -> None:
        address = self.lowering.as_evaluated(base)
        statement = Statement(Op.HSTORE, left=address, right=value.temp, literal=offset.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : HLOAD temp in_temp integer")
    def hload(self, keyword: Token, dest: Simple, base: Operand, offset: Token) -> None:
        statement = Statement(Op.HLOAD, dest.variable, base.temp, literal=offset.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : MOVE temp exp")
    def move(self, keyword: Token, dest: Simple, value: Expression) -> None:
        self.procedure.append(value.assigned_to(dest.variable), keyword.lexpos)

    @rule("item : MOVE temp call simple temps")
    def call_without_parentheses(
        self, keyword: Token, dest: Simple, call: Token, callee: Simple, args: list[int]
    ) -> None:
        self.depth -= 1
        self.extensions.append((call.lexpos, "needs parentheses around a call's arguments"))
        statement = Statement(Op.CALL, dest.variable, right=callee.variable, literal=callee.literal)
        self.procedure.append(statement._replace(args=tuple(args)), keyword.lexpos)

    @rule("temp : TEMP NUMBER")
    def temp(self, keyword: Token, number: Token) -> Simple:
        return Simple(number.value, None, keyword.lexpos)

    @rule("simple : temp")
    def temp_operand(self, temp: Simple) -> Simple:
        return temp

    @rule("temps :", "arguments :")
    def empty_list(self) -> list[object]:
        return []

    @rule("temps : temps temp")
    def temps(self, temps: list[int], temp: Simple) -> list[int]:
        temps.append(temp.variable)
        return temps

    @rule("arguments : arguments in_temp")
    def arguments(self, arguments: list[Operand], argument: Operand) -> list[Operand]:
        arguments.append(argument)
        return arguments

    @rule("operand : exp")
    def operand(self, value: Expression) -> Operand:
        return self.lowering.simple(value)

    @rule("in_temp : exp")
    def in_temp(self, value: Expression) -> Operand:
        return self.lowering.in_temp(value)

    @rule("operator : OPERATOR", "allocate : HALLOCATE", "call : CALL", "begin : BEGIN")
    def enter_expression(self, keyword: Token) -> Token:
        self.depth += 1
        if self.depth > limits.NESTING:
            message = f"expressions are nested deeper than the limit of {limits.NESTING:,}"
            raise self.source.error(keyword.lexpos, message)
        if self.depth > limits.NESTING // 2:
            self.context.shortcut = None  # it counts no depth, so it stays far from the limit
        return keyword

    @rule("exp : simple")
    def copy(self, value: Simple) -> Expression:
        return Expression(value.offset, Op.MOVE, right=value.variable, literal=value.literal)

    @rule("exp : allocate operand")
    def allocation(self, keyword: Token, size: Operand) -> Expression:
        self.depth -= 1
        return Expression(keyword.lexpos, Op.HALLOCATE, right=size.temp, literal=size.literal)

    @rule("exp : operator in_temp operand")
    def operation(self, operator: Token, left: Operand, right: Operand) -> Expression:
        self.depth -= 1
        first = self.lowering.as_evaluated(left)
        op = OP_NAMED[operator.value]
        return Expression(operator.lexpos, op, first, right.temp, right.literal)

    @rule("exp : call operand LPAREN arguments RPAREN")
    def call(
        self, keyword: Token, callee: Operand, _open: Token, args: list[Operand], _close: Token
    ) -> Expression:
        self.depth -= 1
        target, *temps = map(self.lowering.as_evaluated, [callee, *args])
        return Expression(
            keyword.lexpos, Op.CALL, right=target, literal=callee.literal, args=tuple(temps)
        )

    @rule("exp : begin body RETURN exp END")
    def statements_then_value(
        self, _begin: Token, _body: None, _return: Token, value: Expression, _end: Token
    ) -> Expression:
        self.depth -= 1
        self.dialect = "piglet"
        return value
