"""Statements made ready to run: every label and literal has become a number."""

from irlive.courses.frames import size_misfit
from irlive.courses.interpreters import Place, misdirected, name_table
from irlive.errors import quote
from irlive.interpreter.demands import Demands
from irlive.interpreter.values import Code, Fault, LimitReached, null
from irlive.ir import JUMPS, NONE, Op, Procedure, Unit
from irlive.machine import WORD_BYTES, wrap

_FIRST_PROCEDURE_ADDRESS = 0x40_0000
FAULTY = -1  # in place of the op of a statement that the Kanga interpreters stop or stray at

Instruction = tuple[int, int, int, int, int]  # op, dest, left, right, literal


class Loader:
    def __init__(self, unit: Unit, demands: Demands) -> None:
        self._unit = unit
        self._demands = demands
        self._addresses: dict[str, int] = {}
        self._names: dict[int, str] = {}
        self._code: dict[Procedure, list[Instruction]] = {}
        self._table = name_table(unit) if unit.is_kanga and demands.grader else {}
        self._faults: list[Fault] = []
        self._strays: list[str] = []
        for name in unit.procedures:
            self._address(name)

    def instructions(self, procedure: Procedure) -> list[Instruction]:
        if procedure not in self._code:
            if self._demands.grader and (problem := size_misfit(procedure)):
                raise LimitReached(problem)
            code = [self._instruction(procedure, pos) for pos in range(len(procedure))]
            if self._demands.grader and self._unit.is_kanga:
                self._misdirect(procedure, code)
            self._code[procedure] = code
        return self._code[procedure]

    def fault(self, number: int) -> Fault:
        """Of a FAULTY instruction."""
        return self._faults[number]

    def stray(self, target: int) -> Place:
        """Where a jump with a negative target leads."""
        if (name := self._strays[~target]) not in self._table:
            raise Fault(f"label {quote(name)} is not defined")
        return self._table[name]

    def entry(self, callee: Procedure) -> Place:
        return self._table.get(callee.name, (callee, 0))

    def name_at(self, address: Code) -> str:
        return self._names[address]

    def callee(self, address: int, variable: int) -> Procedure:
        name = self._names.get(address)
        if name is None or (self._demands.addresses and not isinstance(address, Code)):
            message = f"cannot call {address:d}, which is not a procedure's address"
            raise Fault(message, None, variable)
        if name not in self._unit.procedures:
            raise Fault(f"no procedure is named {quote(name)}")
        return self._unit.procedures[name]

    def _instruction(self, procedure: Procedure, pos: int) -> Instruction:
        op, dest, left, right, literal, _ = procedure[pos]
        if op in JUMPS:
            number = procedure.jump_target(pos)
        elif isinstance(literal, str):
            number = self._address(literal)
            is_known = literal in self._unit.procedures or literal in self._table
            if self._demands.grader and not is_known:
                hint = "the Kanga interpreters stop even if it is never called"
                return self._faulty(Fault(f"no procedure is named {quote(literal)}", hint))
        elif literal == 0 and op in (Op.MOVE, Op.RETURN):
            number = null(0, procedure.offsets[pos])
        else:
            number = wrap(literal or 0)
        return op, dest, left, right, number

    def _misdirect(self, procedure: Procedure, code: list[Instruction]) -> None:
        for pos, problem in misdirected(self._unit, procedure):
            if not self._demands.quirks:
                code[pos] = self._faulty(Fault(problem))
            elif procedure.ops[pos] in JUMPS:
                code[pos] = (*code[pos][:4], ~len(self._strays))
                self._strays.append(procedure.jump_label(pos))

    def _faulty(self, fault: Fault) -> Instruction:
        self._faults.append(fault)
        return FAULTY, NONE, NONE, NONE, len(self._faults) - 1

    def _address(self, name: str) -> int:
        """Unknown names get addresses too: only calling one is a fault."""
        fresh = _FIRST_PROCEDURE_ADDRESS + WORD_BYTES * len(self._addresses)
        address = self._addresses.setdefault(name, fresh)
        self._names[address] = name
        return Code(address) if self._demands.addresses else address
