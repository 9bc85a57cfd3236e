"""Classifying by definite assignment, in one forward pass.

A variable is live if some use of it is not definitely assigned. Otherwise it is dead if it is
definitely assigned at the end, and half-dead if not.

An `if` costs the number of variables that its arms newly assign. At most half of those survive it,
so the whole is linear however deep the nesting.
"""

from array import array
from typing import Final

from irlive.classification.reader import ELSE, IF, Case

LIVE: Final = 1
DEAD: Final = -1
HALF_DEAD: Final = 0


def classify_case(case: Case) -> "array[int]":
    """The class of each variable, from 1 to n."""
    classes = array("b", bytes(case.variables + 1))
    assigned: set[int] = set()  # on every path to here
    newly_assigned: list[int] = []  # in the innermost open arm
    first_arm: list[int] | None = None  # the same for the arm before it, once `else` is passed
    enclosing: list[tuple[list[int], list[int] | None]] = []
    for item in case.items:
        if isinstance(item, int):
            if item > 0:
                if item not in assigned:
                    classes[item] = LIVE
            elif -item not in assigned:
                assigned.add(-item)
                newly_assigned.append(-item)
        elif item == IF:
            enclosing.append((newly_assigned, first_arm))
            newly_assigned, first_arm = [], None
        elif item == ELSE:
            assigned.difference_update(newly_assigned)
            newly_assigned, first_arm = [], newly_assigned
        else:
            in_both_arms = assigned.intersection(first_arm or ())
            assigned.difference_update(newly_assigned)
            assigned |= in_both_arms
            newly_assigned, first_arm = enclosing.pop()
            newly_assigned += in_both_arms
    for variable in assigned:
        if classes[variable] == HALF_DEAD:
            classes[variable] = DEAD
    return classes[1:]
