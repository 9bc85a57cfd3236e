"""Times an allocator's use of the API on standard input: python -m benchmarks.allocator WHAT

`queries` times single calls. `example` runs examples/graph_colouring.py, and samples its stack to
find the share of the time that is spent inside irlive.
"""

import gc
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from traceback import walk_stack

import irlive
from examples import graph_colouring

PACKAGE = str(Path(irlive.__file__).parent)
EXAMPLE = graph_colouring.__file__


def timed(phase: str, work: Callable[[], object]) -> object:
    gc.collect()
    start = time.process_time()
    result = work()
    print(f"{phase} {time.process_time() - start:.3f} s", file=sys.stderr)
    return result


def queries(text: bytes) -> None:
    def every_neighbour() -> int:
        graph = live.interference()
        return sum(len(graph.neighbours(node)) for node in graph.nodes)

    irlive.analyze(irlive.parse("NOOP"))["MAIN"]  # this imports the modules
    live = timed("load", lambda: irlive.analyze(irlive.parse(text))["MAIN"])
    timed("graph", every_neighbour)
    edited = irlive.parse(text)["MAIN"].replaced({0: []})
    timed("edited", lambda: irlive.analyze(edited))


def example(text: bytes) -> None:
    main, seconds = threading.get_ident(), Counter()

    def sample() -> None:
        while True:
            start = time.perf_counter()
            time.sleep(0.01)
            stack = walk_stack(sys._current_frames()[main])
            files = (frame.f_code.co_filename for frame, _ in stack)
            innermost = next((each for each in files if each.startswith((PACKAGE, EXAMPLE))), "")
            owner = "irlive" if innermost.startswith(PACKAGE) else "example"
            seconds[owner] += time.perf_counter() - start

    threading.Thread(target=sample, daemon=True).start()
    print(graph_colouring.to_kanga(text))
    print(f"irlive {seconds['irlive']:.3f} s\nwhole {seconds.total():.3f} s", file=sys.stderr)


if __name__ == "__main__":
    {"queries": queries, "example": example}[sys.argv[1]](sys.stdin.buffer.read())
