"""What `lower` writes: Spiglet that the courses' tools read."""

from irlive.errors import IRError
from irlive.ir import Unit
from irlive.limits import PIGLET_TEMPS
from irlive.simplify.names import with_usable_names
from irlive.syntax.plain import plain_spiglet


def lower_unit(unit: Unit) -> tuple[Unit, list[IRError]]:
    """The Spiglet, and warnings about it."""
    procedures = with_usable_names(list(plain_spiglet(unit).procedures.values()), kanga=False)
    warnings = []
    for procedure in procedures:
        if (highest := procedure.first_unused_temp() - 1) >= PIGLET_TEMPS:
            message = (
                f"lowered, this procedure uses TEMP {highest}; the courses' Piglet interpreters "
                f"have room for temps below {PIGLET_TEMPS:,} only"
            )
            hint = "number your temps lower, as new ones go above them; `allocate` has no limit"
            warnings.append(unit.source.error(procedure.offset, message, hint))
    return Unit(unit.source, "spiglet", procedures), warnings
