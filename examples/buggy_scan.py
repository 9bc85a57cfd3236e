"""linear_scan.py with the commonest real bug, for `irlive test` to find."""

import sys

import linear_scan

from irlive import Liveness

right_assign = linear_scan.assign


def assign(live: Liveness[str], first_slot: int) -> dict[str, str]:
    """A temp that is never live has no interval, so any register seems to do."""
    ever_live = {temp for row in live for temp in row.live_in}
    homes = right_assign(live, first_slot)
    return {temp: home if temp in ever_live else "t0" for temp, home in homes.items()}


linear_scan.assign = assign
print(linear_scan.to_kanga(sys.stdin.buffer.read()), end="")
