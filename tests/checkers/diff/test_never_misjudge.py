"""`diff` passes no table that has unread sets, and blames none of irlive's own."""

import re

import pytest
from hypothesis import given, settings

import irlive
from irlive.base.terminal import Style
from irlive.table.entry import format_named, show
from irlive.table.options import TableOptions
from tests.support.dumps import Sample
from tests.support.effort import scaled
from tests.support.files import CASES, EXAMPLES
from tests.support.programs import arbitrary_rows, main_text, rngs

HERE = CASES / "diff"
THREE = irlive.load(HERE / "three.spg")
LABELS = ["pre", "post", "InVars", "next", "locals", "default", "user", "size", "last", "total"]
LEADS = ["{label} for line {pos} ", "{pos}: {label}=", "{label}({pos}) = ", "{label}: ", "{label} "]
BRACKETS = ["[{}]", "{{{}}}", "({})", "<{}>", "{}"]


def verdict(program, table):
    try:
        return irlive.diff(program, table.encode() + b"\n")
    except irlive.IRError:
        return None


def right_lines(program, form):
    for name, live in irlive.analyze(program).items():
        yield name
        if form in ("in", "out"):
            for row in live:
                temps = sorted(int(each.split()[1]) for each in getattr(row, f"live_{form}"))
                yield f"{row.pos}: {form}={temps}"
        for number, each in enumerate(live.ranges() if form in ("intervals", "map") else ()):
            yield (
                f"{each.var} {each.interval}" if form == "intervals" else f"{each.var} -> s{number}"
            )


def unread_set(rng):
    brackets = rng.choice(BRACKETS)
    members = rng.sample(range(70, 80), rng.randrange(2 if brackets == "{}" else 1, 4))
    spelling, separator = rng.choice(["{}", "t{}", "TEMP {}", "v{}"]), rng.choice([", ", " ", ";"])
    lead = rng.choice(LEADS).format(label=rng.choice(LABELS), pos=rng.randrange(9))
    return lead + brackets.format(separator.join(map(spelling.format, members)))


@pytest.mark.parametrize("form", ["intervals", "map", "in", "out"])
@given(rng=rngs)
def test_wrong_sets_in_an_unread_shape_never_pass(form, rng):
    program = irlive.parse(Sample(rng).text)
    lines = [*right_lines(program, form), "Time: 12 ms"]
    assert verdict(program, "\n".join(lines)).equal
    for _ in range(3):
        wrong = lines.copy()
        wrong.insert(rng.randrange(len(lines) + 1), unread_set(rng))
        result = verdict(program, "\n".join(wrong))
        assert not (result and result.equal), wrong


def some_program(rng):
    kind = rng.choice(["two", "one", "kanga", "piglet", "crowded lines"])
    if kind == "piglet":
        return (EXAMPLES / "fibonacci.pg").read_text()
    if kind in ("one", "kanga"):
        return main_text(arbitrary_rows(rng, kanga=kind == "kanga"), kanga=kind == "kanga")
    text = Sample(rng).text
    return text if kind == "two" else re.sub("\n", lambda _: rng.choice("\n "), text)


def some_part(rng, program):
    shown = TableOptions(blocks=rng.random() < 0.4)
    names = [*shown.usual_columns(), "column", "procedure", "file"]
    shown = shown.with_columns(rng.sample(names, rng.choice([0, 1, 2, 3, 4, 6])) or [])
    if shown.columns and rng.random() < 0.7:
        shown = shown.with_columns([*dict.fromkeys([*shown.columns, rng.choice(["in", "out"])])])
    first, size = rng.randrange(12), rng.choice([1, 3, 10, 99])
    return rng.choice(
        [
            shown,
            shown,
            shown._replace(positions=[range(first, first + size)]),
            shown._replace(lines=[range(first + 1, first + 1 + size)]),
            shown._replace(variables=["t1" if program.dialect == "kanga" else "1"]),
            shown._replace(procedures=rng.sample(program.procedures, len(program.procedures))),
            shown._replace(procedures=[rng.choice(program.procedures)]),
        ]
    )


