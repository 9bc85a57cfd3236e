"""The table has the plain solver's sets, however its walk and its rows are cut up."""

import csv
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from irlive.base import limits
from irlive.fuzz.generate.program import generate
from tests.support import reference
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program
from tests.support.thresholds import cut_small

FORMATS = ["text", "json", "csv", "markdown"]


@given(rngs, st.sampled_from(["sound", "literal"]), st.booleans())
def test_the_cells_are_those_of_the_plain_solver(cli, rng, rules, kanga):
    rows = arbitrary_rows(rng, kanga=kanga)
    with cut_small(rng):
        out = cli("-fjson", "--rules", rules, stdin=main_text(rows, kanga=kanga)).out
    (procedure,) = json.loads(out)["procedures"]
    keys = "succ", "def", "use", "in", "out"
    found = [[set(row[key]) for row in procedure["positions"]] for key in keys]
    assert found == list(reference.table(rows, rules))


def arbitrary_program(rng, *, kanga):
    """Several procedures, whose labels may be in other scripts and whose temps may be huge."""
    source = main_text(arbitrary_rows(rng, kanga=kanga), kanga=kanga)
    for name in rng.sample(["f", "g", "größe"], rng.randrange(4)):
        _, body = main_text(arbitrary_rows(rng, kanga=kanga), kanga=kanga).split("\n", 1)
        body = re.sub(r"\bL(?=\d)", name + rng.choice(["L", "標籤", "x" * 198]), body)
        header = f"{name} [{rng.randrange(7)}] " + ("[3] [0]" if kanga else "BEGIN")
        source += header + "\n" + (body if kanga else body.replace("END", "RETURN TEMP 0 END"))
    offset = rng.choice([0, 0, 995, 10**18 - 12])
    source = re.sub(r"(?<=TEMP )\d+", lambda temp: str(int(temp[0]) + offset), source)
    return source.replace("\n", rng.choice(["\n", "\n", " ", " // é\n\n"]))


@pytest.mark.parametrize("dialect", ["spiglet", "kanga", "piglet"])
@given(rngs, st.sampled_from(FORMATS), st.sampled_from(["sound", "literal"]))
def test_cutting_the_walk_changes_no_byte(cli, dialect, rng, form, rules):
    if dialect == "piglet":
        source = terminating_program(rng, nested=True)
    else:
        source = arbitrary_program(rng, kanga=dialect == "kanga")
    arguments = "-f", form, "--rules", rules
    whole = cli(*arguments, stdin=source)
    with cut_small(rng, rows=1000 if form == "text" else None):  # text has widths for each batch
        assert cli(*arguments, stdin=source) == whole
    assert whole.status == 0


def call_of(temps):
    return f"MOVE TEMP 0 CALL f ( {' '.join(f'TEMP {temp}' for temp in temps)} )\n"


AWKWARD = {
    "no temps": "MAIN NOOP PRINT 1 END",
    "no statements": "MAIN END",
    "a long label": f"JUMP {'L' * 5000} {'NOOP ' * 50} {'L' * 5000} NOOP",
    "a label at the widest": f"{'L' * limits.WIDEST_COLUMN} NOOP a b c NOOP NOOP",
    "a long call": call_of(range(0, 6000, 2)) + "NOOP " * 100,
    "many live temps": "NOOP " * 20 + call_of(range(3000)),
    "one line": generate("compiled", 1200).replace("\n", " "),
    "runs up to lowering's": f"PRINT CALL f ( TEMP 0 TEMP 1 TEMP 2 {'1 ' * 7})",
    "slots after registers": "MAIN [0][9][0] PRINT v0 PRINT v1 "
    + "".join(f"ALOAD t0 SPILLEDARG {slot} " for slot in range(4))
    + "END",
}


@pytest.mark.parametrize("form", ["-ftext", "--width=70", "-fjson", "-fcsv", "-fmarkdown"])
@pytest.mark.parametrize("name", AWKWARD)
def test_the_table_of_awkward_input_is_read_back(cli, tmp_path, name, form):
    (source := tmp_path / "a.txt").write_text(AWKWARD[name])
    table = cli(source, form)
    assert (table.status, cli("diff", source, "-", stdin=table.out).status) == (0, 0)


def test_thousands_of_live_temps_are_one_run_of_text(cli):
    assert " 0-2999 " in cli(stdin=AWKWARD["many live temps"]).out
    first, *_ = csv.DictReader(cli("-fcsv", stdin=AWKWARD["many live temps"]).out.splitlines())
    assert first["in"].count("TEMP") == 3000
