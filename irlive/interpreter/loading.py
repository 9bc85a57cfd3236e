"""Statements made ready to run: every label and literal has become a number."""

from irlive import limits
from irlive.errors import quote
from irlive.interpreter.demands import Demands
from irlive.interpreter.values import Code, Fault, null
from irlive.ir import JUMPS, Op, Procedure, Unit
from irlive.machine import WORD_BYTES, wrap

FIRST_PROCEDURE_ADDRESS = 0x40_0000
UNKNOWN_NAME = -1  # in place of the op of a statement that the Kanga interpreters stop at

Instruction = tuple[int, int, int, int, int]  # op, dest, left, right, literal


class Loader:
    def __init__(self, unit: Unit, demands: Demands) -> None:
        self._unit = unit
        self._demands = demands
        self._addresses: dict[str, int] = {}
        self._names: dict[int, str] = {}
        self._code: dict[Procedure, list[Instruction]] = {}
        self._known = set(unit.procedures)
        if unit.is_kanga and demands.grader:
            self._known.update(*(procedure.labels for procedure in unit.procedures.values()))
        for name in unit.procedures:
            self._address(name)

    def instructions(self, procedure: Procedure) -> list[Instruction]:
        if procedure not in self._code:
            if self._demands.grader and procedure.frame:
                _check_size(procedure.name, procedure.frame.slots)
            self._code[procedure] = [
                self._instruction(procedure, pos) for pos in range(len(procedure))
            ]
        return self._code[procedure]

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
            if self._demands.grader and literal not in self._known:
                op = UNKNOWN_NAME
        elif literal == 0 and op in (Op.MOVE, Op.RETURN):
            number = null(0, procedure.offsets[pos])
        else:
            number = wrap(literal or 0)
        return op, dest, left, right, number

    def _address(self, name: str) -> int:
        """Unknown names get addresses too: only calling one is a fault."""
        fresh = FIRST_PROCEDURE_ADDRESS + WORD_BYTES * len(self._addresses)
        address = self._addresses.setdefault(name, fresh)
        self._names[address] = name
        return Code(address) if self._demands.addresses else address


def _check_size(name: str, slots: int) -> None:
    if slots > limits.STRICT_SLOTS:
        limit = f"the Kanga interpreters' limit of {limits.STRICT_SLOTS:,} slots"
        raise Fault(f"the frame of {quote(name)} is larger than {limit}")
