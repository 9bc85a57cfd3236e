"""What a run holds in its variables and its heap. A value that may fault knows its origin."""

from typing import NamedTuple

from irlive.backend.courses.quirks import moved_offset
from irlive.base import limits
from irlive.base.source import Source
from irlive.ir.machine import WORD_BYTES, compute, wrap
from irlive.ir.packed import Unit
from irlive.ir.quads import KEYWORD, NONE, Op

_BASE = 0x1000_0000  # far from the small numbers that might be used as addresses by mistake
NO_NUMBER = "to the Kanga interpreters an address is not a number"


class Unset(NamedTuple):
    """The lack of a value. It may be copied, but not used."""

    cause: str  # one of the templates below
    variable: int = NONE
    offset: int = 0

    def origin(self, unit: Unit) -> str:
        name = None if self.variable == NONE else unit.spell(self.variable)
        return self.cause.format(name=name, place=unit.where(self.offset))


NEVER_SET = "{name} was never set"
COPIED_UNSET = "{name} had not been set when {place} read it"
EMPTY_WORD = "{place} loaded a heap word to which nothing had been stored"
LOST_IN_CALL = "the call at {place} destroyed {name}"
LOST_IN_SYSTEM_CALL = "{place} becomes a system call in MIPS, which destroys {name}"


class Destroyed(NamedTuple):
    """What a Kanga register holds after a call, until it is written again."""

    call_offset: int


class Null(int):
    """The literal 0, or a sum with it. If it is used as an address, the fault names its line."""

    offset: int


class HeapBlock(NamedTuple):
    start: int
    size: int
    offset: int


class Address(int):
    """An address that knows its block. Only a run that checks addresses makes these."""

    block: HeapBlock
    stepped_back_at: int | None = None  # the offset of a statement that took it back to the start


class ProcedureAddress(int):
    """The address of a procedure. Only a run that checks addresses makes these."""


class AddressDependent(int):
    """In the Piglet interpreters, a number that depends on where a block or a procedure lies."""


ANY_ADDRESS = (Address, ProcedureAddress)
Value = int | Unset | Destroyed | None  # None: not written yet


def null(number: int, offset: int) -> Null:
    value = Null(number)
    value.offset = offset
    return value


def address(number: int, block: HeapBlock) -> Address:
    value = Address(number)
    value.block = block
    return value


class Fault(Exception):
    """The program did something that has no meaning. The main loop adds the place.

    If a `variable` is to blame, the hint will say where its value came from.
    """

    def __init__(self, message: str, hint: str | None = None, variable: int = NONE) -> None:
        self.message = message
        self.hint = hint
        self.variable = variable


class ReachedError(Exception):
    """The program ends as at an ERROR statement."""


class LimitReached(Fault):
    """The program may be right, but needs more than a run allows."""


class Heap:
    """A heap that does not check a block's bounds.

    pgi.jar does not either, and some course programs write one word past an array. A spare word
    after each block keeps such a write harmless.
    """

    def __init__(self, source: Source) -> None:
        self.words: list[Value] | dict[int, Value] = []
        self._source = source

    def allocate(self, size: int, offset: int) -> int:
        if size < 0:
            raise Fault(f"cannot allocate {size} bytes")
        start, words = len(self.words), -(-size // WORD_BYTES)
        if (start + words) * WORD_BYTES > limits.RUN_HEAP_BYTES:
            megabytes = limits.RUN_HEAP_BYTES // limits.MEGABYTE
            raise LimitReached(
                f"allocating {size:,} bytes would pass the heap's limit of {megabytes} MB"
            )
        assert isinstance(self.words, list)
        self.words += [None] * (words + 1)
        return _BASE + start * WORD_BYTES

    def index(self, base: int, displacement: int, variable: int) -> int:
        """Return the index in `words` that an HLOAD or HSTORE means. `variable` holds `base`."""
        location = wrap(base + displacement)
        index, misalignment = divmod(location - _BASE, WORD_BYTES)
        if not 0 <= index < len(self.words):
            raise self._no_address(f"address {location} is outside the heap", base, variable)
        if misalignment and base % WORD_BYTES:
            raise Fault(f"address {location} is not a multiple of {WORD_BYTES}", None, variable)
        if misalignment:
            hint = f"offsets count bytes, and a word has {WORD_BYTES}"
            raise Fault(f"the offset {displacement} is not a multiple of {WORD_BYTES}", hint)
        return index

    def _no_address(self, message: str, base: int, variable: int) -> Fault:
        if not isinstance(base, Null):
            return Fault(message, None, variable)
        line = self._source.line(base.offset)
        return Fault(message, f"it is a null address, from the 0 at line {line}", variable)


class CheckedHeap(Heap):
    """The Kanga interpreters' heap, in which an address is a block and an offset within it."""

    def allocate(self, size: int, offset: int) -> int:
        if size % WORD_BYTES:
            hint = f"the Kanga interpreters allocate whole words of {WORD_BYTES} bytes only"
            raise Fault(f"the size {size} is not a multiple of {WORD_BYTES}", hint)
        start = super().allocate(size, offset)
        return address(start, HeapBlock(start, size, offset))

    def index(self, base: int, displacement: int, variable: int) -> int:
        if not isinstance(base, Address):
            is_procedure = isinstance(base, ProcedureAddress)
            found = "a procedure's address" if is_procedure else f"the number {base:d}"
            raise self._no_address(f"expected a block's address, found {found}", base, variable)
        byte = base - base.block.start + displacement
        if not 0 <= byte < base.block.size:
            raise self._outside(byte, base.block)
        return super().index(base, displacement, variable)

    def moved(self, op: int, first: int, second: int, statement: int) -> Address:
        """Apply an operator, of whose operands at least one is an address."""
        if op == Op.PLUS and isinstance(second, Address):
            first, second = second, first
        is_step = op in (Op.PLUS, Op.MINUS) and not isinstance(second, ANY_ADDRESS)
        if not (is_step and isinstance(first, Address)):
            raise self.no_number(op)
        offset = first - first.block.start
        result = self.at(first.block, byte := compute(op, offset, second))
        result.stepped_back_at = first.stepped_back_at
        if byte % WORD_BYTES:
            hint = "the Kanga interpreters round an address down to a whole word"
            raise Fault(f"the offset {byte} is not a multiple of {WORD_BYTES}", hint)
        if moved_offset(op, offset, second) != byte:
            result.stepped_back_at = statement
        return result

    def at(self, block: HeapBlock, byte: int) -> Address:
        if not 0 <= byte <= block.size:
            raise self._outside(byte, block)
        return address(block.start + byte, block)

    def no_number(self, op: int) -> Fault:
        hint = f"{NO_NUMBER}: one can only add a number to it, or subtract one"
        return Fault(f"{KEYWORD[op]} is applied to an address", hint)

    def _outside(self, byte: int, block: HeapBlock) -> Fault:
        line = self._source.line(block.offset)
        message = f"offset {byte} is outside the block of {block.size} bytes from line {line}"
        return Fault(message, "the Kanga interpreters check bounds; the Piglet ones do not")
