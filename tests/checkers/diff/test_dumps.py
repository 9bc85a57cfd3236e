import json
import random
import re

import pytest

import irlive
from tests.support import reference
from tests.support.dumps import FORMS, Sample, printed
from tests.support.effort import scaled
from tests.support.files import CASES, CORPUS, EXAMPLES, FIELD, each_corpus_entry, needs_field
from tests.support.programs import main_text

LOOP = (CASES / "loop.spg").read_text()
NUMBERINGS = ["own", "through", "line", "none", "block"]


@pytest.fixture
def compare(tmp_path):
    def run(source, table, **options):
        (tmp_path / "table").write_text(table)
        return irlive.diff(irlive.parse(source), tmp_path / "table", **options)

    return run


@pytest.mark.parametrize("numbering", NUMBERINGS)
@pytest.mark.parametrize("form", FORMS)
def test_right_tables_pass_and_a_planted_error_comes_first(compare, form, numbering):
    for seed in range(scaled(2)):
        rng = random.Random(f"{form} {numbering} {seed}")
        sample = Sample(rng)
        rows = sample.numbered(numbering, rng)
        assert compare(sample.text, printed(form, rows, rng)).equal
        name = rng.choice(list(rows))
        row = rng.choice([row for row in rows[name] if row.first is not None])
        temp = rng.choice([*sorted(row.live_out), "TEMP 77"])
        row.live_out.symmetric_difference_update([temp])
        first = compare(sample.text, printed(form, rows, rng)).differences[0]
        assert (first.kind, first.procedure, first.var) == (
            "extra" if temp == "TEMP 77" else "missing",
            name,
            temp,
        )
        # One set a row can be the in of the next row as well as the out of its own.
        assert (first.pos, first.side) == (row.last, "out") or (
            form == "one set" and first.pos == row.last + 1
        )


@pytest.mark.parametrize(
    "template",
    [
        "TEMP {} ({},{})",
        "Temp: {}\n  Start: {}\n  End: {}",
        "t{}: [{}, {}]",
        "{} -> {}..{}",
        "{} : {} - {}",
        "\t{} {} {}",
        "id: {} start: {} end: {} reg: null",
        "Name: TEMP {}, START: {}, END: {}, STACK: -1",
        "TEMP {} {{{} - {}}}",
        "Temp: {} [{},{}]",
        "interval of TEMP {} start={} end={}",
    ],
)
@pytest.mark.parametrize("shift", [0, 1, 40])
def test_intervals(compare, template, shift):
    def table(spans):
        return "\n".join(
            template.format(temp, a + shift, b + shift) for temp, (a, b) in spans.items()
        )

    assert compare(LOOP, table({1: (0, 6), 2: (1, 5), 3: (2, 3)})).equal
    assert compare(LOOP, table({1: (0, 9), 2: (0, 9), 3: (0, 9)})).equal
    (short,) = compare(LOOP, table({1: (0, 6), 2: (1, 1), 3: (2, 3)})).differences
    assert (short.kind, short.var, short.pos) == ("short", "TEMP 2", 2)


@pytest.mark.parametrize(
    "template",
    [
        "TEMP {} -> {}\n",
        "Temp: {} Register: {}\n",
        "{}={}, ",
        "1. INTERVAL: TEMP {} REG: {} STACK: -1\n",
        "Temp {}\n reg: ${}\n",
    ],
)
@pytest.mark.parametrize("places", [("s0", "t1", "t2"), ("SPILLEDARG 1", "s0", "SPILLEDARG 2")])
def test_register_maps(compare, template, places):
    assert compare(LOOP, "".join(map(template.format, "123", places))).equal
    (shared,) = compare(
        LOOP, "".join(map(template.format, "123", (*places[:2], places[0])))
    ).differences
    assert (shared.kind, shared.var, "TEMP 1" in shared.reason) == ("shared", "TEMP 3", True)


