"""A statement is printed as it was read."""

from hypothesis import given
from hypothesis import strategies as st

from irlive.base.source import Source
from irlive.ir.printing import quad_text
from irlive.ir.reading.parser import parse_source
from tests.support.programs import arbitrary_rows, main_text, rngs


@given(rngs, st.booleans())
def test_the_printer_gives_the_text_that_was_read(rng, kanga):
    rows = arbitrary_rows(rng, kanga=kanga)
    unit = parse_source(Source("a", main_text(rows, kanga=kanga)))
    (main,) = unit.procedures.values()
    assert [quad_text(quad, unit.spell) for quad in main] == [text for _, text in rows]
