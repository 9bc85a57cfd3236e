"""The registers that the courses' last stage, from Kanga to MIPS, overwrites of its own accord.

No Kanga interpreter shows this, so Kanga that keeps a value in one fails only once it is MIPS.
"""

from typing import Final

from irlive.ir.machine import REGISTER, V0, V1
from irlive.ir.quads import Op

SYSTEM_CALLS: Final = (Op.PRINT, Op.HALLOCATE)
DESTROYED_BY_SYSTEM_CALL: Final = (REGISTER["a0"], V0, V1)
OPERATOR_SCRATCH: Final = REGISTER["a0"]  # some translators load each second operand into it
