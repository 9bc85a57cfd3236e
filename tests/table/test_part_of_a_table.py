"""`--line`, `--pos`, `--var`, `--columns` and `--blocks` show a part of the whole table."""

import csv
import json
import re
from itertools import pairwise
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from irlive.base.terminal import Style
from irlive.cli import job
from irlive.liveness import analysis, walk
from tests.support import reference
from tests.support.files import EXAMPLES
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program
from tests.support.thresholds import cut_small

SUM, SQUARES = EXAMPLES / "sum.spg", EXAMPLES / "squares.spg"
SETS = ["def", "use", "in", "out"]
COMMON = ["pos", "line", "labels", "succ", *SETS, "column", "procedure", "file"]
HEADINGS = {"labels": "label", "text": "statement"}
DIALECTS = st.sampled_from(["spiglet", "kanga", "piglet"])
FORMATS = st.sampled_from(["text", "csv", "markdown", "json"])


def program(rng, dialect):
    if dialect == "piglet" or rng.random() < 0.1:
        return terminating_program(rng, nested=dialect == "piglet")
    return main_text(arbitrary_rows(rng, kanga=dialect == "kanga"), kanga=dialect == "kanga")


def whole_table(cli, source):
    """Return each procedure's rows, as JSON has them."""
    procedures = json.loads(cli("-fjson", stdin=source).out)["procedures"]
    return [
        [row | {"procedure": each["name"], "file": "<stdin>"} for row in each["positions"]]
        for each in procedures
    ]


def blocks_of(rows):
    """Return each block's row and its statements' rows, with the sets of the tests' own solver."""
    right = reference.solve(*([row[key] for row in rows] for key in ("succ", "def", "use")))
    leaders = {0, len(rows)}
    for row in rows:
        if row["text"].split()[0] in ("JUMP", "CJUMP", "ERROR"):
            leaders |= {row["pos"] + 1, *row["succ"]}
    starts, blocks = sorted(leaders), []
    for number, (first, end) in enumerate(pairwise(starts)):
        defs, uses = set(), set()
        for row in rows[first:end]:
            uses |= set(row["use"]) - defs
            defs |= set(row["def"])
        sets = defs, uses, right.live_in[first], right.live_out[end - 1]
        block = {"block": number, "pos": [first, end - 1], **dict(zip(SETS, sets, strict=True))}
        block["succ"] = [starts.index(pos) for pos in rows[end - 1]["succ"]]
        blocks.append((rows[first] | block, rows[first:end]))
    return blocks


def choose(rng, table):
    """Return some options, and a function that tells whether a statement meets them."""
    rows, arguments, kinds = [row for each in table for row in each], [], []
    for key in rng.sample(["line", "pos"], rng.choice([0, 0, 1, 1, 2])):
        ends = [sorted(rng.choice(rows)[key] for _ in "ab") for _ in range(rng.choice([1, 2]))]
        arguments += [f"--{key}={a}" if a == b else f"--{key}={a}-{b}" for a, b in ends]
        kinds.append(lambda row, key=key, ends=ends: any(a <= row[key] <= b for a, b in ends))
    variables = sorted({name for row in rows for key in SETS for name in row[key]})
    if wanted := set(rng.sample(variables, min(len(variables), rng.choice([0, 0, 1, 2])))):
        arguments += [f"--var={name}" for name in sorted(wanted)]
        kinds.append(lambda row: any(wanted.intersection(row[key]) for key in SETS))
    return arguments, lambda row: all(meets(row) for meets in kinds)


def plain_value(key, value):
    """Put a value of any format into one form."""
    if key in SETS:
        return set(value)
    return " ".join(map(str, value)) if isinstance(value, list) else str(value)


def short_set(cell):
    names = set()
    for bank, first, last in re.findall(r"([astv\[]?)(\d+)[*\]]?(?:-\D?(\d+))?", cell):
        prefix = {"": "TEMP ", "[": "SPILLEDARG "}.get(bank, bank)
        names |= {f"{prefix}{number}" for number in range(int(first), int(last or first) + 1)}
    return names


