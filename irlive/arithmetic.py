"""What the seven operators compute, for the interpreter and for constant folding."""

import operator
from collections.abc import Callable
from typing import Final

from irlive.ir import Op


def _divide(left: int, right: int) -> int:
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


# Results still have to be wrapped to 32 bits.
COMPUTE: Final[dict[int, Callable[[int, int], int]]] = {
    Op.LT: lambda left, right: 1 if left < right else 0,
    Op.LE: lambda left, right: 1 if left <= right else 0,
    Op.NE: lambda left, right: 1 if left != right else 0,
    Op.PLUS: operator.add,
    Op.MINUS: operator.sub,
    Op.TIMES: operator.mul,
    Op.DIV: _divide,
}
