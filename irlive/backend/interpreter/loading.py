"""Prepares a run: what it checks, and each procedure with its labels and literals as numbers."""

from functools import partial
from typing import Final, NamedTuple

from irlive.backend.courses.languages import frame_size_problem
from irlive.backend.courses.quirks import CodePosition, misdirected, name_table
from irlive.backend.interpreter.values import Fault, LimitReached, ProcedureAddress, null
from irlive.base.wording import quote
from irlive.ir.machine import WORD_BYTES, wrap
from irlive.ir.packed import PackedProcedure, Unit
from irlive.ir.quads import JUMPS, NONE, Op, Quad

_FIRST_PROCEDURE_ADDRESS = 0x40_0000
FAULTY = -1  # replaces the op of a statement at which the Kanga interpreters stop or go astray


class RunOptions(NamedTuple):
    check_convention: bool = True  # a call destroys the t, a and v1 registers, and keeps s0-s7
    check_stale_copies: bool = True  # even copying what a call destroyed is a fault
    check_frames: bool = False  # a PASSARG fits the caller's header and the callee's
    check_addresses: bool = False  # an address is no number, and stays within its block
    course_limits: bool = False  # the run keeps to the limits of the Kanga interpreters
    follow_quirks: bool = False  # the interpreters' quirks are followed, not reported
    check_system_calls: bool = False  # PRINT and HALLOCATE destroy registers, as in MIPS


PLAIN: Final = RunOptions()


def run_options(lenient: bool, strict: bool) -> RunOptions:
    return RunOptions(
        check_convention=not lenient,
        check_frames=strict,
        check_addresses=strict,
        course_limits=strict,
        check_system_calls=strict,
    )


class LoadedStatement(NamedTuple):
    """A quad whose literal has become `number`, together with its offset in the source.

    A jump's number is its target, or is negative if the jump is misdirected. The number of a FAULTY
    statement says which fault it raises.
    """

    op: int
    dest: int
    left: int
    right: int
    number: int
    offset: int


class Loader:
    def __init__(self, unit: Unit, options: RunOptions) -> None:
        self._unit = unit
        self._options = options
        self._addresses: dict[str, int] = {}
        self.names: dict[int, str] = {}
        self._code: dict[PackedProcedure, list[LoadedStatement]] = {}
        self._table = name_table(unit) if unit.is_kanga and options.course_limits else {}
        self._faults: list[Fault] = []
        self._misdirected: list[str] = []
        for name in unit.procedures:
            self._address(name)

    def load(self, procedure: PackedProcedure) -> list[LoadedStatement]:
        if procedure not in self._code:
            if self._options.course_limits and (problem := frame_size_problem(procedure)):
                raise LimitReached(problem)
            code = list(map(partial(self._loaded, procedure), procedure, procedure.offsets))
            if self._options.course_limits and self._unit.is_kanga:
                self._misdirect(procedure, code)
            self._code[procedure] = code
        return self._code[procedure]

    def fault(self, number: int) -> Fault:
        """Return the fault of the FAULTY statement with this number."""
        return self._faults[number]

    def misdirected_target(self, target: int) -> CodePosition:
        """Return where the jump with this negative number leads."""
        if (name := self._misdirected[~target]) not in self._table:
            raise Fault(f"label {quote(name)} is not defined")
        return self._table[name]

    def entry(self, callee: PackedProcedure) -> CodePosition:
        return self._table.get(callee.name, (callee, 0))

    def callee(self, address: int, variable: int) -> PackedProcedure:
        name = self.names.get(address)
        is_number = self._options.check_addresses and not isinstance(address, ProcedureAddress)
        if name is None or is_number:
            message = f"cannot call {address:d}, which is not a procedure's address"
            raise Fault(message, None, variable)
        if name not in self._unit.procedures:
            raise Fault(f"no procedure is named {quote(name)}")
        return self._unit.procedures[name]

    def _loaded(self, procedure: PackedProcedure, quad: Quad, offset: int) -> LoadedStatement:
        op, dest, left, right, literal, _ = quad
        if not isinstance(literal, str):
            may_be_null = literal == 0 and op in (Op.MOVE, Op.RETURN)
            number = null(0, offset) if may_be_null else wrap(literal or 0)
        elif op in JUMPS:
            number = procedure.labels[literal]
        else:
            number = self._address(literal)
            is_known = literal in self._unit.procedures or literal in self._table
            if self._options.course_limits and not is_known:
                hint = "the Kanga interpreters stop even if it is never called"
                return self._faulty(Fault(f"no procedure is named {quote(literal)}", hint), offset)
        return LoadedStatement(op, dest, left, right, number, offset)

    def _misdirect(self, procedure: PackedProcedure, code: list[LoadedStatement]) -> None:
        for pos, problem in misdirected(self._unit, procedure):
            if not self._options.follow_quirks:
                code[pos] = self._faulty(Fault(problem), procedure.offsets[pos])
            elif procedure.ops[pos] in JUMPS:
                code[pos] = code[pos]._replace(number=~len(self._misdirected))
                self._misdirected.append(procedure.jump_label(pos))

    def _faulty(self, fault: Fault, offset: int) -> LoadedStatement:
        self._faults.append(fault)
        return LoadedStatement(FAULTY, NONE, NONE, NONE, len(self._faults) - 1, offset)

    def _address(self, name: str) -> int:
        """Give a name its address. An unknown name gets one too, as only calling it is a fault."""
        fresh = _FIRST_PROCEDURE_ADDRESS + WORD_BYTES * len(self._addresses)
        address = self._addresses.setdefault(name, fresh)
        self.names[address] = name
        return ProcedureAddress(address) if self._options.check_addresses else address
