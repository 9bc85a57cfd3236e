import json
from dataclasses import astuple

import pytest
from hypothesis import given

import irlive
from tests.support import reference
from tests.support.files import CASES, SAMPLES
from tests.support.programs import rngs

pytestmark = pytest.mark.filterwarnings("ignore:.*no edge mentions")


@pytest.mark.parametrize("name", ["blocks1", "blocks2"])
def test_samples_byte_for_byte(cli, name):
    result = cli("blocks", SAMPLES / f"{name}.in", "--analysis", "available", "--rules", "literal")
    assert (result.status, result.out) == (0, (SAMPLES / f"{name}.out").read_text())
    assert ("1:10: warning: no block is named 'B:1'" in result.err) == (name == "blocks2")


@pytest.mark.parametrize(
    ("name", "live_into_b1", "available_at_exit"),
    [("blocks1", "bcd", []), ("blocks2", "bcdefxy", ["+ a d", "+ e f", "+ x y"])],
)
def test_samples_under_the_defaults(cli, name, live_into_b1, available_at_exit):
    def blocks(*options):
        out = cli("blocks", SAMPLES / f"{name}.in", "--format", "json", *options).out
        return {block["name"]: block for block in json.loads(out)["blocks"]}

    assert blocks()["B1"]["in"] == list(live_into_b1)
    assert blocks()["B1"].keys() == {"name", "use", "def", "in", "out"}
    assert blocks("--analysis", "available")["Exit"]["in"] == available_at_exit


def test_two_files(cli, tmp_path):
    edges, blocks = (SAMPLES / "blocks1.in").read_text().split("\n\n")
    (tmp_path / "edges").write_text(f"```text\n{edges.lower().replace('b', 'B')}\n```")
    (tmp_path / "blocks").write_text(blocks.replace("B2", "B2:"))
    together = cli("blocks", SAMPLES / "blocks1.in")
    assert cli("blocks", tmp_path / "edges", tmp_path / "blocks") == together


def random_program(rng):
    bodies = {"Entry": [], "Exit": []}
    for number in range(rng.randint(1, 7)):
        bodies[f"B{number}"] = [
            (rng.choice("+-"), rng.choice("abcde"), *rng.choices("abcd1", k=rng.randint(1, 2)))
            for _ in range(rng.randrange(4))
        ]
    edges = [rng.choices(list(bodies), k=2) for _ in range(rng.randint(1, 12))]
    lines = [f"{tail} -> {head}" for tail, head in edges]
    for name, body in list(bodies.items())[2:]:
        lines += [name, *map(" ".join, body)]
    return "\n".join(lines), bodies, edges


@given(rngs)
def test_liveness_agrees_with_a_plain_solver(rng):
    text, bodies, edges = random_program(rng)
    names = list(bodies)
    succ = [[names.index(head) for tail, head in edges if tail == name] for name in names]
    defs = [{statement[1] for statement in body} for body in bodies.values()]
    uses = [
        {
            v
            for at, s in enumerate(body)
            for v in s[2:]
            if v not in ["1", *(e[1] for e in body[:at])]
        }
        for body in bodies.values()
    ]
    table = reference.solve(succ, [defs[0], set("abcde"), *defs[2:]], uses)
    found = [tuple(map(set, astuple(block)[1:])) for block in irlive.analyze_blocks(text).values()]
    assert found == list(zip(uses, defs, table.live_in, table.live_out, strict=True))


@pytest.mark.parametrize("rules", ["sound", "literal"])
@given(rng=rngs)
def test_available_agrees_with_a_plain_solver(rules, rng):
    text, bodies, edges = random_program(rng)
    operands, gen, number = {}, {name: set() for name in bodies}, 0
    for name, body in bodies.items():
        for at, (operator, dest, *read) in enumerate(body):
            fact = " ".join([operator, *read])
            fact = fact if rules == "sound" else f"[{number}] {dest} = {fact}"
            operands[fact], number = set(read), number + 1
            if not any(s[1] in read for s in (body[at:] if rules == "sound" else body[:at])):
                gen[name].add(fact)
    kill = {
        name: {fact for fact in operands if any(s[1] in operands[fact] for s in body)} - gen[name]
        for name, body in bodies.items()
    }
    into, out = {}, {name: set(operands) for name in bodies}
    for _ in range(len(bodies) + 2):
        for name in bodies:
            arriving = [out[tail] for tail, head in edges if head == name != "Entry"]
            into[name] = set.intersection(*arriving) if arriving else set()
            out[name] = gen[name] | (into[name] - kill[name])
    result = irlive.analyze_blocks(text, analysis="available", rules=rules)
    found = [tuple(map(set, astuple(block)[1:])) for block in result.values()]
    assert found == [(gen[name], kill[name], into[name], out[name]) for name in bodies]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("Entry -> Lop\nLoop", (1, 10), "did you mean 'Loop'?"),
        ("Entry -> B:1\nB1\nB_1", (1, 10), "no block is named 'B:1'"),
        ("B1\nB1:", (2, 1), "defined twice"),
        ("+ a b c", (1, 1), "in no block"),
        ("exit\n+ a b c", (2, 1), "Exit must be empty"),
        ("B1\na = b + c", (2, 3), "`+ a b c` for a = b + c"),
        ("B1\na = b", (2, 3), "a variable to assign"),
        ("B1\n+ 1 b c", (2, 3), "a variable to assign"),
        ("B1\n+ a b, c", (2, 5), "a variable or a number"),
        ("B1 ->", (1, 6), "expected a name, found the end of the line"),
        ("B\x1b[2J", (1, 2), "U+001B"),
        ("", (1, 1), "empty"),
        ("MAIN\nMOVE TEMP 1 2\nEND", (2, 6), "irlive table"),
    ],
)
def test_errors(text, place, words):
    with pytest.raises(irlive.IRError) as caught:
        irlive.analyze_blocks(text)
    assert (caught.value.line, caught.value.column) == place
    assert words in str(caught.value)


@pytest.mark.parametrize("comment", ["# the body", "// the body", "+ d b c# x y", "+ d b c // x"])
def test_comments(comment):
    text = (CASES / "comment.blocks").read_text().replace("# the body", comment)
    assert irlive.analyze_blocks(text)["B1"].facts_in == ("b", "c")


@pytest.mark.parametrize("line", ["a=b+c", "a = b", "a=b + c", "a = b + c", "B2: a b", "return;"])
def test_a_line_of_another_form_is_refused(line):
    with pytest.raises(irlive.IRError, match=r":4:.*\+ a b c"):
        irlive.analyze_blocks((CASES / "tight.blocks").read_text().replace("a=b+c", line))


def test_a_block_that_no_edge_mentions():
    with pytest.warns(UserWarning, match="3:1: no edge mentions block 'return'"):
        irlive.analyze_blocks("Entry -> B1\nB1\nreturn")