def read(form, text, keys):
    """Return the rows of a table that has these columns."""
    if form == "json":
        rows = [row for each in json.loads(text)["procedures"] for row in [*each.values()][-1]]
        assert all(list(row) == keys for row in rows)
        return [[plain_value(*item) for item in row.items()] for row in rows]
    if form == "csv":
        header, *rows = csv.reader(text.splitlines())
        assert header == keys
    elif form == "markdown":
        lines = re.findall(r"(?m)^\| (.*) \|\n(?!\|-)", text)
        rows = [line.replace("\\", "").split(" | ") for line in lines]
    else:
        rows = list(text_rows(text, keys))

    def value(key, cell):
        if key in SETS:
            return short_set(cell) if form == "text" else set(re.findall("[^, ][^,]*", cell))
        if key in ("pos", "succ", "labels"):
            return " ".join(re.findall(r"[^-, ]+", cell))
        return cell.replace("*", "")

    return [list(map(value, keys, row)) for row in rows]


def text_rows(text, keys):
    names = [HEADINGS.get(key, key) for key in keys]
    for procedure in re.split(r"\n\S+ \[\d+\]: .*\n", text)[1:]:
        for line in procedure.splitlines():
            if line.split() == names:
                spans = [word.span() for word in re.finditer(r"\S+", line)]
                continue
            found = list(re.finditer(r"\S+(?: \S+)*", line))
            yield [
                next((cell[0] for cell in found if cell.start() == a or cell.end() == b), "")
                for a, b in spans
            ]


@given(rngs, DIALECTS, FORMATS, st.booleans())
def test_any_mixture_is_that_part_of_the_whole_table(cli, rng, dialect, form, has_blocks):
    table = whole_table(cli, source := program(rng, dialect))
    arguments, meets = choose(rng, table)
    if has_blocks:
        blocks = [block for rows in table for block in blocks_of(rows)]
        rows, names = [row for row, own in blocks if any(map(meets, own))], ["block", *COMMON]
    else:
        rows, names = [row for each in table for row in each if meets(row)], ["text", *COMMON]
    keys = rng.sample(names, rng.choice([1, 3, len(names)]))
    arguments += ["-f", form, "--columns", ",".join(keys), *(["--blocks"] if has_blocks else [])]
    with cut_small(rng):
        result = cli(*arguments, stdin=source)
    expected = [[plain_value(key, row[key]) for key in keys] for row in rows]
    assert read(form, result.out, keys) == expected
    assert (result.status, "nothing is shown" in result.err) == (0, not rows)


@given(rngs, DIALECTS, FORMATS | st.integers(30, 130), st.booleans())
def test_diff_opens_any_part_and_finds_nothing_wrong_in_it(cli, rng, dialect, form, has_blocks):
    table = whole_table(cli, source := program(rng, dialect))
    part, meets = choose(rng, table) if rng.random() < 0.5 else ([], bool)
    key = "block" if has_blocks else "pos"
    names = [*COMMON, "block", "loop_depth"] if has_blocks else [*COMMON, "text"]
    keys = list(
        {rng.choice(["in", "out"]): 0, **dict.fromkeys(rng.sample(names, rng.randrange(5)))}
    )
    if part or isinstance(form, int):  # the rows cannot be told apart without their numbers
        keys = list(dict.fromkeys([*keys, key, "procedure"]))
    rng.shuffle(keys)
    arguments = [f"--width={form}" if isinstance(form, int) else f"-f{form}", *part]
    arguments += ["--columns", ",".join(keys)] if rng.random() < 0.7 else []
    saved = cli(*arguments, *(["--blocks"] if has_blocks else []), stdin=source)
    if not saved.err:
        result = irlive.diff(irlive.parse(source), saved.out + "\n")
        assert {each.kind for each in result.differences} <= {"absent"}
        assert not result.unknown_rows
        if not has_blocks or not part:
            absent = [row for each in table for row in each[:-1] if not meets(row)]
            assert len(result.absent_rows) == len(absent)


@pytest.mark.parametrize("form", ["text", "csv", "markdown", "json"])
@pytest.mark.parametrize("options", ["--blocks", "--columns=out,pos", "--columns=line,in,def"])
def test_diff_still_finds_an_error_in_a_part(cli, form, options):
    source = SUM.read_text()
    other = source.replace("PRINT TEMP 1", "PRINT 1").replace("CJUMP TEMP 3", "CJUMP TEMP 2")
    saved = cli(options, "-f", form, stdin=other).out
    assert irlive.diff(irlive.parse(source), saved).is_unsafe()


