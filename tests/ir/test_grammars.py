"""grammar/ is held to the readers, and no reader fails but with an IRError."""

import re
import warnings

import pytest
from hypothesis import given

import irlive
from irlive.ir.reading.words import KANGA_WORDS, PIGLET_WORDS
from tests.support.files import EXAMPLES, ROOT
from tests.support.programs import rngs
from tests.support.sentences import ir_sentence, mutated, read_grammar, sentence

DIALECTS = ["spiglet", "piglet", "kanga"]


@pytest.mark.parametrize("dialect", DIALECTS)
@given(rng=rngs)
def test_sentences_of_the_ir_grammars_parse(dialect, rng):
    words = ir_sentence(dialect, rng)
    try:
        found = irlive.parse(" ".join(words)).dialect
    except irlive.IRError as error:
        # Names are checked only once the whole file has parsed, and these are random.
        assert re.search("defined twice|is not defined|which reads as a label", error.message)
    else:
        assert found == dialect or (found == "spiglet" and "[ 0 ] [" not in " ".join(words))


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_grammar_has_every_keyword(dialect):
    quoted = set(re.findall(r'"(\w+)"', (ROOT / "grammar" / f"{dialect}.ebnf").read_text()))
    kanga = KANGA_WORDS.keys() - {"TEMP", "BEGIN", "RETURN"}
    assert quoted == (kanga if dialect == "kanga" else PIGLET_WORDS.keys())


@pytest.mark.filterwarnings("ignore:.*no edge mentions block")
@given(rngs)
def test_sentences_of_the_blocks_grammar_parse(rng):
    headers = []

    def header():
        headers.append(f"N{len(headers)}")
        return headers[-1] + rng.choice(["", ":"])

    described = {
        "name": lambda: rng.choice(["entry", "EXIT", "B.1"]),
        "header": header,
        "operator": lambda: rng.choice(["+", "-", "<<", "neg", "="]),
        "variable": lambda: rng.choice(["a", "%1", "x.2", "_t"]),
        "constant": lambda: rng.choice(["1", "-2.5", "0xff"]),
        "newline": lambda: "\n",
    }
    text = "B.1\n+ a b c\n" + " ".join(sentence(read_grammar("blocks"), rng, described))
    assert list(irlive.analyze_blocks(text)) == ["Entry", "Exit", "B.1", *headers]


@given(rngs)
def test_sentences_of_the_classify_grammar_parse(rng):
    described = {
        "cases": lambda: "CASES",
        "variables": lambda: "005",
        "variable": lambda: str(rng.randint(1, 5)),
        "newline": lambda: "\n",
    }
    words = sentence(read_grammar("classify"), rng, described)
    text = " ".join(words).replace("CASES", str(words.count("005")))
    assert list(map(len, irlive.classify(text))) == [5] * words.count("005")


def assert_result_or_placed_error(read, text):
    try:
        read(text)
    except irlive.IRError as error:
        assert 1 <= error.line <= text.count("\n") + 1
        assert 1 <= error.column <= len(text.split("\n")[error.line - 1]) + 1


@pytest.mark.parametrize("dialect", DIALECTS)
@given(rng=rngs)
def test_mutated_ir(dialect, rng):
    for _ in range(5):
        text = " ".join(mutated(ir_sentence(dialect, rng), rng))
        assert_result_or_placed_error(lambda text: irlive.check(irlive.parse(text)), text)


@pytest.mark.parametrize(
    ("example", "read"),
    [("loop.blocks", irlive.analyze_blocks), ("branches.classify", irlive.classify)],
)
@given(rng=rngs)
def test_mutated_other_inputs(example, read, rng):
    words = re.findall(r"\S+|\n", (EXAMPLES / example).read_text())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for _ in range(5):
            assert_result_or_placed_error(read, " ".join(mutated(words, rng)))
