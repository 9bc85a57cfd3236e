"""The productions of Kanga. grammar/kanga.ebnf is the reference."""

from irlive.base.ply_driver import Token, rule
from irlive.ir.machine import FIRST_SLOT, REGISTER
from irlive.ir.packed import Frame
from irlive.ir.quads import OP_NAMED, Op, Quad
from irlive.ir.reading.common_rules import CommonRules, Operand


class KangaRules(CommonRules):
    dialect = "kanga"

    @rule("main_header : MAIN count count count", "header : LABEL count count count")
    def header(self, name: Token, params: Token, slots: Token, most_arguments: Token) -> None:
        frame = Frame(slots.value, most_arguments.value)
        self.open(name.value, self.argument_count(params), name.lexpos, frame)

    @rule("procedure : header body END")
    def end_of_procedure(self, header: None, body: None, keyword: Token) -> None:
        self.end(header, body, keyword)

    @rule("count : LBRACKET NUMBER RBRACKET")
    def count(self, _open: Token, number: Token, _close: Token) -> Token:
        return number

    @rule("variable : REGISTER")
    def register(self, name: Token) -> Operand:
        return Operand(REGISTER[name.value], None, name.lexpos)

    @rule("slot : SPILLEDARG NUMBER")
    def slot(self, keyword: Token, number: Token) -> Operand:
        return Operand(FIRST_SLOT + number.value, None, keyword.lexpos)

    @rule("in_variable : variable", "operand : simple")
    def flat_operand(self, operand: Operand) -> Operand:
        return operand

    @rule("item : ALOAD variable slot", "item : ASTORE slot variable")
    def stack_access(self, keyword: Token, dest: Operand, value: Operand) -> None:
        statement = Quad(OP_NAMED[keyword.type], dest.variable, right=value.variable)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : PASSARG NUMBER variable")
    def passarg(self, keyword: Token, index: Token, value: Operand) -> None:
        if index.value == 0:
            hint = "PASSARG 1 arrives in the callee's SPILLEDARG 0"
            raise self.source.error(index.lexpos, "PASSARG counts from 1", hint)
        statement = Quad(Op.PASSARG, right=value.variable, literal=index.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : CALL simple")
    def call(self, keyword: Token, callee: Operand) -> None:
        self.procedure.append(callee.operand_of(Op.CALL), keyword.lexpos)
