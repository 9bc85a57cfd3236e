"""Errors and warnings, in the `file:line:column:` form that editors match."""

from irlive.errors import IRError, format_place
from irlive.render.terminal import Style, message_lines, printable
from irlive.text.widths import display_width

_INDENT = 4


def diagnostic(problem: IRError, style: Style, severity: str = "error") -> str:
    place = printable(format_place(problem.path, problem.line, problem.column))
    look = {"error": "red", "warning": "magenta", "note": "cyan"}[severity]
    text = message_lines(problem.message, style, (f"{place}:", "bold"), (f"{severity}:", look))
    if problem.excerpt and problem.excerpt[0].strip():
        line, index = printable(problem.excerpt[0]), problem.excerpt[1]
        if style.wraps_messages:
            line, index = _around(line, index, style.width - _INDENT)
        caret = " " * display_width(line[:index]) + style.paint("^", look)
        text += f"{'':{_INDENT}}{line.rstrip()}\n{'':{_INDENT}}{caret}\n"
    if problem.hint:
        text += message_lines(problem.hint, style, ("hint:", "cyan"), indent=_INDENT)
    return text + problem.details


def _around(line: str, index: int, width: int) -> tuple[str, int]:
    """As much of the line as fits, about the character at `index`, and its new index."""
    start = max(0, min(index - width // 2, len(line) - width))
    return line[start : start + width], index - start
