"""A right table is never called wrong, one with an error never agrees, and few are refused."""

import random
from collections import Counter

import irlive
from tests.support.dumps import Sample
from tests.support.effort import scaled
from tests.support.styles import Style


def verdict(sample, table):
    try:
        result = irlive.diff(irlive.parse(sample.text), table)
    except irlive.IRError as error:
        assert "System.out.println" in str(error)
        return "refused"
    return "agrees" if result.equal else "differs"


def plant_an_error(rows_by_name, style, rng, may_drop_a_row):
    rows = rng.choice(list(rows_by_name.values()))
    inner = [row for row in rows[:-2] if row.first is not None]
    row = rng.choice(inner or [row for row in rows if row.first is not None])
    if may_drop_a_row and inner and row is not inner[0] and rng.random() < 0.15:
        rows.remove(row)
    else:
        temps = getattr(row, rng.choice(style.sides()))
        temps ^= {f"TEMP {rng.choice([*range(6), 77])}"}


def outcomes(seed):
    rng = random.Random(seed)
    sample, style = Sample(rng), Style(rng)
    numbering = rng.choice(["own", "own", "through", "line", "none", "block"])
    rows = sample.numbered(numbering, rng)
    right = style.printed(sample, rows)
    plant_an_error(rows, style, rng, numbering in ("own", "through") and style.layout != "sparse")
    return style, *((verdict(sample, each), each) for each in (right, style.printed(sample, rows)))


def test_random_styles():
    tally = Counter()
    for seed in range(scaled(100)):
        style, (right, table), (wrong, wrong_table) = outcomes(seed)
        assert right != "differs", table
        assert wrong != "agrees", wrong_table
        tally.update([right, wrong] if style.is_understood() else [])
    assert tally["refused"] < 0.25 * tally.total()
