"""One statement of any of the three dialects, as a quadruple: an operation and its operands.

A variable is a non-negative int. In Spiglet and Piglet that is the temp's own number, and in Kanga
it is the number that machine.py gives a register or a slot. Sorting those ints gives the order in
which people expect to see the variables.
"""

from typing import Final, NamedTuple

NONE: Final = -1  # no variable in this field


class Op:
    """The kinds of statement. They are plain ints, not an enum, because hot loops compare them."""

    NOOP, ERROR, JUMP, CJUMP, HSTORE, HLOAD, PRINT, MOVE, HALLOCATE, CALL = range(10)
    LT, LE, NE, PLUS, MINUS, TIMES, DIV = range(10, 17)
    ALOAD, ASTORE, PASSARG, RETURN, END = range(17, 22)


KEYWORD: Final[dict[int, str]] = {op: name for name, op in vars(Op).items() if name.isupper()}
OP_NAMED: Final = {name: op for op, name in KEYWORD.items()}
OPERATORS: Final = range(Op.LT, Op.DIV + 1)
COMMUTATIVE: Final = (Op.PLUS, Op.TIMES, Op.NE)
JUMPS: Final = (Op.JUMP, Op.CJUMP)
EXITS: Final = (Op.RETURN, Op.END)
_PURE = frozenset([Op.MOVE, Op.ALOAD, Op.ASTORE, *OPERATORS])
Literal = int | str | None
# A Quad is one of these. The hottest loops use the bare tuple, which is quicker to make and unpack.
QuadFields = tuple[int, int, int, int, Literal, tuple[int, ...]]


class Quad(NamedTuple):
    """A statement. It writes the variable `dest`, and reads `left`, `right` and `args`.

        JUMP literal                  CJUMP left literal       PRINT simple
        HSTORE left literal right     HLOAD dest left literal  RETURN simple
        MOVE dest simple              MOVE dest <operator> left simple
        MOVE dest HALLOCATE simple    MOVE dest CALL simple ( args )
        ALOAD dest right              ASTORE dest right        PASSARG literal right

    A simple operand is the variable `right`, or else `literal`: a number or a procedure's name.
    """

    op: int
    dest: int = NONE
    left: int = NONE
    right: int = NONE
    literal: Literal = None
    args: tuple[int, ...] = ()


NOOP: Final = Quad(Op.NOOP)


def is_pure(op: int, literal: Literal) -> bool:
    """Tell whether a statement's only effect is its write. A divisor that may be 0 can fault."""
    if op == Op.DIV:
        return isinstance(literal, int) and literal % (1 << 32) != 0
    return op in _PURE
