"""Plans a test program. Each stresses a few things hard, and the seeds take turns at the kinds."""

from typing import NamedTuple

from irlive.fuzz.generate.random_source import RandomSource

# Of every hundred seeds, the last ones leave the layout that the courses' front ends keep to.
_UNUSUAL_FROM = 70
_STATEMENTS_A_PROCEDURE = 150


class Focus(NamedTuple):
    variables: tuple[int, int]  # the least and the most in a procedure
    params: tuple[int, int]
    statements: str  # kinds, each as often as it is listed
    callees: int = 2


_FOCUSES = (
    Focus((2, 4), (1, 3), "assign assign print if call", callees=1),
    Focus((3, 6), (1, 4), "assign unread unread unread print call"),
    Focus((3, 6), (1, 3), "assign loop loop if print both_arms", callees=1),
    Focus((2, 4), (5, 9), "assign call call print"),
    Focus((20, 30), (1, 4), "assign assign assign store new_block if print unread", callees=1),
    Focus((8, 16), (2, 4), "assign call call call print unread", callees=3),
    Focus((2, 5), (10, 20), "assign call print unread"),
    Focus((20, 28), (1, 6), "assign call call loop store print"),
    Focus((3, 8), (1, 4), "assign store store new_block check print call"),
    Focus((20, 30), (1, 3), "assign loop if both_arms check store unread", callees=1),
    Focus((3, 8), (1, 6), "assign recurse call if constant_branch print"),
    Focus((18, 26), (6, 20), "assign call call unread new_block print recurse"),
    Focus((3, 10), (1, 3), "assign loop loop unread constant_branch check call"),
)


class Plan(NamedTuple):
    focus: Focus
    operators: tuple[str, ...]
    nested: bool
    unusual: bool
    callees: int
    body_size: int  # statements, beside those that set and show the variables


def plan_for(
    seed: int, rng: RandomSource, size: int | None, operators: tuple[str, ...], *, nested: bool
) -> Plan:
    focus = _FOCUSES[seed % len(_FOCUSES)]
    callees, body_size = focus.callees, rng.between(20, 70)
    if size is not None:
        callees = max(1, size // _STATEMENTS_A_PROCEDURE)
        body_size = size // callees - 2 * sum(focus.variables)
    return Plan(focus, operators, nested, seed % 100 >= _UNUSUAL_FROM, callees, max(3, body_size))
