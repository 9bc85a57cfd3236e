"""Writes the lines that start a file and a procedure in text output."""

from irlive.base.wording import count_of, display_width
from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.render import lowered
from irlive.render.short_sets import legend
from irlive.render.terminal import Style, printable, wrap


def file_heading(unit: Unit, rules: str, style: Style, note: str = "") -> str:
    notes = [f"{unit.dialect}, {rules} rules", note]
    if note and unit.dialect == "piglet":
        notes.append(lowered.NOTE)
    path, details = printable(unit.source.path), f"({'; '.join(filter(None, notes))})"
    if display_width(f"{path} {details}") <= style.width:
        return f"{style.paint(path, 'bold')} {style.paint(details, 'dim')}\n"
    return _lines(path, "bold", style) + _lines(details, "dim", style)


def sets_heading(unit: Unit, rules: str, style: Style) -> str:
    """Start a file whose text has short sets, and say how to read them."""
    return file_heading(unit, rules, style, f"in sets, {legend(unit)}")


def procedure_heading(analysis: Analysis, style: Style, more: str = "") -> str:
    procedure = analysis.procedure
    name = f"{procedure.name} [{procedure.params}]"
    size = count_of(len(procedure) - 1, "statement") + more
    gap = " " if display_width(f"{name}: {size}") <= style.width else "\n"
    return f"\n{style.paint(name, 'bold')}:{gap}{size}\n"


def _lines(text: str, look: str, style: Style) -> str:
    return "".join(style.paint(line, look) + "\n" for line in wrap(text, style.width))
