"""Each reader takes the text that its first lines describe."""

import pytest

import irlive
from irlive.base.source import Source
from irlive.checkers.diff.dumps.reading import read_dump
from irlive.checkers.diff.dumps.tables import header_of
from irlive.checkers.diff.dumps.terms import shape, terms_of

UNIT = irlive.parse("MAIN END square [1] BEGIN RETURN TEMP 0 END")._unit
ROW = {"in": {1, 2}, "out": {2, 5}}


def read(text):
    items = read_dump(Source("table", text), UNIT).items
    return [
        (each.heading.name, each.number, each.sets or each.spans or each.location) for each in items
    ]


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("procedure,pos,in,out", ["procedure", "pos", "in", "out"]),
        ("| # | live in | live out |", ["", "number", "in", "out", ""]),
        ("Line   Instruction   Before   After", ["line", "statement", "in", "out"]),
        ("this line is in no way a header", None),
        ("3: in out", None),
    ],
)
def test_header(line, names):
    assert getattr(header_of(line), "names", None) == names


@pytest.mark.parametrize(
    ("line", "expected"), [("3: [1, 2]", "n:g"), ("TEMP 5 -> t0", "t>w"), ("f [2][0][4]", "wggg")]
)
def test_terms(line, expected):
    assert shape(terms_of(line, 0, len(line))) == expected


ROWS = {
    "sure form": "square\n3: in=[1, 2] out=[2, 5]",
    "delimited": 'procedure,pos,in,out\nsquare,3,"1,2",[2, 5]',
    "delimited, Markdown": "square\n| # | in | out |\n|---|---|---|\n| 3 | 1, 2 | 2, 5 |",
    "aligned left": "square\nline  in      out\n3     1 2     2 5",
    "aligned right": "square\nline      in    out\n   3     1 2    2 5",
    "own text": "square\npos  statement  in   out\n  3  PRINT      1    2 5\n     TEMP 1     2",
    "own text, below": "square\npos  line  statement\n  3     4  NOOP\n     in {1-2}  out {2 5}",
    "stanzas": "== square ==\nNode 3\n  In: [1, 2]\n  OUT: TEMP 2; TEMP 5;",
    "lines, with the name": "square 3: in={1, 2} out={2, 5}",
    "entries": "square\n3: [1, 2] [2, 5]",
    "datalog": "\n".join(str(("square", 3, f"TEMP {n}", side)) for side in ROW for n in ROW[side]),
    "saved": '{"schema": 1, "procedures": [{"name": "square", "positions": '
    '[{"pos": 3, "in": ["TEMP 1", "TEMP 2"], "out": ["TEMP 2", "TEMP 5"]}]}]}',
}


@pytest.mark.parametrize("reader", ROWS)
def test_a_row(reader):
    assert read(ROWS[reader]) == [("square", 3, ROW)]


@pytest.mark.parametrize(
    ("text", "fact"),
    [
        ("TEMP 5 (2,7)", [(2, 7)]),
        ("TEMP 5 [2, 8)", [(2, 7)]),
        ("5 -> 2..7", [(2, 7)]),
        ("Temp: 5\nStart: 2\nEnd: 7", [(2, 7)]),
        ("4. Interval TEMP 5 from 2 to 7", [(2, 7)]),
        ("TEMP 5 reg: s0", "s0"),
        ("TEMP 5 slot 2", "slot 2"),
        ("Spill slots\n{5=2}", "slot 2"),
        ("{square_TEMP_5=t1}", "t1"),
    ],
)
def test_an_entry_about_a_temp(text, fact):
    assert read(f"square\n{text}") == [("square", 5, fact)]


def test_a_name_that_is_an_operand_is_no_heading():
    assert read("MAIN\ncalls square\nMOVE TEMP 1 square\n0: in={} out={1}")[0][0] == "MAIN"
