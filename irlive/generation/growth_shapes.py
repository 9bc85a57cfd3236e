"""Shapes that would make a careless pass quadratic."""

from collections.abc import Iterator


def checked(size: int) -> Iterator[str]:
    """A hundredth as many locals as statements, all live, and a bounds check in every five."""
    locals_ = max(2, size // 100)
    yield "MAIN\n"
    yield from (f"\tMOVE TEMP {local} HALLOCATE 4\n" for local in range(locals_))
    for check in range(size // 5):
        local, temp = f"TEMP {check % locals_}", f"TEMP {locals_ + check}"
        yield f"\tHLOAD {temp} {local} 0\n\tCJUMP {temp} L{check}\n\tERROR\n"
        yield f"L{check}\tNOOP\n\tHSTORE {local} 0 {temp}\n"
    yield from (f"\tPRINT TEMP {local}\n" for local in range(locals_))
    yield "END\n"


def ladder(size: int) -> Iterator[str]:
    """Rungs that each may jump back one, and 500 temps that are each read on one rung."""
    rungs = size // 3
    read_at = {rungs * temp // 500: temp + 2 for temp in range(500)}
    yield "MAIN\n"
    yield from (f"\tMOVE TEMP {temp} 1\n" for temp in range(502))
    for rung in range(rungs):
        yield f"R{rung}\tMOVE TEMP 0 PLUS TEMP 0 TEMP {read_at.get(rung, 0)}\n"
        yield f"\tMOVE TEMP 1 LT TEMP 0 9\n\tCJUMP TEMP 1 R{max(0, rung - 1)}\n"
    yield "END\n"


def nest(size: int) -> Iterator[str]:
    """While loops nested in one another, each with its own counter."""
    loops = range(1, size // 6 + 1)
    yield "MAIN\n"
    for loop in loops:
        yield f"\tMOVE TEMP {loop} 0\nW{loop}\tMOVE TEMP 0 LT TEMP {loop} 2\n"
        yield f"\tCJUMP TEMP 0 E{loop}\n"
    for loop in reversed(loops):
        yield f"\tMOVE TEMP {loop} PLUS TEMP {loop} 1\n\tJUMP W{loop}\nE{loop}\tNOOP\n"
    yield "END\n"


def crowded(size: int) -> Iterator[str]:
    """Half as many temps as statements, all live at once."""
    temps = range(1, max(1, size // 2) + 1)
    yield "MAIN\n"
    yield from (f"\tMOVE TEMP {temp} {temp}\n" for temp in temps)
    yield from (f"\tPRINT TEMP {temp}\n" for temp in temps)
    yield "END\n"


def spilled(size: int) -> Iterator[str]:
    """Temps that are all live, and each changed under its own if."""
    temps = range(1, max(1, size // 5) + 1)
    yield _CALLER
    yield from (f"\tMOVE TEMP {temp} PLUS TEMP 0 {temp}\n" for temp in temps)
    for temp in temps:
        yield f"\tCJUMP TEMP 0 L{temp}\n\tMOVE TEMP {temp} PLUS TEMP {temp} 1\nL{temp}\tNOOP\n"
    yield from (f"\tPRINT TEMP {temp}\n" for temp in temps)
    yield "RETURN TEMP 0\nEND\n"


def half_set(size: int) -> Iterator[str]:
    """Temps that are each set under its own if, and read after them all."""
    temps = range(1, max(1, size // 4) + 1)
    yield _CALLER
    for temp in temps:
        yield f"\tCJUMP TEMP 0 L{temp}\n\tMOVE TEMP {temp} PLUS TEMP 0 {temp}\nL{temp}\tNOOP\n"
    yield from (f"\tPRINT TEMP {temp}\n" for temp in temps)
    yield "RETURN TEMP 0\nEND\n"


# The condition is a parameter, so that no pass can fold the branches away.
_CALLER = "MAIN\n\tMOVE TEMP 0 1\n\tMOVE TEMP 1 CALL f ( TEMP 0 )\nEND\nf [1]\nBEGIN\n"
SHAPES = {
    shape.__name__.replace("_", "-"): shape
    for shape in (checked, ladder, nest, crowded, spilled, half_set)
}
