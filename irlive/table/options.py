"""Says what to show of a file, and finds those rows and variables."""

from array import array
from collections.abc import Sequence
from typing import Final, NamedTuple

from bitarray import bitarray

from irlive.base.errors import IRError
from irlive.base.wording import count_of, listed, quote
from irlive.ir.packed import PackedProcedure, Unit
from irlive.liveness.analysis import Analysis
from irlive.liveness.def_use import def_use

# The views.
TABLE: Final = "table"
ROUNDS: Final = "rounds"
FLOW_GRAPH: Final = "flow graph"
SUMMARY: Final = "summary"
RANGES: Final = "ranges"
INTERFERENCE: Final = "interference"

COLUMNS: Final = ("pos", "line", "label", "statement", "succ", "def", "use", "in", "out")
BLOCK_COLUMNS: Final = ("block", "pos", "line", "label", "loop_depth", *COLUMNS[4:])
NUMBER_COLUMNS: Final = ("block", "pos", "line", "column", "loop_depth", "pressure", "params")
SET_COLUMNS: Final = ("def", "use", "in", "out", "dies", "across")
DATA_NAMES: Final = {"label": "labels", "statement": "text"}  # in CSV and JSON
_FURTHER_COLUMNS = (
    "dies",
    "across",
    "pressure",
    "loop_depth",
    "params",
    "column",
    "procedure",
    "file",
)
_PARTS_OF_A_STATEMENT = ("op", "dest", "args")


class TableOptions(NamedTuple):
    """An empty field means all. A row must match `lines`, `positions` and `variables` at once."""

    view: str = TABLE
    rules: str = "sound"
    procedures: Sequence[str] = ()
    order: str = "backward"  # of the rounds
    lines: Sequence[range] = ()
    positions: Sequence[range] = ()
    variables: Sequence[str] = ()  # as they were typed, since each file has its own dialect
    columns: Sequence[str] = ()
    more_columns: Sequence[str] = ()  # they follow the usual ones
    blocks: bool = False  # a row is a basic block, and not a statement

    def usual_columns(self) -> tuple[str, ...]:
        return BLOCK_COLUMNS if self.blocks else COLUMNS

    def with_columns(self, typed: Sequence[str]) -> "TableOptions":
        """Choose columns by the names that any format gives them. A leading + adds them."""
        own_names = {other: name for name, other in DATA_NAMES.items()}
        are_added = bool(typed) and typed[0].startswith("+")
        typed = [name.removeprefix("+") for name in typed]
        names = [own_names.get(name, name) for name in typed]
        parts = () if self.blocks else _PARTS_OF_A_STATEMENT
        known = dict.fromkeys([*self.usual_columns(), *parts, *_FURTHER_COLUMNS])
        for index, name in enumerate(names):
            if name not in known:
                table = "a table of blocks" if self.blocks else "a table of statements"
                message = f"{table} has no column {quote(typed[index])}"
                raise IRError(message, hint=f"it has {', '.join(known)}")
            if name in names[:index]:
                raise IRError(f"the column {quote(name)} is named twice")
        return self._replace(more_columns=names) if are_added else self._replace(columns=names)


def variables_of(unit: Unit, options: TableOptions) -> list[int]:
    try:
        return list(map(unit.read_variable, options.variables))
    except ValueError as error:
        raise IRError(f"--var: {error}", unit.source.path) from None


def at_places(unit: Unit, procedure: PackedProcedure, options: TableOptions) -> bitarray:
    """Flag the rows at the chosen lines and positions. That needs no solving."""
    flags = ~bitarray(len(procedure))
    if options.positions:
        flags.setall(0)
        for positions in options.positions:
            flags[min(positions.start, len(flags)) : min(positions.stop, len(flags))] = 1
    if options.lines and flags.any():
        at_lines = bitarray(len(procedure))
        for lines in options.lines:
            offsets = range(*map(unit.source.line_offset, (lines.start, lines.stop)))
            at_lines |= bitarray(map(offsets.__contains__, procedure.offsets))
        flags &= at_lines
    return flags


def rows_to_show(analysis: Analysis, options: TableOptions) -> Sequence[int]:
    """Return the chosen positions, or in a table of blocks the blocks that have one."""
    unit, procedure, _, sets = analysis
    if not (options.lines or options.positions or options.variables):
        return range(len(sets.blocks) if options.blocks else len(sets))
    flags = at_places(unit, procedure, options)
    if options.variables:
        flags &= _with_variables(analysis, variables_of(unit, options))
    if options.blocks:
        return sorted(set(map(sets.blocks.block_of, flags.search(1))))
    return array("I", flags.search(1))


def _with_variables(analysis: Analysis, variables: list[int]) -> bitarray:
    """Flag the rows whose def, use, in or out has one of some variables."""
    from irlive.liveness.ranges import covered_points, touched_positions

    flags = bitarray(len(analysis.sets))
    for bounds in covered_points(analysis.sets, variables).values():
        for positions in touched_positions(bounds):
            flags[positions.start : positions.stop] = 1
    return flags


def why_no_row(unit: Unit, options: TableOptions) -> IRError:
    """Name the first option that leaves no row by itself, and say what there is."""
    procedures = unit.chosen_procedures(options.procedures)
    subject = _subject(options)

    def leaves_no_row(alone: TableOptions) -> bool:
        return not any(at_places(unit, each, alone).any() for each in procedures)

    reason, hint = "no row meets all of the options at once", None
    if leaves_no_row(TableOptions(lines=options.lines)):
        first = unit.source.line(min(min(each.offsets) for each in procedures))
        last = unit.source.line(max(max(each.offsets) for each in procedures))
        reason = f"no statement of {subject} starts on the lines that --line names"
        hint = f"its statements are on lines {first} to {last}"
    elif leaves_no_row(TableOptions(positions=options.positions)):
        reason = f"{subject} has none of the positions that --pos names"
        hint = f"its positions go from 0 to {max(map(len, procedures)) - 1}"
    elif missing := never_mentioned(unit, options):
        return IRError(
            f"nothing is shown, because {missing.message}", missing.path, hint=missing.hint
        )
    return IRError(f"nothing is shown, because {reason}", unit.source.path, hint=hint)


def never_mentioned(unit: Unit, options: TableOptions) -> IRError | None:
    """Name the chosen variables that no chosen procedure has, if there are any."""
    if not (wanted := variables_of(unit, options)):
        return None
    mentioned = set[int]()
    for each in unit.chosen_procedures(options.procedures):
        mentioned.update(def_use(unit, each, options.rules).variables())
        mentioned.update(() if options.view == TABLE else unit.parameters(each))
    if not (missing := [unit.spell(each) for each in wanted if each not in mentioned]):
        return None
    names = listed(list(map(unit.spell, sorted(mentioned))))
    hint = f"it has {count_of(len(mentioned), 'variable')}: {names}".removesuffix(": ")
    message = f"{_subject(options)} never mentions {' or '.join(dict.fromkeys(missing))}"
    return IRError(message, unit.source.path, hint=hint)


def _subject(options: TableOptions) -> str:
    return listed(list(dict.fromkeys(options.procedures))) if options.procedures else "the file"
