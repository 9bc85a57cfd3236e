"""Whatever table irlive saves, `diff` opens."""

import re
from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

import irlive
from irlive.base.source import Source
from irlive.checkers.diff.dumps.reading import read_dump
from irlive.table import cells
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program

DIALECTS = st.sampled_from(["spiglet", "kanga", "piglet"])
WAYS = st.sampled_from(["-ftext", "-fjson", "-fcsv", "-fmarkdown"]) | st.one_of(
    st.integers(1, 130), st.integers(131, 2000)
).map("--width={}".format)
# A number that starts just below a power of ten gains a digit within the table.
STARTS = st.sampled_from([0, *(10**digits - 3 for digits in range(2, 7))])


def program(rng, dialect, first_line, first_temp):
    if dialect == "piglet":
        source = terminating_program(rng, nested=True)
    else:
        source = main_text(arbitrary_rows(rng, kanga=dialect == "kanga"), kanga=dialect == "kanga")
    step = rng.choice([1, 3])
    variable = r"(?:(?<=TEMP )|(?<=SPILLEDARG ))\d+"
    source = re.sub(variable, lambda temp: str(step * int(temp[0]) + first_temp), source)
    return "\n" * first_line + source


@given(rngs, DIALECTS, WAYS, STARTS, STARTS)
def test_any_table_in_any_format_and_width(cli, rng, dialect, way, first_line, first_temp):
    source = program(rng, dialect, first_line, first_temp)
    with patch.object(cells, "ROWS_IN_A_BATCH", rng.choice([4, 1000])):
        saved = cli(way, stdin=source).out
    assert irlive.diff(irlive.parse(source), saved).equal


@given(rngs, DIALECTS, WAYS, STARTS, STARTS)
def test_long_positions_are_read_whole(cli, rng, dialect, way, first_pos, first_temp):
    """A million statements are too many for a property, so the numbers are moved up instead."""
    source = program(rng, dialect, 0, first_temp)
    with patch.object(cells, "_numerals", lambda numbers: [str(first_pos + n) for n in numbers]):
        saved = cli(way, stdin=source).out
    unit = (parsed := irlive.parse(source))._unit
    read = [
        (
            item.number - first_pos,
            *(set(map(unit.spell, item.sets[side])) for side in ("in", "out")),
        )
        for item in read_dump(Source("table", saved), unit).items
        if "in" in item.sets
    ]
    rows = [row for live in irlive.analyze(parsed).values() for row in live]
    assert read == [(row.pos, row.live_in, row.live_out) for row in rows]
