"""The lexer's fast paths give the same statements, places and errors as the long way."""

from unittest.mock import patch

import pytest
from hypothesis import given

import irlive
from irlive import IRError
from irlive.base import limits
from irlive.base.sharing import Granularity
from irlive.base.source import Source
from irlive.ir.reading.fast_paths import chooser, flat
from irlive.ir.reading.fast_paths.chooser import FastPaths
from irlive.ir.reading.lexer import LexerContext, tokenize
from irlive.ir.reading.parser import parse_source
from tests.support.files import CORPUS, each_corpus_entry
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program
from tests.support.sentences import ir_sentence, mutated

GAPS = [" "] * 30 + ["\n", "\n\t", "  ", "", " // c\n", "/* c */", " /* * */ ", "\xa0", "\x1c"]


def read_ahead_in_stretches():
    """The text is cut up as for two cores, and this process reads each stretch."""
    return patch.multiple(chooser, _CHARACTERS=Granularity(0, 1), allowed_workers=lambda: 2)


def outcome(text, fast_paths):
    try:
        unit = parse_source(Source("a", text), fast_paths=fast_paths)
    except IRError as error:
        return [str(each) for each in (error, *error.others)]
    procedures = unit.procedures.values()
    return unit.dialect, [vars(procedure) for procedure in procedures]


@pytest.mark.parametrize(
    "make_words",
    [
        lambda rng: ir_sentence(rng.choice(["spiglet", "piglet", "kanga"]), rng),
        lambda rng: main_text(arbitrary_rows(rng)).split(),
        lambda rng: main_text(arbitrary_rows(rng, kanga=True), kanga=True).split(),
        lambda rng: terminating_program(rng, nested=True).split(),
        lambda rng: terminating_program(rng).replace("größe", "a7").split(),
        lambda rng: irlive.allocate(
            irlive.parse(terminating_program(rng)), spill_notes=False
        ).kanga.split(),
    ],
    ids=["grammar", "spiglet", "kanga", "piglet", "procedures", "allocated"],
)
@given(rng=rngs)
def test_same_as_the_long_way(make_words, rng):
    gaps = rng.choice([GAPS, [gap for gap in GAPS if gap], [" "]])
    text = "".join(word + rng.choice(gaps) for word in mutated(make_words(rng), rng))
    expected = outcome(text, False)
    for is_flat in (True, False):
        with patch.object(flat.FlatReader, "suits_the_text", lambda _, answer=is_flat: answer):
            assert outcome(text, True) == expected
            with read_ahead_in_stretches():
                assert outcome(text, True) == expected


@pytest.mark.parametrize(
    "text",
    [
        "MAIN [0][0][0] NOOP PASSARG 0 t0 NOOP END",
        "MAIN [0][0][0] NOOP MOVE a7 1 NOOP END",
        "MAIN [0][0][0] NOOP PRINT a7 JUMP v5 v5 NOOP END f [10001][0][0] NOOP END",
        "MOVE t0 1 END f [0][0][0] NOOP END",
        "PRINT BEGIN NOOP RETURN 1 END f [0] BEGIN NOOP RETURN 1 END",
        "MAIN NOOP RETURN 1 END f [0] BEGIN NOOP RETURN 1 END",
        "MAIN PRINT BEGIN NOOP RETURN 1 END f [0] BEGIN NOOP RETURN 1 END END",
        "f [0] BEGIN NOOP RETURN 1 END MAIN NOOP END g [-0] BEGIN NOOP RETURN 1 END",
        "MAIN NOOP END ) f [0] BEGIN NOOP RETURN 1 END",
        "MAIN NOOP END ) MAIN NOOP END",
        "MAIN NOOP ENDé NOOP END",
        "MAIN NOOP MOVE TEMP -1 1 NOOP END",
        f"MAIN NOOP MOVE TEMP {'9' * 19} 1 NOOP END",
        f"MAIN NOOP MOVE TEMP 1 CALL f ( {'TEMP 2 ' * 300}) NOOP END",
    ],
)
@pytest.mark.parametrize("is_flat", [True, False])
def test_same_where_a_value_or_the_place_matters(monkeypatch, text, is_flat):
    monkeypatch.setattr(flat.FlatReader, "suits_the_text", lambda _: is_flat)
    assert outcome(text, True) == outcome(text, False)


def test_same_at_the_nesting_limit():
    inner = "MOVE TEMP 1 PLUS TEMP 1 1 "
    text = "PRINT BEGIN " * limits.NESTING + inner + "RETURN 1 END " * limits.NESTING
    assert outcome(text, True) == outcome(text, False)
    assert "nested deeper" in outcome(text, True)[0]


@each_corpus_entry()
def test_real_files_are_the_same_and_leave_few_tokens_to_ply(entry):
    text = (CORPUS / entry["file"]).read_text()
    assert outcome(text, True) == outcome(text, False)
    context = LexerContext(Source("a", text), kanga=entry["dialect"] == "kanga")
    all_tokens = len(list(tokenize(context)))
    context.fast_path = FastPaths(context.source, context.kanga).take
    assert len(list(tokenize(context))) <= 150 + all_tokens / 10


@pytest.mark.parametrize("gap", [chr(code) for code in (*range(33), 127)])
def test_every_control_character_between_two_words(gap):
    text = f"MAIN END f [0] BEGIN{gap}PRINT PLUS 1{gap}PLUS TEMP{gap}2 3 RETURN 1 END"
    with patch.object(flat.FlatReader, "suits_the_text", lambda _: False):
        assert outcome(text, True) == outcome(text, False)
