"""The printer that works a column at a time agrees with the plain one."""

from hypothesis import given
from hypothesis import strategies as st

from irlive.base.source import Source
from irlive.ir.printing import quad_text, quad_texts
from irlive.ir.reading.parser import parse_source
from tests.support.programs import arbitrary_rows, main_text, rngs


@given(rngs, st.booleans())
def test_both_printers_give_the_text_that_was_read(rng, kanga):
    rows = arbitrary_rows(rng, kanga=kanga)
    unit = parse_source(Source("a", main_text(rows, kanga=kanga)))
    (main,) = unit.procedures.values()
    span = range(rng.randrange(len(main)), len(main))
    plain = [quad_text(main[pos], unit.spell) for pos in span]
    assert quad_texts(main, span, unit.spell) == plain == [rows[pos][1] for pos in span]
