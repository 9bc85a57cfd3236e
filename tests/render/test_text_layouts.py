"""However the text table is laid out, it has every set."""

import re

import pytest

import irlive
from irlive.fuzz.generate.program import generate
from tests.support.files import EXAMPLES


def late_pressure(temps):
    sets = "".join(f"MOVE TEMP {temp} 0\n" for temp in range(0, 2 * temps, 2))
    reads = "".join(f"PRINT TEMP {temp}\n" for temp in range(0, 2 * temps, 2))
    return f"MAIN\n{'NOOP ' * 600}\n{sets}{reads}END"


TEXTS = {
    "compiled": generate("compiled", 1200),
    "tangled": generate("tangled", 1200),
    "one long block": generate("crowded", 1200),
    "late pressure": late_pressure(60),
    "squares": (EXAMPLES / "squares.spg").read_text(),
}
WIDTHS = [50, 80, 100, 120, 160, 400]


def temps(text):
    found = set()
    for item in re.findall(r"\d+(?:-\d+)?", text):
        first, _, last = item.partition("-")
        found |= {f"TEMP {temp}" for temp in range(int(first), int(last or first) + 1)}
    return found


def sets_as_a_person_reads_them(table):
    header = re.search(r"(?m)^ *pos  .*\n", table)
    edges = {side: header[0].find(f"  {side}") for side in ("in", "out")}
    rows = []
    for row in re.split(r"\n(?= {0,3}\d)", table[header.end() :]):
        in_columns, *_ = re.split(r"\n +(?:in|out) \{", row)
        sets = {side: temps(text) for side, text in re.findall(r"(in|out) \{([^}]*)", row)}
        for side, end in (("in", edges["out"] if edges["out"] > 0 else None), ("out", None)):
            if edges[side] > 0:
                cell = [line[edges[side] : end] for line in in_columns.splitlines()]
                sets[side] = temps(" ".join(cell))
        rows.append(sets)
    return [
        (
            row["in"] if "in" in row else rows[at - 1]["out"],
            row["out"] if "out" in row else rows[at + 1]["in"],
        )
        for at, row in enumerate(rows)
    ]


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("name", TEXTS)
def test_the_table_fits_and_loses_nothing(cli, monkeypatch, name, width):
    monkeypatch.setenv("COLUMNS", str(width))
    table, program = cli("--proc", "MAIN", stdin=TEXTS[name]).out, irlive.parse(TEXTS[name])
    assert max(map(len, table.splitlines())) <= max(width, 60)
    expected = [(row.live_in, row.live_out) for row in irlive.analyze(program)["MAIN"]]
    assert sets_as_a_person_reads_them(table) == expected


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("name", ["compiled", "kanga", "piglet"])
def test_diff_opens_each_layout(cli, monkeypatch, name, width):
    monkeypatch.setenv("COLUMNS", str(width))
    source = generate("test", None, 3, "piglet") if name == "piglet" else TEXTS["compiled"]
    if name == "kanga":
        source = irlive.allocate(irlive.parse(source), registers=6).kanga
    assert irlive.diff(irlive.parse(source), cli(stdin=source).out).equal


@pytest.mark.parametrize("example", ["squares.spg", "fibonacci.pg", "clobbered.kg"])
def test_diff_opens_the_table_wherever_its_headings_wrap(cli, monkeypatch, example):
    program = irlive.load(EXAMPLES / example)
    for width in range(20, 100):
        monkeypatch.setenv("COLUMNS", str(width))
        assert irlive.diff(program, cli(EXAMPLES / example).out).equal, width


def test_diff_checks_a_set_that_is_written_once_for_both_rows(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    table = cli(EXAMPLES / "sum.spg").out.replace("out {1}", "out {1 9}", 1)
    result = irlive.diff(irlive.load(EXAMPLES / "sum.spg"), table)
    assert [(d.var, d.pos, d.side, d.inherited) for d in result.differences] == [
        ("TEMP 9", 1, "in", 1)
    ]


def test_long_sets_take_under_three_lines_a_row(cli):
    table = cli("--proc", "MAIN", stdin=TEXTS["compiled"]).out
    assert table.count("\n") < 3 * len(irlive.parse(TEXTS["compiled"])["MAIN"])
