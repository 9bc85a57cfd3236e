"""Writes the lines that start a file and a procedure in text output."""

from irlive.base.columns import NARROWEST
from irlive.base.terminal import Style, printable, wrap
from irlive.base.wording import count_of, display_width
from irlive.ir.packed import PackedProcedure, Unit
from irlive.table import lowered
from irlive.table.notation import legend


def file_heading(unit: Unit, rules: str, style: Style, note: str = "") -> str:
    notes = [f"{unit.language}, {rules} rules", note and _with_lowering(note, unit)]
    path, details = printable(unit.source.path), f"({'; '.join(filter(None, notes))})"
    if _fits(f"{path} {details}", style):
        return f"{style.paint(path, 'bold')} {style.paint(details, 'dim')}\n"
    return painted_lines(path, "bold", style) + painted_lines(details, "dim", style)


def sets_note(unit: Unit) -> str:
    return _with_lowering(legend(unit), unit)


def _with_lowering(note: str, unit: Unit) -> str:
    return f"{note}; {lowered.NOTE}" if unit.dialect == "piglet" else note


def procedure_heading(procedure: PackedProcedure, style: Style, more: str = "") -> str:
    name = f"{procedure.name} [{procedure.params}]"
    size = count_of(len(procedure) - 1, "statement") + more
    gap = " " if _fits(f"{name}: {size}", style) else "\n"
    return f"\n{style.paint(name, 'bold')}:{gap}{size}\n"


def _fits(text: str, style: Style) -> bool:
    return not style.has_width or display_width(text) <= style.width


def painted_lines(text: str, look: str, style: Style) -> str:
    lines = wrap(text, max(NARROWEST, style.width)) if style.has_width else [text]
    return "".join(style.paint(line, look) + "\n" for line in lines)
