import hashlib
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from irlive.backend.courses.languages import SOURCE_LANGUAGES
from irlive.backend.interpreter.emulation import PigletEmulator
from irlive.fuzz.generate import LARGE_SHAPES
from irlive.fuzz.generate.program import generate
from irlive.fuzz.unusual import Trait, traits_of
from tests.support.evaluator import Evaluator


@given(
    st.integers(0, 10**6), st.sampled_from(SOURCE_LANGUAGES), st.sampled_from([None] * 9 + [1, 900])
)
def test_a_program_has_one_meaning(seed, language, size):
    text = generate(seed=seed, language=language, size=size)
    program = irlive.parse(text)
    # Only a run shows that such a read never comes before the write.
    ignored = ["uninitialized"] if Trait.READ_FIRST in traits_of(text, language) else []
    assert irlive.check(program, language=language, severity="warning", ignore=ignored) == []
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        run = irlive.run(program, strict=True)
    assert (run.fault, run.output) == (None, Evaluator(text).run())
    course = PigletEmulator(program._unit, None)
    assert (tuple(course), course.out_of_room()) == (run.output, None)
    assert run.output or text.startswith("// Nothing is called.")


def test_the_text_is_the_same_on_every_python(cli):
    texts = [
        cli("generate", "--seed", 75, "--as", "miniIR").out,
        cli("generate", "--shape", "tangled").out,
    ]
    assert hashlib.sha256("".join(texts).encode()).hexdigest()[:16] == "61e00d6069c57ddf"


@pytest.mark.parametrize("shape", LARGE_SHAPES)
def test_large_shapes(shape):
    program = irlive.parse(generate(shape, 2000, language="microIR"))
    assert 1900 < sum(map(len, irlive.analyze(program).values())) < 2600
    ignored = ["dead-store", "uninitialized"] if shape == "half-set" else ["dead-store"]
    assert irlive.check(program, language="microIR", ignore=ignored) == []


def test_a_test_program_has_a_limit(cli):
    assert cli("generate", "--size", 3000).out.count("\n") > 2000
    assert cli("generate", "--size", 3001).status == 2
