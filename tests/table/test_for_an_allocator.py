"""The columns and the options that answer an allocator's questions."""

import csv
import json
import re
import shlex
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from tests.support import reference
from tests.support.files import EXAMPLES
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program
from tests.support.thresholds import cut_small

SQUARES = EXAMPLES / "squares.spg"
OF_ANY_ROW = "+dies,across,pressure,loop_depth,params"
EVERY_COLUMN = f"{OF_ANY_ROW},op,dest,args"
DIALECTS = st.sampled_from(["spiglet", "kanga", "piglet"])


def program(rng, dialect):
    if dialect == "piglet":
        return terminating_program(rng, nested=True)
    return main_text(arbitrary_rows(rng, kanga=dialect == "kanga"), kanga=dialect == "kanga")


def procedures(cli, source, *arguments):
    return json.loads(cli(*arguments, "-fjson", stdin=source).out)["procedures"]


def plain_table(rows):
    return reference.solve(*([set(row[key]) for row in rows] for key in ("succ", "def", "use")))


def csv_rows(result):
    return list(csv.DictReader(result.out.splitlines()))


@given(rngs, DIALECTS)
def test_each_column_follows_from_the_plain_solver(cli, rng, dialect):
    parsed = irlive.parse(source := program(rng, dialect))
    with cut_small(rng):
        found = procedures(cli, source, "--columns", EVERY_COLUMN)
        of_blocks = procedures(cli, source, "--blocks", "--columns", OF_ANY_ROW)
    for procedure, blocks in zip(found, of_blocks, strict=True):
        rows, name = procedure["positions"], procedure["name"]
        table, live = plain_table(rows), irlive.analyze(parsed)[name]
        pressures = reference.pressures(table, [row["text"] for row in rows])
        for pos, (row, statement) in enumerate(zip(rows, parsed[name], strict=True)):
            across = table.live_out[pos] - table.defs[pos] if statement.op == "CALL" else set()
            assert set(row["dies"]) == table.live_in[pos] - table.live_out[pos]
            assert (set(row["across"]), row["pressure"]) == (across, pressures[pos])
            assert (row["loop_depth"], row["params"]) == (live.loop_depth(pos), procedure["params"])
            assert (row["op"], row["dest"]) == (statement.op, statement.dest)
            assert tuple(row["args"]) == statement.args
        for block in blocks["blocks"]:
            own = rows[block["pos"][0] : block["pos"][1] + 1]
            assert set(block["dies"]) == set(own[0]["in"]) - set(own[-1]["out"])
            assert set(block["across"]) == {each for row in own for each in row["across"]}
            assert block["pressure"] == max(row["pressure"] for row in own)


@given(rngs, DIALECTS)
def test_csv_has_what_json_has(cli, rng, dialect):
    found = procedures(cli, source := program(rng, dialect), "--columns", EVERY_COLUMN)
    rows = csv_rows(cli("-fcsv", "--columns", EVERY_COLUMN, stdin=source))
    for row, expected in zip(rows, (r for each in found for r in each["positions"]), strict=True):
        for key in ("dies", "across", "args"):
            assert row[key] == ",".join(map(str, expected[key]))
        assert (row["op"], row["dest"]) == (expected["op"], expected["dest"] or "")


@pytest.mark.parametrize("form", ["-ftext", "--width=80", "-fjson", "-fcsv", "-fmarkdown"])
@given(rngs, DIALECTS, st.booleans())
def test_diff_opens_a_table_with_added_columns(cli, form, rng, dialect, of_blocks):
    names = (OF_ANY_ROW if of_blocks else EVERY_COLUMN)[1:].split(",")
    columns = "--columns=+" + ",".join(rng.sample(names, rng.randrange(1, len(names) + 1)))
    table = cli(form, columns, *["--blocks"] * of_blocks, stdin=(source := program(rng, dialect)))
    assert irlive.diff(irlive.parse(source), table.out).equal


