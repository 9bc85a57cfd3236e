"""The two HTML pages that `report` writes.

entry.py     Works out what a page shows. The other files only write it.
report.py    The page of one program. pictures.py has its graphs, which Graphviz lays out.
pair.py      The page that shows a source beside its translation.

Each page is one file, with its style and its script inside it. Those are in assets/.
"""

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
