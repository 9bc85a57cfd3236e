"""Work that could be quadratic is counted, not timed: ten times the input, in lines run."""

import sys

import pytest

from benchmarks.growth_shapes import COMMANDS, SHAPES


def lines_run(work):
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    outer = sys.gettrace()
    sys.settrace(trace)
    try:
        assert work().status == 0
    finally:
        sys.settrace(outer)
    return count


def with_a_message(text):
    return text.replace("\tERROR\n", "\tHLOAD TEMP 0 TEMP 1 0\n\tPRINT TEMP 0\n\tERROR\n")


@pytest.mark.parametrize(
    ("shape", "vary"), [*((shape, str) for shape in SHAPES), ("checked", with_a_message)]
)
def test_ten_times_the_input_is_about_ten_times_the_work(cli, shape, vary):
    def work(size):
        text = vary("".join(SHAPES[shape](size)))
        return lambda: cli(*COMMANDS[shape].split(), stdin=text)

    work(1200)()  # imports and the parser's tables
    assert lines_run(work(12_000)) < 11 * lines_run(work(1200))
