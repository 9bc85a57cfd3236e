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

    @rule("register : REGISTER")
    def register(self, name: Token) -> int:
        return REGISTER[name.value]

    @rule("simple : REGISTER")
    def register_operand(self, name: Token) -> Operand:
        return Operand(REGISTER[name.value], None, name.lexpos)

    @rule("slot : SPILLEDARG NUMBER")
    def slot(self, _keyword: Token, number: Token) -> int:
        return FIRST_SLOT + int(number.value)

    @rule("item : CJUMP register LABEL")
    def cjump(self, keyword: Token, condition: int, target: Token) -> None:
        statement = Quad(Op.CJUMP, left=condition, literal=target.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : HSTORE register integer register")
    def hstore(self, keyword: Token, base: int, offset: Token, value: int) -> None:
        statement = Quad(Op.HSTORE, left=base, right=value, literal=offset.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : HLOAD register register integer")
    def hload(self, keyword: Token, dest: int, base: int, offset: Token) -> None:
        self.procedure.append(Quad(Op.HLOAD, dest, base, literal=offset.value), keyword.lexpos)

    @rule("item : ALOAD register slot", "item : ASTORE slot register")
    def stack_access(self, keyword: Token, dest: int, value: int) -> None:
        self.procedure.append(Quad(OP_NAMED[keyword.type], dest, right=value), keyword.lexpos)

    @rule("item : PASSARG NUMBER register")
    def passarg(self, keyword: Token, index: Token, value: int) -> None:
        if index.value == 0:
            hint = "PASSARG 1 arrives in the callee's SPILLEDARG 0"
            raise self.source.error(index.lexpos, "PASSARG counts from 1", hint)
        statement = Quad(Op.PASSARG, right=value, literal=index.value)
        self.procedure.append(statement, keyword.lexpos)

    @rule("item : PRINT simple", "item : CALL simple")
    def print_or_call(self, keyword: Token, value: Operand) -> None:
        self.procedure.append(value.operand_of(OP_NAMED[keyword.type]), keyword.lexpos)

    @rule("item : MOVE register exp")
    def move(self, keyword: Token, dest: int, expression: Quad) -> None:
        self.procedure.append(expression._replace(dest=dest), keyword.lexpos)

    @rule("exp : simple")
    def copy(self, value: Operand) -> Quad:
        return value.operand_of(Op.MOVE)

    @rule("exp : HALLOCATE simple")
    def allocation(self, _keyword: Token, size: Operand) -> Quad:
        return size.operand_of(Op.HALLOCATE)

    @rule("exp : OPERATOR register simple")
    def operation(self, operator: Token, left: int, right: Operand) -> Quad:
        return right.operand_of(OP_NAMED[operator.value], left)