@given(rngs, DIALECTS, st.sampled_from(["backward", "forward"]))
def test_the_rounds_of_blocks_are_those_of_the_plain_iteration(cli, rng, dialect, order):
    for each in procedures(cli, program(rng, dialect), "--blocks", "--order", order):
        expected = reference.rounds(*plain_table(each["blocks"])[:3], order)
        found = [[(set(row["in"]), set(row["out"])) for row in rows] for rows in each["rounds"]]
        assert found == expected


def test_rounds_follow_the_columns(cli):
    out = cli(EXAMPLES / "sum.spg", "--rounds", "--blocks", "--columns=block,in").out
    assert "from the last block to the first" in out
    assert set(re.findall("(?m)^block.*", out)) == {"block  in"}


@given(rngs, DIALECTS)
def test_ranges_at_a_position_come_cheapest_first(cli, rng, dialect):
    source, pos = program(rng, dialect), rng.randrange(6)
    found = {
        each["name"]: each["ranges"] for each in procedures(cli, source, "ranges", "--pos", pos)
    }
    for whole in procedures(cli, source, "ranges"):
        touching = [
            each
            for each in whole["ranges"]
            if any(start < 2 * pos + 2 and end > 2 * pos for start, end in each["segments"])
        ]
        assert found.get(whole["name"], []) == sorted(touching, key=lambda each: each["weight"])


def test_the_csv_of_ranges_has_the_segments(cli):
    source = "MOVE TEMP 1 1 PRINT TEMP 1 NOOP MOVE TEMP 1 2 PRINT TEMP 1"
    (row,) = csv_rows(cli("ranges", "-fcsv", stdin=source))
    assert row["segments"] == "1-3,7-9"


@pytest.mark.parametrize("chosen", [[], ["TEMP 1"], ["TEMP 2", "TEMP 5"]])
def test_the_csv_of_the_graph_has_the_edges_of_the_chosen_variables(cli, chosen):
    graph = irlive.analyze(irlive.load(SQUARES))["MAIN"].interference()
    options = ["--var", ",".join(chosen)] if chosen else []
    rows = csv_rows(cli("interference", SQUARES, "--proc=MAIN", "-fcsv", *options))
    for kind, pairs in (("edge", graph.edges), ("move", graph.moves)):
        found = [(row["var"], row["other"]) for row in rows if row["kind"] == kind]
        assert found == [pair for pair in pairs if not chosen or set(pair) & set(chosen)]
    nodes = {row["var"] for row in rows if row["kind"] == "node"}
    assert nodes == {row[key] for row in rows for key in ("var", "other")} - {""}


@pytest.mark.parametrize("command", ["table", "summary", "ranges", "check", "allocate"])
def test_json_of_several_files_or_a_folder_is_one_line_each(cli, tmp_path, command):
    shutil.copy(SQUARES, path := tmp_path / "a.spg")
    alone = json.loads(cli(command, "-fjson", path).out)
    for arguments in ([tmp_path], [path, path]):
        lines = cli(command, "-fjson", *arguments).out.splitlines()
        assert list(map(json.loads, lines)) == [alone] * len(arguments)


def test_no_variable_is_silently_ignored(cli):
    assert cli("why", SQUARES, "--pos=1", "--var=1", "--var=2").status == 2
    for command in ("table", "ranges", "interference"):
        result = cli(command, SQUARES, "--var=1", "--var=99")
        assert (result.status, "never mentions TEMP 99" in result.err) == (0, True)


@pytest.mark.parametrize("name", ["-x.spg", "check"])
def test_the_command_that_summary_suggests_works(cli, monkeypatch, tmp_path, name):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SQUARES, name)
    *_, hint = cli("summary", "--", name).out.splitlines()
    rows = csv_rows(cli(*shlex.split(hint.split("irlive ")[1]), "-fcsv"))
    assert len(rows) >= 6
