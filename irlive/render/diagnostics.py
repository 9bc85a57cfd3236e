"""Errors and warnings, in the `file:line:column:` form that editors match."""

from irlive.errors import IRError, format_place
from irlive.render.terminal import Style, printable
from irlive.text.widths import display_width


def diagnostic(problem: IRError, style: Style, severity: str = "error") -> str:
    place = printable(format_place(problem.path, problem.line, problem.column))
    look = {"error": "red", "warning": "magenta", "note": "cyan"}[severity]
    label = style.paint(f"{severity}:", look)
    lines = [f"{style.paint(place + ':', 'bold')} {label} {printable(problem.message)}"]
    if problem.excerpt and problem.excerpt[0].strip():
        text, index = printable(problem.excerpt[0]), problem.excerpt[1]
        caret = " " * display_width(text[:index]) + style.paint("^", look)
        lines += [f"    {text}".rstrip(), f"    {caret}"]
    if problem.hint:
        lines.append(f"    {style.paint('hint:', 'cyan')} {printable(problem.hint)}")
    return "\n".join(lines) + "\n" + problem.details
