import json
import lzma
import re

import pytest
from hypothesis import given

import irlive
from tests.support import reference
from tests.support.files import EXAMPLES, ROOT
from tests.support.programs import arbitrary_rows, main_text, rngs
from tests.support.sentences import mutated

SAVED = ROOT / "tests" / "saved"
CHAIN = "MOVE TEMP 1 1 MOVE TEMP 2 2 NOOP NOOP HSTORE TEMP 1 0 TEMP 2"


@pytest.fixture(scope="module")
def compare(tmp_path_factory):
    path = tmp_path_factory.mktemp("diff") / "table"

    def run(source, table):
        path.write_bytes(table if isinstance(table, bytes) else table.encode())
        return irlive.diff(irlive.parse(source), path)

    return run


def table_of(*rows):
    body = "".join(f"MAIN,{pos},{row}\n" for pos, row in enumerate(rows))
    return "procedure,pos,in,out\n" + body


def brief(result):
    return [(d.kind, d.var, d.pos, d.side, d.inherited) for d in result.differences]


@pytest.mark.parametrize(
    "table",
    [
        'procedure,pos,in,out\nMAIN,0,"TEMP 1,TEMP 2",TEMP 1\nMAIN,1,TEMP 1,\nMAIN,2,,\n',
        "out\tin\tnote\tPos\tProcedure\n1\t2,1\tx\t0\tMAIN\n\t1\t\t1\tMAIN",
        'sep=;\r\nprocedure;pos;live_in;live_out\r\nMAIN;0;"1;2";1.0\r\n;;;\r\nMAIN;1;{1};-\r\n',
        "My table,,,\n\nprocedure, pos, in, out\nMAIN, 1, [TEMP 1], []\nMAIN, 0, t1 t2, t1\n",
        "procedure\tpos\tin\tout\r\nMAIN\t0\t1 2\t1\r\nMAIN\t1\t1\r\n".encode("utf-16"),
    ],
)
def test_tables_as_people_save_them(compare, table):
    assert compare("PRINT TEMP 2 PRINT TEMP 1", table).equal


@pytest.mark.parametrize(
    ("table", "line", "words"),
    [
        ("", 1, "empty"),
        ("procedure,pos,in\n", 1, "no live sets"),
        ("procedure,pos,in,out\nMAIN,0,1,2,3\n", 2, "5 cells"),
        ("procedure,pos,in,out\nMAIN,x,,\n", 2, "expected a position"),
        ("procedure,pos,in,out\nMAIN,0,1.2,\n", 2, "spreadsheet"),
        ("procedure,pos,in,out\nMAIN,0,,\nMAIN,0,,\n", 3, "second row"),
        ('procedure,pos,in,out\nMAIN,0,"1,\nMAIN,1,,\n', 2, "quoting"),
        ('{"schema": 1,\n "procedures": [}', 2, "not valid JSON"),
        ('{"schema": 2, "procedures": []}', 1, "reads schema 1"),
        ('{"procedures": [{"name": "MAIN", "blocks": 1}]}', 1, '"positions"'),
        pytest.param("[" * 100_000, 1, "no live sets", id="deep"),
    ],
)
def test_bad_tables(compare, table, line, words):
    with pytest.raises(irlive.IRError, match=words) as caught:
        compare("NOOP", table)
    assert caught.value.line == line


def test_an_error_is_reported_where_it_starts(compare):
    result = compare(CHAIN, table_of(",1", "1,1", "1,1", "1,1 9", "1 9,"))
    assert brief(result) == [("missing", "TEMP 2", 4, "in", 5), ("extra", "TEMP 9", 4, "in", 1)]
    assert result.matches_rules is None


def test_a_table_by_the_literal_rules_is_recognised(compare):
    assert compare(CHAIN, table_of(",", ",2", "2,2", "2,2", "2,")).matches_rules == "literal"


def test_a_solution_that_is_not_the_least(compare):
    result = compare("NOOP L NOOP JUMP L", table_of("7,7", "7,7", "7,7"))
    assert brief(result) == [("extra", "TEMP 7", 2, "out", 5)]


def test_absent_and_unknown_rows(compare):
    result = compare("NOOP NOOP", table_of(",") + "MAIN,9,,\nf,0,,\n")
    assert not result.equal
    assert result.absent_rows == (("MAIN", 1),)
    assert result.unknown_rows == (("MAIN", 9), ("f", 0))