def test_rows_without_numbers_are_not_judged_when_some_are_absent(cli):
    with pytest.raises(irlive.IRError, match="only some of the rows"):
        irlive.diff(irlive.load(SUM), cli(SUM, "--pos=3-4", "--columns=in,out", "-fcsv").out)


def test_json_has_the_specified_keys(cli):
    (main,) = json.loads(cli(SUM, "--blocks", "-fjson").out)["procedures"]
    assert main["blocks"][1] == {
        **{"block": 1, "pos": [2, 3], "line": 5, "labels": ["loop"], "loop_depth": 1},
        **{"succ": [2, 3], "def": ["TEMP 3"], "use": ["TEMP 2"]},
        **{"in": ["TEMP 1", "TEMP 2"], "out": ["TEMP 1", "TEMP 2"]},
    }
    source = "MAIN  PRINT PLUS TEMP 1 2 END\nf [0] BEGIN L RETURN 1 END"
    main, f = json.loads(cli("-fjson", stdin=source).out)["procedures"]
    assert (main["first_new_temp"], f["first_new_temp"]) == ("TEMP 2", None)
    assert [row["column"] for row in main["positions"]] == [13, 7, 27]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("--pos 5-2", 2, "a rising range such as 10-20"),
        ("--line 0", 2, "a number from 1 up"),
        ("--line 3,4", 2, "found '3,4'"),
        ("--var s0", 2, "expected a temp"),
        ("--columns pos,live", 2, "it has pos, line, label, statement"),
        ("--columns block", 2, "a table of statements has no column 'block'"),
        ("--blocks --columns text", 2, "a table of blocks has no column 'text'"),
        ("--columns in --columns in", 2, "named twice"),
        ("--rounds --var 1", 2, "--rounds cannot follow --var"),
        ("--order forward --pos 0", 2, "--rounds cannot follow --pos"),
        ("-fdot --blocks", 2, "the dot format cannot follow --blocks"),
        ("--line 99", 0, "its statements are on lines 3 to 11"),
        ("--pos 9-999999999999999999", 0, "its positions go from 0 to 8"),
        ("--var 99", 0, "it has 3 variables: TEMP 1, TEMP 2, TEMP 3"),
        ("--var 3 --pos 0", 0, "no row meets all of the options at once"),
    ],
)
def test_a_wrong_choice_is_explained(cli, arguments, status, words):
    result = cli(SUM, *arguments.split())
    assert (result.status, words in result.err, "pos" in result.out) == (status, True, False)


def test_no_run_hides_the_variable_and_a_terminal_marks_it(cli):
    source = f"MOVE TEMP 0 CALL f ( {' '.join(f'TEMP {temp}' for temp in range(20, 60))} )"
    assert "  20-29 30 31-59  " in cli("--var=30", stdin=source).out
    with patch.object(job, "style_for", return_value=Style(True, 100, True)):
        text = cli("--var=30", stdin=source).out
    assert re.findall("\x1b\\[7m(.*?)\x1b", text) == ["30", "30", "TEMP 30"]


def test_the_hints_can_be_followed(cli):
    narrow = cli(SQUARES, "--width=70").out
    (option,) = re.findall(r"Use (--columns\s\S+)", narrow)
    assert " def " in cli(SQUARES, "--width=70", *option.split()).out
    *_, hint = cli("summary", SQUARES).out.splitlines()
    peak = json.loads(cli(SQUARES, *hint.split()[-4:], "-fjson").out)["procedures"]
    assert max(len(row["out"]) for row in peak[0]["positions"]) == 6


def test_what_is_not_shown_is_not_made(cli):
    with (
        patch.object(analysis, "LiveSets", wraps=analysis.LiveSets) as solved,
        patch.object(walk.Walk, "changes") as walked,
    ):
        cli(SQUARES, "--line=30", "--columns=statement,def")
    assert (solved.call_count, walked.call_count) == (1, 0)
