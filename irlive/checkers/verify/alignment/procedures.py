"""Guesses which procedure of the target stands for which of the source.

Any one-to-one choice is sound, since each pair is then proved. A bad choice only fails.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable

from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import Op


def match_procedures(source: Unit, target: Unit) -> dict[str, PackedProcedure]:
    """Return a target procedure for each source name. Match by name, then shape, then order."""
    matched: dict[str, PackedProcedure] = {}
    sources, others = _in_order_of_mention(source), _in_order_of_mention(target)
    likenesses: list[Callable[[PackedProcedure], Hashable]] = [
        lambda each: each.name,
        lambda each: (_shape(each), *map(each.ops.count, (Op.CJUMP, Op.HLOAD, Op.TIMES))),
        _shape,
        lambda each: each.params,
        lambda each: None,
    ]
    for likeness in likenesses:
        alike = defaultdict(list)
        for procedure in reversed(others):
            alike[likeness(procedure)].append(procedure)
        for procedure in sources:
            if candidates := alike[likeness(procedure)]:
                matched[procedure.name] = candidates.pop()
        taken = set(matched.values())
        # MAIN matches by name alone.
        sources = [each for each in sources if each.name not in matched and each.name != MAIN]
        others = [each for each in others if each not in taken and each.name != MAIN]
    return matched


def _shape(procedure: PackedProcedure) -> tuple[int, ...]:
    return procedure.params, *map(procedure.ops.count, (Op.PRINT, Op.HSTORE, Op.CALL))


def _in_order_of_mention(unit: Unit) -> list[PackedProcedure]:
    """Order the procedures from MAIN outward, which neither renaming nor reordering changes."""
    order, seen = [], set()
    for root in sorted(unit.procedures, key=lambda name: name != MAIN):
        pending = [root]
        for name in pending:
            if name in unit.procedures and name not in seen:
                seen.add(name)
                order.append(unit.procedures[name])
                pending += order[-1].procedure_mentions().values()
    return order
