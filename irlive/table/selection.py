"""Finds the rows that are to be shown. A procedure's are kept as a flag for each position."""

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING

from bitarray import bitarray

from irlive.base.errors import IRError
from irlive.base.wording import count_of, listed
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.def_use import def_use
from irlive.liveness.live_sets import LiveSets
from irlive.table.shown import Shown

if TYPE_CHECKING:  # the table starts sooner without it
    from irlive.liveness.ranges import Ranges


def variables_of(unit: Unit, shown: Shown) -> list[int]:
    try:
        return list(map(unit.read_variable, shown.variables))
    except ValueError as error:
        raise IRError(f"--var: {error}", unit.source.path) from None


def at_places(unit: Unit, procedure: PackedProcedure, shown: Shown) -> bitarray:
    """Flag the rows at the chosen lines and positions. That needs no solving."""
    flags = _every_row(len(procedure))
    if shown.positions:
        flags.setall(0)
        for positions in shown.positions:
            flags[min(positions.start, len(flags)) : min(positions.stop, len(flags))] = 1
    if shown.lines and flags.any():
        at_lines = bitarray(len(procedure))
        for lines in shown.lines:
            offsets = range(*map(unit.source.line_offset, (lines.start, lines.stop)))
            at_lines |= bitarray(map(offsets.__contains__, procedure.offsets))
        flags &= at_lines
    return flags


def with_variables(unit: Unit, sets: LiveSets, shown: Shown) -> bitarray:
    """Flag the rows whose def, use, in or out has one of the chosen variables."""
    if not shown.variables:
        return _every_row(len(sets))
    flags = bitarray(len(sets))
    for variable in variables_of(unit, shown):
        flags |= sets.positions_with(variable)
    return flags


def ranges_to_show(analysis: Analysis, shown: Shown) -> "Ranges | None":
    """Return None for a procedure that has none of the chosen variables."""
    if not shown.variables:
        return analysis.ranges()
    chosen = analysis.sets.def_use.variables().intersection(variables_of(analysis.unit, shown))
    if not chosen:
        return None
    ranges = analysis.ranges()
    return ranges._replace(bounds={each: ranges.bounds[each] for each in sorted(chosen)})


def _every_row(count: int) -> bitarray:
    """Flag every row. `bitarray.util` has `ones`, but importing it slows a small file down."""
    return ~bitarray(count)


def flagged_rows(flags: bitarray, blocks: BasicBlocks | None) -> Sequence[int]:
    """Return the flagged positions, or else the first position of each block that has one."""
    if blocks and flags.all():
        return blocks.starts[:-1]
    if blocks:
        return sorted({blocks.starts[blocks.block_of(pos)] for pos in flags.search(1)})
    return range(len(flags)) if flags.all() else array("I", flags.search(1))


def why_no_row(unit: Unit, shown: Shown) -> IRError:
    """Name the first option that leaves no row by itself, and say what there is."""
    procedures = unit.chosen_procedures(shown.procedures)
    subject = listed([each.name for each in procedures]) if shown.procedures else "the file"

    def leaves_no_row(alone: Shown) -> bool:
        return not any(at_places(unit, each, alone).any() for each in procedures)

    reason, hint = "no row meets all of the options at once", None
    if leaves_no_row(Shown(lines=shown.lines)):
        first = unit.source.line(min(min(each.offsets) for each in procedures))
        last = unit.source.line(max(max(each.offsets) for each in procedures))
        reason = f"no statement of {subject} starts on the lines that --line names"
        hint = f"its statements are on lines {first} to {last}"
    elif leaves_no_row(Shown(positions=shown.positions)):
        reason = f"{subject} has none of the positions that --pos names"
        hint = f"its positions go from 0 to {max(map(len, procedures)) - 1}"
    elif wanted := variables_of(unit, shown):
        mentioned = set[int]().union(
            *(def_use(unit, each, shown.rules).variables() for each in procedures)
        )
        if mentioned.isdisjoint(wanted):
            reason = f"{subject} never mentions {' or '.join(map(unit.spell, wanted))}"
            names = listed(list(map(unit.spell, sorted(mentioned))))
            hint = f"it has {count_of(len(mentioned), 'variable')}: {names}".removesuffix(": ")
    return IRError(f"nothing is shown, because {reason}", unit.source.path, hint=hint)
