"""Ordering register moves that must act as if all were made at once."""

from collections.abc import Iterator


def sequence_moves(sources: dict[int, int], scratch: int) -> Iterator[tuple[int, int]]:
    """`sources` maps each destination to its source. Gives (destination, source) pairs."""
    pending = {dest: source for dest, source in sources.items() if dest != source}
    while pending:
        ready = [dest for dest in pending if dest not in pending.values()]
        for dest in ready:
            yield dest, pending.pop(dest)
        if not ready:  # only cycles are left
            dest = next(iter(pending))
            yield scratch, pending[dest]
            pending[dest] = scratch