ROWS = [
    ([], "MOVE TEMP 1 0"),
    ([], "MOVE TEMP 5 f"),
    ([], "MOVE TEMP 6 1"),
    (["top"], "CJUMP TEMP 1 ok"),
    ([], "ERROR"),
    (["ok"], "HSTORE TEMP 2 0 TEMP 1"),
    ([], "CJUMP TEMP 1 other"),
    ([], "MOVE TEMP 1 CALL TEMP 5 ( TEMP 6 )"),
    ([], "JUMP top"),
    (["other"], "PRINT TEMP 7"),
    ([], "END"),
]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({("succ", 4): {5}}, "ERROR falls through.* line 6.*safe, and only"),
        ({("succ", 6): {7}}, "CJUMP lacks its jump edge: at line 8 .*unsafe"),
        ({("defs", 5): {"TEMP 2"}, ("uses", 5): {"TEMP 1"}}, "--rules literal"),
        ({("uses", 7): {"TEMP 6"}}, "target is not a use"),
        ({("uses", 7): {"TEMP 5"}}, "arguments are not uses"),
        ({("succ", 8): set()}, "iteration stopped early"),
        ({("succ", 4): {5}, ("uses", 7): {"TEMP 6"}}, "(?=.*ERROR falls)(?=.*target is not)"),
    ],
)
def test_one_cause_explains_all(compare, changes, words):
    right = reference.table(ROWS)
    for (column, pos), value in changes.items():
        getattr(right, column)[pos] = value
    wrong = reference.solve(right.succ, right.defs, right.uses)
    table = "".join(
        f"{pos}: in={sorted(a)} out={sorted(b)}\n"
        for pos, (a, b) in enumerate(zip(*wrong[3:], strict=True))
    )
    result = compare(main_text(ROWS), table)
    assert re.search(words, " ".join(result.causes))


def test_jump_falls_through(compare):
    table = "0: in={1} out={1}\n1: in={1} out={}\n2: in={} out={}"
    assert "JUMP falls through" in compare("JUMP L PRINT TEMP 1 L NOOP", table).causes[0]


def test_one_forward_sweep_is_an_unfinished_iteration(compare):
    right = reference.table(ROWS)
    table = "".join(f"{pos}: in={sorted(uses)} out=[]\n" for pos, uses in enumerate(right.uses))
    assert "stopped early" in compare(main_text(ROWS), table).causes[0]


def test_a_table_of_another_program_is_refused(compare):
    rng = random.Random(1)
    table = printed("stanza", Sample(rng).numbered("own", rng), rng)
    other = Sample(rng).text
    with pytest.raises(irlive.IRError, match="no known numbering"):
        compare(other, table)
    assert not compare(other, table, numbering="from-0").equal


def test_rows_under_no_name_run_through_the_file(compare):
    rng = random.Random(2)
    sample = Sample(rng)
    for numbering in ("through", "line", "own"):
        rows = [row for each in sample.numbered(numbering, rng).values() for row in each]
        assert compare(sample.text, "\n".join(map(FORMS["line"], rows))).equal


@pytest.mark.parametrize("table", sorted(CASES.glob("loop.*.*")), ids=lambda path: path.name)
def test_cases(cli, table):
    assert cli("diff", CASES / "loop.spg", table).status == 0


@pytest.mark.parametrize("way", ["-ftext", "--width=120", "--width=80", "--width=50", "-fmarkdown"])
@pytest.mark.parametrize("example", ["squares.spg", "fibonacci.pg", "clobbered.kg"])
def test_our_own_tables(cli, monkeypatch, example, way):
    monkeypatch.chdir(EXAMPLES)
    for files in ([example], ["sum.spg", example]):
        table = cli(*files, way).out
        assert cli("diff", example, "-", stdin=f"```\n{table}```").status == 0
    literal = cli("squares.spg", way, "--rules", "literal").out
    assert "--rules literal" in cli("diff", "squares.spg", "-", stdin=literal).out


@each_corpus_entry()
def test_the_text_of_every_corpus_file_fits_and_loses_nothing(cli, entry):
    path = CORPUS / entry["file"]
    table, *others = (cli(view, path, "--width", 80).out for view in ("table", "summary", "ranges"))
    assert cli("diff", path, "-", stdin=table).status == 0
    assert max(map(len, "".join([table, *others]).splitlines())) <= 80


