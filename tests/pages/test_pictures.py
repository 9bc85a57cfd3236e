"""The report's pictures of the flow graph and the interference graph."""

import shutil
from itertools import combinations

import pytest

import irlive
from irlive.base import limits
from irlive.fuzz.generate.program import generate
from irlive.pages import pictures
from tests.support.files import EXAMPLES
from tests.support.systems import needs_unix

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
SQUARES = (EXAMPLES / "squares.spg").read_text()
VIEWS = ["flow", "interference"]


def show(page, view):
    page.click(f"button[data-view={view}]")


def temps(locator):
    return {f"TEMP {text}" for text in locator.all_text_contents()}


def boxes(page, selector):
    script = "all => all.map(each => each.getBoundingClientRect().toJSON())"
    return page.locator(selector).evaluate_all(script)


def overlap(one, other):
    return all(
        one[axis] < other[axis] + other[size] and other[axis] < one[axis] + one[size]
        for axis, size in (("x", "width"), ("y", "height"))
    )


@needs_graphviz
def test_the_flow_graph_has_each_block_with_its_sets(open_report):
    page, blocks = open_report(SQUARES), irlive.analyze(irlive.parse(SQUARES))["MAIN"].blocks()
    show(page, "flow")
    for box, block in zip(page.locator(".block").all(), blocks, strict=True):
        assert temps(box.locator(".in .name")) == block.live_in
        assert temps(box.locator(".out .name")) == block.live_out
        assert box.locator("i").all_text_contents() == list(map(str, block.positions))
        assert box.evaluate("box => box.scrollHeight <= box.clientHeight")
    assert page.locator(".edge").count() == sum(len(block.succ) for block in blocks)
    assert not any(overlap(*two) for two in combinations(boxes(page, ".block"), 2))


@needs_graphviz
def test_the_picked_variable_is_the_same_in_every_view(open_report):
    page, live = open_report(SQUARES), irlive.analyze(irlive.parse(SQUARES))["MAIN"]
    graph = live.interference()
    show(page, "interference")
    assert page.locator("line.conflict").count() == len(graph.edges)
    page.click(".node:has(text:text-is('9'))")
    assert temps(page.locator(".neighbour text")) == set(graph.neighbours("TEMP 9"))
    show(page, "flow")
    carrying = [s for b in live.blocks() for s in b.succ if "TEMP 9" in live.blocks()[s].live_in]
    assert page.locator(".edge.picked").count() == len(carrying) > 0
    page.click(".block .in .name:text-is('3')")
    show(page, "listing")
    assert page.text_content("#bars .picked title") == "TEMP 3"


@needs_graphviz
def test_a_parameter_that_is_never_read_is_in_the_graph(open_report):
    page = open_report("MAIN END f [2] BEGIN RETURN TEMP 1 END")
    page.select_option("#procedure", index=1)
    show(page, "interference")
    assert temps(page.locator(".node text")) == {"TEMP 0", "TEMP 1"}


@needs_graphviz
@pytest.mark.parametrize("label", ["$style", "graph", "stop", "é$", "script"])
def test_a_label_stays_text(open_report, label):
    page = open_report(f"MAIN {label} PRINT 1 JUMP {label} END // </script><img src=x>")
    show(page, "flow")
    assert f"JUMP {label}" in page.text_content("#drawing")
    assert page.locator("img").count() == 0


@needs_graphviz
def test_markup_in_the_data_stays_text(open_report):
    """No label can hold these characters, so they are put into the page's data."""
    page, markup = open_report(SQUARES), '"><img src=x onerror=alert(1)>'
    script = "text => { procedures[0].rows[0].labels = procedures[0].variables[0].short = text; }"
    page.evaluate(script, markup)
    for view in VIEWS:
        show(page, view)
        assert markup in page.text_content("#drawing")
        assert page.locator("img").count() == 0


@pytest.mark.parametrize("view", VIEWS)
def test_without_graphviz_the_page_says_how_to_get_it(open_report, monkeypatch, tmp_path, view):
    monkeypatch.setenv("PATH", str(tmp_path))
    page = open_report(SQUARES)
    show(page, view)
    assert "apt install graphviz" in page.text_content("#caption")
    page.keyboard.press("ArrowDown")
    assert page.text_content("#row-details h2").startswith("Position 1")


def test_too_large_a_graph_is_left_out_with_its_size(open_report):
    moves = " ".join(f"MOVE TEMP {temp} 0" for temp in range(limits.PICTURE_VARIABLES + 1))
    page = open_report(f"MAIN {moves} END")
    show(page, "interference")
    assert "has 501 variables" in page.text_content("#caption")


def plain_layout(index, x="0.5"):
    return f"graph 1 1 1\\nnode g{index}_0 {x} 0.25 1 0.5\\nstop\\n"


@needs_unix("its Graphviz is a shell script")
@pytest.mark.parametrize(
    ("printed", "then", "kept"),
    [
        (plain_layout(0) + "graph 1 1", "exec sleep 60", 0),
        (plain_layout(0) + "graph 1 1", "exit 1", 0),
        (plain_layout(1), "exit 1", 1),  # as without the plugin for the first graph
        (plain_layout(0, "nan") + plain_layout(1), "", 1),
        (plain_layout(0) + plain_layout(1, "inf"), "", 0),
    ],
)
def test_each_layout_that_graphviz_gives_goes_to_its_graph(
    monkeypatch, tmp_path, printed, then, kept
):
    (tmp_path / "dot").write_text(f"#!/bin/sh\nprintf '{printed}'\n{then}\n")
    (tmp_path / "dot").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    graph = pictures.BareGraph(True, [(72, 36)], [])
    monkeypatch.setattr(limits, "PICTURE_SECONDS", 1)
    pictures.add_layouts(both := [pictures.Picture({}, graph) for _ in range(2)])
    assert both[kept].data["layout"]["nodes"] == [{"x": 56, "y": 74, "width": 72, "height": 36}]
    assert "Graphviz failed" in both[1 - kept].data["missing"]


def test_a_crowded_graph_shows_one_variable_with_its_neighbours(open_report):
    source = generate("compiled", 150)
    page, graph = open_report(source), irlive.analyze(irlive.parse(source))["MAIN"].interference()
    show(page, "interference")
    for _ in range(3):
        page.locator(".node:not(.picked)").last.click()
        (centre,) = temps(page.locator(".picked text"))
        assert temps(page.locator(".neighbour text")) == graph.neighbours(centre)
        assert page.locator("line.conflict").count() == len(graph.neighbours(centre))
        assert not any(overlap(*two) for two in combinations(boxes(page, ".node text"), 2))


def test_the_names_of_many_ranges_are_upright_and_apart(open_report):
    page = open_report(generate("compiled", 150))
    show(page, "ranges")
    names = boxes(page, "#bars text")
    assert len(names) > 50
    assert min(name["height"] for name in names) >= 12
    digits = [name | {"height": 9} for name in names]  # a text's box has room for accents
    assert not any(overlap(*two) for two in combinations(digits, 2))
