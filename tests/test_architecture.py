"""Imports point one way."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.support.files import ROOT

PACKAGE = ROOT / "irlive"
BASE = {"version", "limits", "gc_pause", "errors", "source", "machine", "ir", "arithmetic"}
BASE |= {"suffixes"}
ANALYSIS = {"text", "syntax", "dataflow", "flow", "analysis"}
TOOLS = {
    "courses",
    "checks",
    "simplify",
    "regalloc",
    "interpreter",
    "comparison",
    "dumps",
    "three_address",
    "classification",
}
RESULTS = ANALYSIS | TOOLS | {"verification", "statements", "generation", "shrinking", "testing"}
MAY_IMPORT = {
    **{name: set() for name in BASE},
    "text": {"ply"},
    "syntax": {"text"},
    "dataflow": {"bitarray"},
    "flow": {"dataflow"},
    "analysis": ANALYSIS | {"bitarray"},
    "verification": ANALYSIS | {"courses", "checks", "interpreter"},
    "courses": {"text", "syntax"},
    "checks": ANALYSIS | {"courses"},
    "simplify": ANALYSIS | {"courses"},
    "regalloc": ANALYSIS | {"simplify", "bitarray"},
    "interpreter": {"courses"},
    "dumps": {"text", "syntax"},
    "comparison": ANALYSIS | {"dumps"},
    "three_address": {"text", "dataflow"},
    "classification": {"text"},
    "statements": {"syntax"},
    "generation": {"syntax", "courses", "statements"},
    "shrinking": ANALYSIS | {"interpreter", "statements"},
    "testing": RESULTS,
    "processes": {"text", "testing"},
    "render": RESULTS | {"processes"},
    "api": RESULTS | {"render"},
    "cli": RESULTS | {"render", "processes"},
    "__init__": {"api", "statements"},
    "__main__": {"cli"},
}


@pytest.mark.parametrize("part", sorted(MAY_IMPORT))
def test_imports(part):
    allowed = MAY_IMPORT[part] | {part} | (set() if part == "dataflow" else BASE)
    imported = set()
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/*.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {prefix + alias.name for alias in node.names}
    ours = {name for name in imported if name.split(".")[0] in ("irlive", "ply", "bitarray")}
    assert {name.removeprefix("irlive.").split(".")[0] for name in ours} <= allowed


def test_every_part_is_listed():
    assert {
        path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")
    } == set(MAY_IMPORT)


def modules_imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                is_module = (ROOT / node.module.replace(".", "/") / f"{alias.name}.py").exists()
                yield f"{node.module}.{alias.name}" if is_module else node.module


def test_there_are_no_circles():
    """Not even through an import that is late, or only for types."""
    imports = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): set(
            modules_imported_by(path)
        )
        for path in PACKAGE.rglob("*.py")
    }
    order = list(TopologicalSorter(imports).static_order())  # a circle raises, and is shown
    assert order.index("irlive.syntax.shortcuts.forms") < order.index("irlive.syntax.parser")