@given(rng=rngs)
def test_a_forgotten_use_is_traced_to_its_statement(compare, rng):
    rows = arbitrary_rows(rng)
    right = reference.table(rows)
    pos = rng.randrange(len(rows))
    wrong = reference.solve(right.succ, right.defs, [*right.uses[:pos], (), *right.uses[pos + 1 :]])
    pairs = list(zip(wrong.live_in, wrong.live_out, strict=True))
    result = compare(main_text(rows), table_of(*(",".join(map(" ".join, p)) for p in pairs)))
    lost = sum(map(len, right.live_in + right.live_out)) - sum(len(a) + len(b) for a, b in pairs)
    assert {(d.kind, d.pos, d.side) for d in result.differences} <= {("missing", pos, "in")}
    assert sum(1 + d.inherited for d in result.differences) == lost


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize("example", ["squares.spg", "fibonacci.pg", "clobbered.kg"])
def test_our_own_tables_open_also_when_they_cover_several_files(cli, tmp_path, example, form):
    path = tmp_path / "table"
    assert cli(EXAMPLES / "sum.spg", EXAMPLES / example, "--format", form, "-o", path).status == 0
    assert irlive.diff(irlive.load(EXAMPLES / example), path).equal


@pytest.mark.parametrize("saved", ["format1.json", "format1.csv"])
def test_tables_saved_by_earlier_releases_open_whole(saved):
    assert irlive.diff(irlive.load(SAVED / "program.spg"), SAVED / saved).equal


@pytest.mark.parametrize(
    "layout", ["columns", "stacked", "below", "between", "out_below", "fitted", "piped"]
)
def test_text_in_each_released_layout_opens_whole(layout):
    program = irlive.load(SAVED / "long_sets.spg")
    text = (SAVED / f"long_sets_{layout}.txt").read_text()
    assert irlive.diff(program, text).equal
    assert not irlive.diff(program, re.sub(r"([-\d] ?)111\b", r"\g<1>110", text)).equal


@pytest.mark.parametrize("layout", ["piped", "fitted"])
def test_text_that_quotes_lines_of_piglet_opens_whole(layout):
    assert irlive.diff(irlive.load(SAVED / "nested.pg"), SAVED / f"nested_{layout}.txt").equal


# The first three releases wrote the same text to a pipe, and the first had no narrow layout.
@pytest.mark.parametrize(
    "release",
    [
        "cfbf1a9",
        "7bb92e7_narrow",
        "48680ce_narrow",
        "ecaa214",
        "ecaa214_narrow",
        "bf54a16",
        "bf54a16_narrow",
    ],
)
def test_each_releases_text_opens_with_five_digit_lines_and_positions(release):
    source = (SAVED / "long_sets.spg").read_text().replace("loop ", "NOOP\n" * 10_000 + "loop ", 1)
    text = lzma.decompress((SAVED / f"five_digits_{release}.txt.xz").read_bytes())
    assert irlive.diff(irlive.parse(source), text).equal


def test_text_in_which_a_release_cut_numbers_is_refused_and_not_called_wrong():
    text = "pos  statement      in  out\n  0  PRINT TEMP 98  98  10\n" + " " * 20 + "10  0\n"
    with pytest.raises(irlive.IRError, match="save the table again"):
        irlive.diff(irlive.parse("PRINT TEMP 98 PRINT TEMP 100"), text + " " * 20 + "0\n")


@pytest.mark.parametrize("saved", ["format1.json", "format1.csv"])
@given(rng=rngs)
def test_mutated_tables(compare, saved, rng):
    text = " ".join(mutated((SAVED / saved).read_text().split(" "), rng))
    try:
        compare((SAVED / "program.spg").read_text(), text)
    except irlive.IRError as error:
        assert error.line >= 1


def test_todays_json_has_all_that_format_1_has(cli):
    saved = json.loads((SAVED / "format1.json").read_text())
    today = json.loads(cli(SAVED / "program.spg", "--format", "json").out)
    assert today.keys() >= saved.keys()
    for new, old in zip(today["procedures"], saved["procedures"], strict=True):
        assert (new["name"], new["params"]) == (old["name"], old["params"])
        for new_row, old_row in zip(new["positions"], old["positions"], strict=True):
            assert new_row.items() >= old_row.items()
