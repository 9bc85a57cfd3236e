"""The layers, names and docstrings that docs/architecture.md promises."""

import ast
import inspect
from collections import Counter
from graphlib import TopologicalSorter

import pytest

import irlive
from tests.support.files import EXAMPLES, ROOT

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text("utf-8")
    )
    for path in (ROOT / "irlive").rglob("*.py")
}
CORE = {"base", "ir", "liveness", "table"}  # the product, which imports nothing from the tools
EVERY_TOOL = CORE | {"exercises", "backend", "checkers", "pages", "fuzz", "bench"}
MAY_IMPORT = {
    "base": set(),
    "ir": {"base"},
    "liveness": {"base", "ir"},
    "table": {"base", "ir", "liveness"},
    "exercises": {"base", "liveness"},
    "backend": CORE,
    "checkers": CORE | {"backend"},
    "pages": CORE | {"checkers"},
    "fuzz": CORE | {"backend", "checkers", "pages"},
    "bench": CORE | {"backend", "fuzz"},
    "api": EVERY_TOOL,
    "cli": EVERY_TOOL,
    "__main__": {"cli"},
}


def imported_by(module):
    """Every import counts, even one that is late or only for types."""
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if name in MODULES else node.module


def imports_of(package):
    inside = [name for name in MODULES if f"{name}.".startswith(f"irlive.{package}.")]
    return {each for name in inside for each in imported_by(name)}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_down(package):
    ours = {name.split(".")[1] for name in imports_of(package) if name.startswith("irlive.")}
    assert ours - {package} <= MAY_IMPORT[package]


def test_every_package_is_listed_here_and_in_the_manual():
    assert {name.split(".")[1] for name in MODULES if "." in name} == set(MAY_IMPORT)
    manual = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    assert [name for name in MAY_IMPORT if f"`{name}/`" not in manual] == ["__main__"]


def test_there_are_no_circles():
    order = list(
        TopologicalSorter({name: set(imported_by(name)) for name in MODULES}).static_order()
    )
    assert order.index("irlive.ir.reading.fast_paths.forms") < order.index(
        "irlive.ir.reading.parser"
    )


@pytest.mark.parametrize(
    ("library", "users"),
    [("ply", {"irlive.base.ply_driver"}), ("multiprocessing", {"irlive.base.pool"})],
)
def test_a_library_has_one_user(library, users):
    assert {name for name in MODULES if library in imported_by(name)} == users


def test_the_checker_trusts_neither_alignment_nor_explanation():
    imported = imports_of("checkers.verify.proof")
    assert "irlive.checkers.verify.proof.ssa" in imported
    assert [name for name in imported if ".alignment" in name or ".explanation" in name] == []


def test_every_module_says_what_it_is_for():
    assert [name for name, tree in MODULES.items() if not ast.get_docstring(tree)] == []


def test_no_two_classes_share_a_name():
    classes = [
        node for tree in MODULES.values() for node in tree.body if type(node) is ast.ClassDef
    ]
    names = Counter(each.name for each in classes if not each.name.startswith("_"))
    assert [name for name, count in names.items() if count > 1] == []


def test_everything_public_has_a_docstring():
    program = irlive.load(EXAMPLES / "squares.spg")
    live = irlive.analyze(program)["MAIN"]
    verdict = irlive.verify(*(irlive.load(EXAMPLES / name) for name in ("count.spg", "count.kg")))
    comparison = irlive.diff(irlive.load(EXAMPLES / "sum.spg"), EXAMPLES / "sum_mine.csv")
    results = [
        *(next(iter(live)), live.ranges()[0], live.interference(), live.why(0, "TEMP 1")),
        *(verdict, verdict.procedures[0], verdict.findings[0]),
        *(comparison, comparison.differences[0], irlive.check(program)[0]),
        *(irlive.allocate(program), irlive.run(program), irlive.test(str, [program])),
        irlive.analyze_blocks("B\n+ a b c")["B"],
    ]
    public = [*(getattr(irlive, name) for name in irlive.__all__), *map(type, results)]
    for owner in filter(inspect.isclass, public.copy()):
        members = (member for name, member in vars(owner).items() if not name.startswith("_"))
        public += [each for each in members if inspect.isroutine(each) or type(each) is property]
    # A dataclass or a named tuple without one is given its signature, which ends in a bracket.
    assert [each for each in public if not (each.__doc__ or "").strip().endswith(".")] == []
