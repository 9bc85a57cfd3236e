"""What the two HTML pages share. Each is one file, with its style and script inside it."""

from collections.abc import Iterable
from importlib.resources import files
from string import Template


def page(name: str, scripts: Iterable[str] = (), **parts: str) -> str:
    """Fill in assets/NAME.html with its style, its script and these parts, which must be HTML.

    `scripts` names the files that NAME.js needs.
    """

    def asset(file: str) -> str:
        return (files("irlive.pages") / "assets" / file).read_text("utf-8")

    style = asset("page.css") + asset(f"{name}.css")
    script = "\n".join(map(asset, ["theme.js", "controls.js", *scripts, f"{name}.js"]))
    return Template(asset(f"{name}.html")).substitute(parts, style=style, script=script)
