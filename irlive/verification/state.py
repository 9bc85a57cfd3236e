"""What is known at a pair of positions, and what is left of it where paths meet.

A state claims one thing: a location with the same value as a temp holds what that temp does, in
every run in which the temp is set. A temp with no value is unset on every path seen so far, and a
location with none holds nothing of use.
"""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from irlive.ir import NONE
from irlive.verification.values import Value

_Key = tuple[Value | None, Value | None]  # a variable's values on the two paths


class State(NamedTuple):
    temps: dict[int, Value]
    locations: dict[int, Value]


def callers(register: int) -> int:
    """A temp that stands for the caller's value of an s register. It is its own inverse."""
    return NONE - 1 - register


def passed(number: int) -> int:
    """The location that PASSARG `number` writes. It is its own inverse."""
    return NONE - number


def meet(
    one: State, other: State, live_temps: Iterable[int], live_locations: Collection[int], names: int
) -> State:
    """What holds in both, with values renumbered so that equal states are equal dicts.

    Bases up to `names` mean the same everywhere, and are kept.
    """

    def is_fixed(key: _Key) -> bool:
        return key[0] is not None and key[0] == key[1] and 0 <= key[0][0] <= names

    temps = {temp: (one.temps.get(temp), other.temps.get(temp)) for temp in sorted(live_temps)}
    locations = {
        location: (one.locations.get(location), other.locations.get(location))
        for location in sorted(one.locations.keys() | other.locations.keys())
    }
    live = {
        place: key for place, key in locations.items() if place in live_locations or place < NONE
    }
    if half_set := [temp for temp, key in temps.items() if key.count(None) == 1]:
        _adopt_locations(half_set, temps, live, is_fixed)
    values: dict[_Key, Value] = {}

    def value_of(key: _Key) -> Value:
        if key not in values:
            values[key] = key[0] if key[0] and is_fixed(key) else (-1 - len(values), 0)
        return values[key]

    state = State({temp: value_of(key) for temp, key in temps.items() if any(key)}, {})
    within_reach = set(live.values())
    for location, key in locations.items():
        if location in live:
            key = live[location]
            if key in values or is_fixed(key) or location < NONE:
                state.locations[location] = value_of(key)
        elif key in values and key not in within_reach:  # only to tell the user where it was left
            state.locations[location] = values[key]
    return state


def _adopt_locations(
    half_set: list[int],
    temps: dict[int, _Key],
    live: dict[int, _Key],
    is_fixed: Callable[[_Key], bool],
) -> None:
    """A temp that is unset on one path is in whatever location holds it on the other.

    Those locations may differ on the first path, and a state cannot say "in both, though they are
    not equal" of locations that another temp relies on. So the temp takes those that no other has,
    or else joins one class that has its value.
    """
    taken = {key for key in temps.values() if all(key)}
    for temp in half_set:
        key = temps[temp]
        side = key.index(None) ^ 1
        if key not in taken:
            free = [
                place
                for place, has in live.items()
                if has[side] == key[side] and has not in taken and not is_fixed(has)
            ]
            live.update(dict.fromkeys(free, key))
            taken.update([key] if free else ())
        if key not in taken:
            same = key[side], key[side]
            shared = (has for has in live.values() if all(has) and has[side] == key[side])
            temps[temp] = same if is_fixed(same) else next(shared, key)
