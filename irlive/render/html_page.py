"""What the two HTML pages share. Each is one file, with its style and script inside it."""

import html
from collections.abc import Iterable
from importlib.resources import files
from string import Template

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.ir.packed import PackedProcedure, Unit
from irlive.render.terminal import printable


def page(name: str, scripts: Iterable[str] = (), **parts: str) -> str:
    """Fill in assets/NAME.html with its style, its script and these parts, which must be HTML.

    `scripts` names the files that NAME.js needs.
    """

    def asset(file: str) -> str:
        return (files("irlive.render") / "assets" / file).read_text("utf-8")

    style = asset("page.css") + asset(f"{name}.css")
    script = "\n".join(map(asset, ["theme.js", *scripts, f"{name}.js"]))
    return Template(asset(f"{name}.html")).substitute(parts, style=style, script=script)


def escaped(text: str) -> str:
    return html.escape(printable(text))


def refuse_too_many_statements(unit: Unit, procedures: Iterable[PackedProcedure]) -> None:
    statements = sum(len(procedure) - 1 for procedure in procedures)
    refuse_above(limits.REPORT_STATEMENTS, statements, "statements", unit)


def refuse_above(limit: int, size: int, what: str, unit: Unit) -> None:
    if size > limit:
        hint = (
            "choose a procedure with --proc, or use another format: `irlive table`, `irlive ranges`"
        )
        message = f"{size:,} {what} are too many for a report, which holds {limit:,}"
        raise IRError(message, unit.source.path, hint=hint)
