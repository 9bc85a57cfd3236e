"""The lexer's short cut gives the same statements, places and errors as the long way."""

import pytest
from hypothesis import given

from irlive import IRError, limits
from irlive.source import Source
from irlive.syntax.parser import parse_source
from irlive.syntax.shortcut import shortcut_for
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program
from tests.support.sentences import ir_sentence, mutated

GAPS = [" "] * 30 + ["\n", "\n\t", "  ", "", " // c\n", "/* c */", " /* * */ ", "\xa0"]


def outcome(text, use_shortcut):
    try:
        unit = parse_source(Source("a", text), use_shortcut=use_shortcut)
    except IRError as error:
        return [str(each) for each in (error, *error.others)]
    procedures = unit.procedures.values()
    return unit.dialect, [(p.name, p.labels, list(p), p.offsets) for p in procedures]


@pytest.mark.parametrize(
    "make_words",
    [
        lambda rng: ir_sentence(rng.choice(["spiglet", "piglet", "kanga"]), rng),
        lambda rng: main_text(arbitrary_rows(rng)).split(),
        lambda rng: main_text(arbitrary_rows(rng, kanga=True), kanga=True).split(),
        lambda rng: terminating_program(rng, nested=True).split(),
    ],
    ids=["grammar", "spiglet", "kanga", "piglet"],
)
@given(rng=rngs)
def test_same_as_the_long_way(make_words, rng):
    gaps = rng.choice([GAPS, [gap for gap in GAPS if gap], [" "]])
    text = "".join(word + rng.choice(gaps) for word in mutated(make_words(rng), rng))
    assert outcome(text, True) == outcome(text, False)


def test_same_at_the_nesting_limit():
    inner = "MOVE TEMP 1 PLUS TEMP 1 1 "
    text = "PRINT BEGIN " * limits.NESTING + inner + "RETURN 1 END " * limits.NESTING
    assert outcome(text, True) == outcome(text, False)
    assert "nested deeper" in outcome(text, True)[0]


@pytest.mark.parametrize("kanga", [False, True])
@given(rng=rngs)
def test_it_takes_every_plainly_written_statement(kanga, rng):
    rows = arbitrary_rows(rng, kanga=kanga)
    body = main_text(rows).split("\n", 1)[1]
    assert len(shortcut_for(kanga).read(body, 0).statements) == len(rows) - 1
