import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from tests.support.files import SAMPLES

accesses = st.tuples(st.sampled_from("aau"), st.integers(1, 3))
statements = st.recursive(
    accesses,
    lambda inner: st.tuples(
        st.just("if"), st.lists(inner, max_size=3), st.none() | st.lists(inner, max_size=3)
    ),
    max_leaves=8,
)


def lines(program):
    for kind, *parts in program:
        if kind == "if":
            otherwise = [] if parts[1] is None else ["Else", *lines(parts[1])]
            yield from ["IF", *lines(parts[0]), *otherwise, "end", ""]
        else:
            yield f"  {kind} {parts[0]}"


def paths(program):
    found = {()}
    for statement in program:
        is_if = statement[0] == "if"
        ways = paths(statement[1]) | paths(statement[2] or []) if is_if else {(statement,)}
        found = {path + way for path in found for way in ways}
    return found


def fate(program, variable):
    firsts = {next((k for k, v in path if v == variable), None) for path in paths(program)}
    return 1 if "u" in firsts else -1 if firsts == {"a"} else 0


def test_sample_byte_for_byte(cli):
    assert cli("classify", SAMPLES / "classify.in").out == (SAMPLES / "classify.out").read_text()


@given(st.lists(st.lists(statements, max_size=4), max_size=3))
def test_agrees_with_enumerating_every_path(cases):
    text = "\n".join([str(len(cases)), *(x for case in cases for x in ["3", *lines(case), "end"])])
    assert irlive.classify(text) == [[fate(case, v) for v in (1, 2, 3)] for case in cases]


def test_a_long_else_if_chain_needs_no_recursion():
    text = "1\n2\n" + "if\na 1\na 2\nelse\n" * 20_000 + "a 1\n" + "end\n" * 20_001
    assert irlive.classify(text) == [[-1, 0]]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("1/2/a 3/end", (3, 3), "from 1 to 2"),
        ("1/2/u 0/end", (3, 3), "from 1 to 2"),
        ("1/2/u -1/end", (3, 3), "from 1 to 2"),
        ("1/2/u ²/end", (3, 3), "from 1 to 2"),
        ("1/2/  else/end", (3, 3), "has no `if`"),
        ("1/2/if/else/else/end/end", (5, 1), "`else` already"),
        ("1/2/if/a 1", (4, 4), "the `if` at line 3 has no `end`"),
        ("2/2/if/end/2/end", (5, 1), "the case at line 2 has no `end`"),
        ("2/1/end/", (3, 4), "announces 2 cases, but ends after 1"),
        ("1/1/end/1/end", (4, 1), "goes on after the 1 case"),
        ("1/1/Use 1/end", (3, 1), "found 'Use 1'"),
        ("1/99999999999/end", (2, 1), "limit of 10,000,000"),
        ("1/" + "9" * 5000 + "/end", (2, 1), "limit"),
        ("", (1, 1), "empty"),
        ("MAIN/END", (1, 1), "irlive table"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_errors(text, place, words):
    with pytest.raises(irlive.IRError) as caught:
        irlive.classify(text.replace("/", "\n"))
    assert (caught.value.line, caught.value.column) == place
    assert words in str(caught.value)
