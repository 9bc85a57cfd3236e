"""The text table has in and out side by side, at any width."""

import os
import re
import tracemalloc
from itertools import pairwise

import pytest

import irlive
from irlive.base import limits
from irlive.fuzz.generate.program import generate
from irlive.table import cells
from tests.support.files import CORPUS, ENTRIES, EXAMPLES, needs_corpus

EVERY_COLUMN = ["pos", "line", "statement", "succ", "def", "use", "in", "out"]


def reading(temps):
    return "".join(f"PRINT TEMP {temp}\n" for temp in temps)


def call_of(count):
    return f"MOVE TEMP 0 CALL f ( {' '.join(f'TEMP {2 * temp}' for temp in range(count))} )\n"


TEXTS = {
    "compiled": generate("compiled", 1100),
    "tangled": generate("tangled", 300),
    "one long block": generate("crowded", 300),
    "late pressure": f"MAIN\n{'NOOP ' * 1100}\n{call_of(20)}END",
    "squares": (EXAMPLES / "squares.spg").read_text(),
}


@pytest.fixture
def table(cli):
    def at_width(width, text, *arguments):
        return cli(*arguments, *(["--width", width] if width else []), stdin=text).out

    return at_width


def headings(table):
    lines = re.findall(r"(?m)^ *pos  .*", table)
    return [line.replace("label", "").split() for line in lines]


def temps(text):
    found = set()
    for item in re.findall(r"\d+(?:-\d+)?", text):
        first, _, last = item.partition("-")
        found |= {f"TEMP {temp}" for temp in range(int(first), int(last or first) + 1)}
    return found


def sets_as_a_person_reads_them(table):
    _, *parts = re.split(r"(?m)^( *pos  .*)\n", table)
    for heading, body in zip(parts[::2], parts[1::2], strict=True):
        edges = list(pairwise([heading.index("  in "), heading.index("  out"), None]))
        for row in re.split(r"\n(?= {0,3}\d)", body):
            lines = row.splitlines()
            yield tuple(temps(" ".join(line[slice(*edge)] for line in lines)) for edge in edges)


@pytest.mark.parametrize("width", [50, 80, 120, 400, None])
@pytest.mark.parametrize("name", TEXTS)
def test_the_table_fits_and_loses_nothing(table, name, width):
    text, program = table(width, TEXTS[name], "--proc", "MAIN"), irlive.parse(TEXTS[name])
    assert not width or max(map(len, text.splitlines())) <= width
    expected = [(row.live_in, row.live_out) for row in irlive.analyze(program)["MAIN"]]
    assert list(sets_as_a_person_reads_them(text)) == expected


@pytest.mark.parametrize("arguments", [(), ("--rounds",)])
def test_columns_give_way_in_order_and_before_any_cell_wraps(table, arguments):
    body = f"L MOVE TEMP 9 PLUS TEMP 0 TEMP 1\n{reading([2, 9])}"
    source = f"MAIN NOOP END f [3] BEGIN\n{body}RETURN 0 END"
    lines_in_a_pipe, seen = table(None, source, *arguments).count("\n "), []
    for width in range(100, 40, -1):
        text = table(width, source, *arguments)
        first, *others = headings(text)
        assert others == [first] * len(others) != []
        missing = [name for name in EVERY_COLUMN if name not in first]
        note = re.findall(r"Left out to fit: ([^.]*)", " ".join(text.split()))
        assert note == ([", ".join(missing)] if missing else [])
        assert text.count("\n ") == lines_in_a_pipe or len(missing) == 4
        seen.append(" ".join(missing))
    assert list(dict.fromkeys(seen)) == ["", "def use", "succ def use", "line succ def use"]


def test_a_long_call_wraps_and_costs_no_column(table):
    text = table(80, f"MOVE TEMP 0 CALL f ( {'TEMP 1 ' * 30})")
    assert headings(text) == [EVERY_COLUMN]
    assert text.count("TEMP 1") == 30


def test_in_a_pipe_a_row_is_one_line_and_a_long_cell_widens_no_other(table):
    source = f"{call_of(300)}{'NOOP ' * 50}"
    text = table(None, source)
    heading, call, *others = text.splitlines()[3:]
    assert (heading.split(), len(others)) == (EVERY_COLUMN, 51)
    assert len(call) > 10 * limits.WIDEST_COLUMN > 10 * max(map(len, others))
    assert irlive.diff(irlive.parse(source), text).equal
    assert not irlive.diff(irlive.parse(source), text.replace(" 598  -", "  -")).equal


@pytest.mark.parametrize(
    ("source", "cell"),
    [
        (reading(range(5)), "0 1 2 3 4"),
        (reading([1, *range(20, 60), 61, 62]), "1 20-59 61 62"),
        (f"PRINT CALL f ( {reading(range(6)).replace('PRINT', '')} {'1 ' * 6})", "0-5 6*-11*"),
    ],
)
def test_six_neighbouring_temps_make_a_run(table, source, cell):
    assert f"  {cell}  " in table(None, source)


