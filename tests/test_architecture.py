"""Imports point one way."""

import ast

import pytest

from tests.support.files import ROOT

PACKAGE = ROOT / "irlive"
BASE = {"version", "limits", "collector", "errors", "source", "machine", "ir", "arithmetic"}
ANALYSIS = {"syntax", "dataflow", "flow", "analysis"}
RESULTS = ANALYSIS | {"regalloc", "interpreter", "blocks", "structured"}
MAY_IMPORT = {
    **{name: set() for name in BASE},
    "syntax": {"ply"},
    "dataflow": {"bitarray"},
    "flow": {"dataflow"},
    "analysis": ANALYSIS | {"bitarray"},
    "regalloc": ANALYSIS | {"bitarray"},
    "interpreter": set(),
    "blocks": {"syntax", "dataflow"},
    "structured": {"syntax"},
    "render": RESULTS,
    "api": RESULTS,
    "cli": RESULTS | {"render"},
    "__init__": {"api"},
    "__main__": {"cli"},
}


@pytest.mark.parametrize("part", MAY_IMPORT)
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