@pytest.mark.parametrize("form", ["text", "csv", "json", "markdown"])
@settings(max_examples=scaled(40))
@given(rng=rngs)
def test_no_choice_of_our_own_rows_and_columns_is_blamed(form, rng):
    program = irlive.parse(some_program(rng), "a.spg")
    for _ in range(2):
        shown = some_part(rng, program)
        style = rng.choice([Style(), Style(width=rng.choice([50, 80]), has_width=True)])
        writer = format_named(form, shown, style)
        table = writer.header() + "".join(show(program._unit, writer))
        result = verdict(program, table)
        assert not result or {each.kind for each in result.differences} <= {"absent"}, table
        assert not result or not (result.causes or result.unknown_rows), table
        is_whole = not (shown.positions or shown.lines or shown.variables or shown.procedures)
        may_wrap_unseen = style.has_width and {"pos", "line", "block"}.isdisjoint(writer.columns)
        if is_whole and not may_wrap_unseen and {"in", "out"}.intersection(writer.columns):
            assert result, table
            assert result.equal, table


@pytest.mark.parametrize(("name", "line"), [("skipped-sets", 2), ("pre", 2)])
def test_a_refusal_is_at_the_first_unread_set(name, line):
    with pytest.raises(irlive.IRError, match="it is not clear what") as refusal:
        irlive.diff(THREE, HERE / f"three.{name}.txt")
    assert refusal.value.line == line


@pytest.mark.parametrize(
    ("table", "claims"),
    [
        ("sum.zero-intervals.txt", "The intervals are safe"),
        ("three.timed.txt", "The in sets of"),
    ],
)
def test_the_verdict_claims_only_what_was_compared(cli, table, claims):
    result = cli("diff", HERE / f"{table.split('.')[0]}.spg", HERE / table)
    assert (result.status, claims in result.out, "agrees" in result.out) == (0, True, False)


@pytest.mark.parametrize(
    "noise", ["succ: [1, 2]", "PRED = 3 4", "MOVE TEMP 3 PLUS TEMP 1 2", "MAIN [0] [4] [0]", "v1.2"]
)
def test_what_is_known_to_be_no_live_set_may_stay(noise):
    assert verdict(THREE, f"TEMP 1 -> s0\nTEMP 2 -> s1\nTEMP 3 -> s0\n{noise}").equal


@pytest.mark.parametrize("entry", ["1: [7, 8]", "9: [7, 8]"])
def test_a_set_that_looks_like_an_interval_is_not_dropped(entry):
    assert verdict(THREE, "1: [0, 2]\n2: [1, 2]\n3: [2, 3]").equal
    assert not verdict(THREE, f"{entry}\n1: [0, 2]\n2: [1, 2]\n3: [2, 3]")


def test_our_own_table_needs_sets_and_a_way_to_place_its_rows(cli):
    path = HERE / "sum.spg"
    assert cli("diff", path, HERE / "sum.no-sets.csv").status == 2
    part = cli(path, "--line=7-12", "--columns=text,in,out", "-fcsv").out
    assert "only some of the rows" in cli("diff", path, "-", stdin=part).err


def test_blocks_are_known_by_their_heading(cli):
    table = cli(HERE / "jumps.spg", "--blocks", "--columns=block,line,in,out").out
    assert " agrees with " in cli("diff", HERE / "jumps.spg", "-", stdin=table).out


def test_parameters_as_defs_of_the_first_statement_are_named():
    program, table = irlive.load(HERE / "parameters.spg"), HERE / "parameters.as-defs.txt"
    result = irlive.diff(program, table)
    assert (result.equal, "parameters as defs" in result.notes[0]) == (True, True)
    (cause,) = irlive.diff(program, re.sub(r"(def|use)=\[.*?\] ", "", table.read_text())).causes
    assert cause.startswith("the parameters count as defs of the first statement")


def test_a_short_table_is_not_made_right_by_another_numbering():
    with pytest.raises(irlive.IRError, match="too short to tell"):
        irlive.diff(irlive.parse("L PRINT TEMP 1"), "0: in={1}\n1: in={1}")


def test_a_heading_with_no_rows_is_refused():
    assert verdict(irlive.parse("HLOAD TEMP 1 TEMP 0 0"), "in\n") is None


def test_a_wrapped_name_of_standard_input_is_no_quote_of_piglet(cli):
    source = "HSTORE a0 0 t9 HSTORE s0 0 s7 HSTORE a3 0 v1"
    tables = [
        cli("--width", width, "--columns", "pos,procedure,file,in", stdin=source).out
        for width in range(26, 34)
    ]
    assert any(re.search(r"(?m)^ +>  +\w", table) for table in tables)
    assert all(irlive.diff(irlive.parse(source), table).equal for table in tables)
