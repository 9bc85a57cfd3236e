"""What the two HTML pages share: self-contained assets, and a limit on size."""

from importlib.resources import files
from string import Template

from irlive.errors import IRError
from irlive.ir import Unit


def page(name: str, **parts: str) -> str:
    """assets/NAME.html with its style, its script and these parts, which are HTML already."""

    def asset(file: str) -> str:
        return (files("irlive.render") / "assets" / file).read_text("utf-8")

    style, script = (
        asset("page.css") + asset(f"{name}.css"),
        asset("theme.js") + asset(f"{name}.js"),
    )
    return Template(asset(f"{name}.html")).substitute(parts, style=style, script=script)


def refuse_above(limit: int, size: int, what: str, unit: Unit) -> None:
    if size > limit:
        hint = (
            "choose a procedure with --proc, or use another format: `irlive table`, `irlive ranges`"
        )
        message = f"{size:,} {what} are too many for a report, which holds {limit:,}"
        raise IRError(message, unit.source.path, hint=hint)
