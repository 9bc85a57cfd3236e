"""Large dumps for `diff`: `python -m benchmarks.dumps FORM BYTES PROGRAM` prints one.

It stops after the procedure in which it passes BYTES. With `program` as a fourth argument, it
prints the program as far as that.
"""

import sys
from collections.abc import Iterator

import irlive

_NAME = "<procedure>"


def _numbers(temps: frozenset[str]) -> str:
    return str(sorted(int(temp.split()[1]) for temp in temps))


def lines(live: irlive.Liveness) -> Iterator[str]:
    for pos in range(len(live)):
        yield f"{pos}: in={_numbers(live.live_in(pos))} out={_numbers(live.live_out(pos))}\n"


def stanzas(live: irlive.Liveness) -> Iterator[str]:
    for pos in range(len(live)):
        yield f"Node {pos + 1} :\n"
        sets = live.uses, live.defs, live.live_in, live.live_out
        for label, of in zip(("Use", "Def", "In", "Out"), sets, strict=True):
            yield f"{label} -> {_numbers(of(pos))}\n"


def rounds(live: irlive.Liveness) -> Iterator[str]:
    one = "".join(stanzas(live))
    return (f"Round : {number}\n{one}" for number in range(1, 11))


def wasteful(live: irlive.Liveness) -> Iterator[str]:
    """Each out set also has the def, so the cause is searched for and found."""
    for pos in range(len(live)):
        out = live.live_out(pos) | live.defs(pos)
        yield f"{pos}: in={_numbers(live.live_in(pos))} out={_numbers(out)}\n"


def misnumbered(live: irlive.Liveness) -> Iterator[str]:
    """Every seventh row stands twice, so every numbering is tried, and the dump is refused."""
    rows = (row.partition(":")[2] for row in lines(live))
    repeated = (each for pos, row in enumerate(rows) for each in [row] * (1 if pos % 7 else 2))
    return (f"{number}:{row}" for number, row in enumerate(repeated))


def tuples(live: irlive.Liveness) -> Iterator[str]:
    for pos in range(len(live)):
        for side, temps in (("IN", live.live_in(pos)), ("OUT", live.live_out(pos))):
            yield from (f"{(_NAME, pos, temp, side)}\n" for temp in sorted(temps))


# Each form has the exit status that `diff` must give it.
FORMS = {lines: 0, stanzas: 0, rounds: 0, tuples: 0, wasteful: 1, misnumbered: 2}


def main(form: str, size: int, path: str, what: str = "dump") -> None:
    (write,), program = (each for each in FORMS if each.__name__ == form), irlive.load(path)
    kept = []
    for name, live in irlive.analyze(program).items():
        dump = f"{name}\n{''.join(write(live))}".replace(_NAME, name)
        kept.append(program[name])
        sys.stdout.write(dump if what == "dump" else "")
        if (size := size - len(dump)) < 0:
            break
    sys.stdout.write("" if what == "dump" else str(irlive.Program.of(kept)))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), *sys.argv[3:])
