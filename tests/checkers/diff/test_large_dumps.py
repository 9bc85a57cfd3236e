"""A large dump's numbering is chosen on its first rows, and every row is still judged."""

import pytest

import irlive
from irlive.checkers.diff import rows as compared_rows
from irlive.fuzz.generate.program import generate


def rows_of(procedure, live, *, labels):
    for statement, row in zip(procedure, live, strict=True):
        sets = [{int(name.split()[1]) for name in each} for each in (row.live_in, row.live_out)]
        yield from [[sets[0], sets[0]]] * (len(statement.labels) if labels else 0)
        yield sets


def dump_of(rows_by_name):
    lines = []
    for name, rows in rows_by_name.items():
        lines.append(name)
        lines += [f"{at}: in={sorted(a)} out={sorted(b)}" for at, (a, b) in enumerate(rows, 1)]
    return "\n".join(lines)


@pytest.fixture(autouse=True)
def a_small_sample(monkeypatch):
    monkeypatch.setattr(compared_rows, "_SAMPLE_ROWS", 300)


@pytest.fixture(scope="module", params=["compiled", "many"])
def program(request):
    return irlive.parse(generate(shape=request.param, size=1000, seed=1))


def table_of(program, *, labels=False):
    analysed = irlive.analyze(program)
    return {
        name: list(rows_of(program[name], live, labels=labels)) for name, live in analysed.items()
    }


def test_an_unusual_numbering_is_found_and_a_late_error_too(program):
    table = table_of(program, labels=True)
    result = irlive.diff(program, dump_of(table))
    assert result.equal
    assert result.read_as == "a line a row, numbered from 1, with rows for labels"
    name, rows = list(table.items())[-1]
    rows[-2] = [rows[-2][0] | {987_654}, rows[-2][1]]
    (found,) = irlive.diff(program, dump_of(table)).differences
    assert (found.kind, found.procedure, found.var) == ("extra", name, "TEMP 987654")


def test_a_cause_is_found_where_every_row_is_wrong(program):
    table = {name: [row[::-1] for row in rows] for name, rows in table_of(program).items()}
    (cause,) = irlive.diff(program, dump_of(table)).causes
    assert cause.startswith("in and out are swapped")


@pytest.mark.parametrize("program", ["compiled"], indirect=True)
def test_rows_that_no_numbering_fits_are_refused(program):
    table = {
        name: [row for at, row in enumerate(rows) if at % 5]
        for name, rows in table_of(program).items()
    }
    with pytest.raises(irlive.IRError, match="no known numbering fits"):
        irlive.diff(program, dump_of(table))
