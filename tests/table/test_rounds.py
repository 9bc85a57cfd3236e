"""`table --rounds`."""

import json
import re

import pytest
from hypothesis import given

import irlive
from irlive.base import limits
from tests.support import reference
from tests.support.files import CORPUS, EXAMPLES, each_corpus_entry
from tests.support.programs import arbitrary_rows, main_text, rngs

ORDERS = ["backward", "forward"]
TEXTBOOK_LOOP = """MAIN
    MOVE TEMP 1 0
top MOVE TEMP 2 PLUS TEMP 1 1
    MOVE TEMP 3 PLUS TEMP 3 TEMP 2
    MOVE TEMP 1 TIMES TEMP 2 2
    CJUMP TEMP 1 top
    PRINT TEMP 3
END"""


def sets_of(rows):
    return [(set(row["in"]), set(row["out"])) for row in rows]


@pytest.mark.parametrize(("order", "count"), [("backward", 3), ("forward", 7)])
def test_the_textbooks_loop(cli, order, count):
    titles = re.findall("Round .*", cli("--rounds", "--order", order, stdin=TEXTBOOK_LOOP).out)
    assert len(titles) == count
    assert titles[-1] == f"Round {count}: nothing changed"


def test_text_and_markdown_mark_what_a_round_added(cli):
    second = cli("--rounds", stdin=TEXTBOOK_LOOP).out.split("Round 2: 1 set changed")[1]
    assert re.findall(r"(?m)^ +(\d).*  (\S+ \+\S+)$", second) == [("4", "3 +1")]
    markdown = cli("--rounds", "-f", "markdown", stdin=TEXTBOOK_LOOP).out.split("Round 2")[1]
    assert re.findall(r"(?m)^\| (\d).*\| (.*\*\*) \|$", markdown) == [("4", "TEMP 3, **TEMP 1**")]


@pytest.mark.parametrize("order", ORDERS)
@given(rng=rngs)
def test_every_round_agrees_with_the_plain_solver(cli, order, rng):
    rows = arbitrary_rows(rng)
    output = cli("--rounds", "--order", order, "-f", "json", stdin=main_text(rows)).out
    (main,) = json.loads(output)["procedures"]
    assert list(map(sets_of, main["rounds"])) == reference.rounds(*reference.table(rows)[:3], order)


@each_corpus_entry(lambda entry: (CORPUS / entry["file"]).stat().st_size < 15_000)
def test_the_corpus_ends_on_the_solvers_sets(cli, entry):
    path = CORPUS / entry["file"]
    assert_rounds_are_right(cli, path, "backward")
    if path.stat().st_size < 5000:  # a large file takes hundreds of forward rounds
        assert_rounds_are_right(cli, path, "forward")


def assert_rounds_are_right(cli, path, order):
    result = cli(path, "--rounds", "--order", order, "-f", "json")
    assert result.status == cli("summary", path).status
    for procedure in json.loads(result.out)["procedures"] if result.out else ():
        rows, shown = procedure["positions"], list(map(sets_of, procedure["rounds"]))
        columns = ([row[key] for row in rows] for key in ("succ", "def", "use"))
        assert shown == reference.rounds(*columns, order)
        assert shown[-1] == sets_of(rows)


@pytest.mark.parametrize("way", ["-ftext", "--width=60", "--width=120", "-fmarkdown", "-fjson"])
@pytest.mark.parametrize("example", ["squares.spg", "fibonacci.pg", "clobbered.kg"])
def test_diff_opens_saved_rounds(cli, example, way):
    saved = cli(EXAMPLES / example, "--order", "forward", way).out
    assert irlive.diff(irlive.load(EXAMPLES / example), saved).equal


def test_a_long_procedure_is_refused_before_anything_is_printed(cli):
    source = f"MAIN END f [0] BEGIN {'NOOP ' * (limits.ROUNDS_STATEMENTS + 1)} RETURN 0 END"
    refusal = cli("--rounds", stdin=source)
    assert (refusal.status, refusal.out) == (2, "")
    assert "'f' has 2,001 statements, and --rounds shows at most 2,000" in refusal.err
    assert cli("--rounds", "--proc", "MAIN", stdin=source).status == 0


@pytest.mark.parametrize("form", ["csv", "dot"])
def test_formats_without_rounds_are_refused(cli, form):
    refusal = cli("--rounds", "-f", form, stdin=TEXTBOOK_LOOP)
    assert (refusal.status, refusal.out) == (2, "")