@pytest.mark.parametrize("width", [50, 80, 120, None])
@pytest.mark.parametrize("name", ["compiled", "kanga", "piglet"])
def test_diff_opens_the_table(table, name, width):
    source = generate("test", None, 3, "piglet") if name == "piglet" else TEXTS["compiled"]
    if name == "kanga":
        source = irlive.allocate(irlive.parse(source), registers=6).kanga
    assert irlive.diff(irlive.parse(source), table(width, source)).equal


@pytest.mark.parametrize("example", ["squares.spg", "fibonacci.pg", "clobbered.kg"])
def test_diff_opens_the_table_wherever_its_headings_wrap(table, example):
    program = irlive.load(EXAMPLES / example)
    for width in range(20, 100):
        assert irlive.diff(program, table(width, "", EXAMPLES / example)).equal, width


@needs_corpus
@pytest.mark.parametrize(("dialect", "most"), [("spiglet", 1.35), ("piglet", 1.35), ("kanga", 1.8)])
def test_the_courses_samples_take_few_lines_at_80_columns(table, dialect, most):
    files = [entry["file"] for entry in ENTRIES if entry["dialect"] == dialect]
    text = table(80, "", *(CORPUS / file for file in files if file.startswith(("ucla", "iitm"))))
    lines = re.findall(r"(?m)^(?! +\d* *> )[ \d].*", text)
    assert max(map(len, lines)) <= 80
    assert len(lines) <= most * len(re.findall(r"(?m)^ {0,2}\d+  ", text))
    assert {tuple(each[-2:]) for each in headings(text)} == {("in", "out")}


@pytest.mark.parametrize("command", ["table", "ranges", "check"])
def test_a_pipe_and_a_file_ignore_columns(cli, monkeypatch, tmp_path, command):
    expected = cli(command, EXAMPLES)
    monkeypatch.setenv("COLUMNS", "40")
    assert cli(command, EXAMPLES) == expected
    cli(command, EXAMPLES, "-o", tmp_path / "out")
    assert (tmp_path / "out").read_text("utf-8") == expected.out


def test_a_width_is_refused_where_it_would_be_ignored(cli):
    assert "--width is for text" in cli(EXAMPLES, "-fcsv", "--width=80").err


NESTED = """MAIN
first PRINT PLUS // a comment
    BEGIN
        MOVE TEMP 1 5
        HSTORE PLUS TEMP 1
            4 0 5
    RETURN TIMES TEMP 1 BEGIN NOOP RETURN 2 END
    END
    4 last PRINT TEMP 1
END"""


def test_a_pipe_has_one_line_for_each_row_of_piglet(table):
    _, _, _, _, *rows = table(None, NESTED).splitlines()
    assert [int(row.split()[0]) for row in rows] == list(range(10))


def test_a_quote_is_a_whole_statement_without_its_blocks(table):
    assert re.findall(r"(\d+)  > (.*)", table(100, NESTED)) == [
        ("5", "HSTORE PLUS TEMP 1 4 0 5"),
        ("7", "RETURN TIMES TEMP 1 BEGIN ... END"),
        ("2", "PRINT PLUS BEGIN ... END 4"),
    ]


@needs_corpus
def test_each_quote_of_real_piglet_is_a_statement(table):
    files = [CORPUS / entry["file"] for entry in ENTRIES if entry["dialect"] == "piglet"]
    quotes = set(re.findall(r"\d  > (.*)", table(9999, "", *files)))
    assert len(quotes) > 500
    for quote in quotes:
        statement = quote.replace("...", "RETURN 0")
        statement = re.sub("^RETURN", "PRINT", statement)
        target = statement.split()[-1] if statement.startswith("CJUMP") else ""
        irlive.parse(f"MAIN {statement} {target} NOOP END")


@pytest.mark.parametrize("step", [1, 2])
def test_a_call_of_30_arguments_uses_the_room_that_there_is(table, step):
    arguments = " ".join(f"TEMP {100 + step * index}" for index in range(30))
    text = table(80, f"MOVE TEMP 0 CALL f ( {arguments} )")
    assert len(text.split("pos ")[1].splitlines()) <= 12


@pytest.mark.parametrize("width", [30, 80, 300, 1000])
@pytest.mark.parametrize("first", [100, 10**17])
def test_no_number_is_cut(table, width, first):
    temps = [str(first + 2 * index) for index in range(60)]
    source = f"標籤 MOVE TEMP {first} CALL 函數 ( TEMP {' TEMP '.join(temps)} )"
    text = table(width, source)
    assert set(re.findall(r"\d+", text.split("pos ")[1])) == {"0", "1", *temps}
    assert irlive.diff(irlive.parse(source), text).equal


def test_a_fitted_table_takes_the_memory_of_a_few_rows(cli, monkeypatch):
    def peak(rows):
        tracemalloc.start()
        assert cli("--width=100", "-o", os.devnull, stdin="NOOP " * rows + call_of(200)).status == 0
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    monkeypatch.setattr(cells, "ROWS_IN_A_BATCH", 20)
    peak(1)
    assert peak(400) < 1.5 * peak(40)