def test_folding_and_json(cli, tmp_path):
    source = tmp_path / "a.spg"
    source.write_text("".join(f"MOVE TEMP {n} 1\nPRINT TEMP {n}\n" for n in range(100)))
    table = re.sub(
        r"PRINT TEMP (\d*7),(\d+),,(TEMP \d+),[^,]*", r"x,\2,,\3,", cli(source, "-fcsv").out
    )
    table = re.sub(r"PRINT TEMP (\d*3),(\d+),,(TEMP \d+),[^,]*", r"x,\2,,\3,", table)
    assert "and 10 more" in cli("diff", source, "-", stdin=table).out
    assert cli("diff", source, "-", "--all", stdin=table).out.count("is missing") == 20
    document = json.loads(cli("diff", source, "-", "-fjson", stdin=table).out)
    assert (document["equal"], document["read_as"]) == (False, "CSV, numbered from 0")
    assert document["differences"][0].keys() == {
        "kind",
        "procedure",
        "pos",
        "line",
        "side",
        "var",
        "inherited",
        "reason",
    }


@needs_field
@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("right", 0, "stanzas by source line"),
        ("extra", 1, "ERROR falls through.*101, 144, 263.*safe"),
        ("missing-edge", 1, "intervals; a register map.*CJUMP lacks.*line 22 .to L2"),
        ("other-program", 2, "another program"),
        ("name-after", 0, "a line a row, in their order; intervals"),
        ("nameless-maps", 1, r"live in or out\. Extra variables: safe"),
        ("qualified", 0, "a register map"),
        ("semicolons", 0, "stanzas.*; intervals"),
    ],
)
def test_students_dumps(cli, name, status, words):
    result = cli("diff", *(FIELD / "dumps" / f"{name}.{end}" for end in ("spg", "txt")))
    assert result.status == status
    assert re.search(words, " ".join((result.out + result.err).splitlines()[:2]))


@pytest.mark.parametrize("table", sorted(CASES.glob("diff/*.txt")), ids=lambda path: path.stem)
def test_odd_tables(cli, table):
    program, form, _ = table.name.split(".")
    result = cli("diff", table.with_name(f"{program}.spg"), table)
    differing = dict.fromkeys(["null", "partial", "leak", "two-causes", "never-reached"], (1,))
    differing |= dict.fromkeys(["out-changed", "name-is-live", "zero-intervals"], (1,))
    differing |= dict.fromkeys(["sections-wrong", "two-word-headings"], (1,))
    differing["zero-intervals"] = (1,) if program == "chain" else (0,)
    refused = dict.fromkeys(["two-rows", "pre", "skipped-sets"], (2,))
    assert result.status in {"garbage": (1, 2), **refused, **differing}.get(form, (0,))
    if form in ("null", "partial"):
        assert "TEMP 2: it is live, and has no location" in result.out


def test_an_unread_write_needs_its_own_register(compare):
    source = "MOVE TEMP 1 1 MOVE TEMP 2 2 PRINT TEMP 1"
    (difference,) = compare(source, "TEMP 1 -> s0\nTEMP 2 -> s0").differences
    assert "nobody reads this value of TEMP 2" in difference.reason


def test_two_folders(cli, tmp_path):
    for name in "abcd":
        (tmp_path / f"{name}.spg").write_text("MAIN\nMOVE TEMP 1 1\nPRINT TEMP 1\nEND")
    (tables := tmp_path / "tables").mkdir()
    (tables / "a.txt").write_text("0: in={} out={1}\n1: in={1} out={}")
    (tables / "b.spg.tsv").write_text("0: in={} out={}\n1: in={} out={}")
    (tables / "c.out").write_text("Exception in thread main")
    (tables / "e.txt").write_text("")
    result = cli("diff", tmp_path, tables)
    *lines, totals = result.out.splitlines()
    assert [line.split()[0] for line in lines] == ["agrees", "differs", "unreadable", "missing"]
    assert "PRINT's value is not a use" in lines[1]
    assert totals == "4 pairs: 1 agree, 1 differ, 1 unreadable, 1 missing"
    assert (result.status, result.err.count("no program has this name")) == (1, 1)
    documents = map(json.loads, cli("diff", tmp_path, tables, "-fjson").out.splitlines())
    assert [each["equal"] for each in documents] == [True, False, False, False]
    assert cli("diff", tmp_path / "a.spg", tables).status == 2
