"""How results show at a prompt, in print and in a notebook."""

import re
from xml.etree import ElementTree

import pytest

import irlive
from irlive.fuzz.generate.program import generate
from tests.support.files import EXAMPLES

FILES = ["sum.spg", "fibonacci.pg", "count.kg"]
HOSTILE = ["<img src=x onerror=alert(1)>", "a&amp;b", "$x$", "\x1b[2J", "</td>"]


def html_rows(shown):
    page = ElementTree.fromstring(shown._repr_html_())
    return [[cell.text or "" for cell in row] for row in page.iter("tr")]


@pytest.mark.parametrize("name", FILES)
def test_liveness_prints_as_the_command_does(cli, name):
    results = irlive.analyze(irlive.load(path := EXAMPLES / name))
    assert f"{results}\n" == cli("table", path).out
    assert f"{results['MAIN']}\n" == cli("table", path, "--proc", "MAIN").out


@pytest.mark.parametrize("order", ["backward", "forward"])
@pytest.mark.parametrize("name", FILES)
def test_rounds_print_as_the_command_does(cli, name, order):
    rounds = irlive.analyze(irlive.load(path := EXAMPLES / name))["MAIN"].rounds(order)
    shown = cli("table", path, "--proc", "MAIN", "--rounds", "--order", order).out
    assert shown[shown.index("Round 1") :] == "\n\n".join(map(str, rounds)) + "\n"


def test_the_table_of_a_graph():
    graph = {"top": ["top", "名"], "名": []}
    live = irlive.solve(graph, {"top": {"t2"}}, {"名": {"t10", "t2", "a b"}}, text={"top": "x\ny"})
    assert str(live).split("\n") == [
        "node  statement  succ    def  use           in            out",
        "top   x y        top 名  t2                 'a b' t10     'a b' t2 t10",
        "名               -            'a b' t2 t10  'a b' t2 t10  -",
    ]
    assert str(live.rounds()[0]).split("\n")[2].endswith("  +'a b' +t2 +t10")


def test_a_long_table_is_printed_whole():
    size = 2500
    live = irlive.solve([*([pos + 1] for pos in range(size - 1)), []], {}, {size - 1: ["x"]})
    rows = [line.split() for line in str(live).split("\n") if "succ" not in line]
    assert rows[:-1] == [[str(pos), str(pos + 1), "x", "x"] for pos in range(size - 1)]


def test_a_notebook_has_the_cells_of_the_text():
    live = irlive.analyze(irlive.load(EXAMPLES / "sum.spg"))["MAIN"]
    for shown in (live, live.rounds()[1]):
        rows = [re.split("  +", line.strip()) for line in str(shown).split("\n")[-10:]]
        assert [list(filter(None, row)) for row in html_rows(shown)] == rows


@pytest.mark.parametrize("name", HOSTILE)
def test_names_stay_text(name):
    live = irlive.solve({name: [name]}, {}, {name: [name]}, text={name: name})
    page = ElementTree.fromstring(live._repr_html_())
    assert {each.tag for each in page.iter()} == {
        "div",
        "table",
        "thead",
        "tbody",
        "tr",
        "th",
        "td",
    }
    assert "mathjax_ignore" in page.get("class")
    assert name.replace("\x1b", r"\x1b") in html_rows(live)[1][0]
    assert "\x1b" not in str(live) + live._repr_html_()


def test_a_notebook_shows_only_the_start():
    wide = irlive.solve([[0]] * 3000, {}, {0: range(5000)})
    assert len(html_rows(wide)) == 101
    assert len(wide._repr_html_()) < 100_000
    assert "2,900 more rows" in wide._repr_html_()
    results = irlive.analyze(irlive.parse(generate("many", 5000)))
    assert re.search(r"\d+ more tables", results._repr_html_())
    assert len(results._solved) < 5 < len(results)


def test_an_empty_graph_shows():
    live = irlive.solve({}, {}, {})
    assert (repr(live), str(live), html_rows(live)) == ("<irlive.Liveness of 0 nodes>", "", [])


def test_every_repr_is_short_and_says_what_it_is():
    program = irlive.parse(generate("compiled", 300))
    live = (results := irlive.analyze(program))["MAIN"]
    allocation = irlive.allocate(program, registers=3)
    verdict = irlive.verify(program, re.sub(r"ASTORE SPILLEDARG \d+", "PRINT", allocation.kanga))
    outcome = irlive.test(
        lambda text: text.replace("PRINT", "PRINT 1 PRINT", 9), language="spiglet", shrink_time=0
    )
    comparison = irlive.diff(
        program, "MAIN\n" + "".join(f"{row.pos}: in={{}} out={{}}\n" for row in live)
    )
    objects = [program, live, list(live)[70], *live.blocks(), live.ranges()[0], live.interference()]
    objects += [live.why(3, "TEMP 20"), irlive.Procedure("f", 0, list(program["MAIN"]))]
    objects += [allocation, irlive.run(program), verdict, *verdict.procedures, verdict.findings[0]]
    objects += [outcome, outcome.failure, comparison, comparison.differences[0]]
    for each in objects:
        assert type(each).__name__ in repr(each)[:30]
        assert len(repr(each)) < 500
    assert repr(results) == "<irlive liveness of 2 procedures: MAIN, callee>"
    assert repr(live.rounds()[-1]).endswith(": nothing changed>")
