"""The parts of the benchmark. Each prints Markdown tables."""

import shutil
import subprocess
import sys
from contextlib import suppress
from itertools import cycle, islice, pairwise
from pathlib import Path

from benchmarks import classify_shapes, dumps, other_shapes, real_shapes
from benchmarks.bench import Bench, cost, memory, print_table, ratio
from benchmarks.rivals import available
from irlive.bench.chart import drawn
from irlive.bench.comparison import Point
from irlive.bench.timing import Run, irlive, python, side_by_side

AGREEMENT_SIZE = 2000
GROWTH_COMMANDS = {
    "checked": "allocate",
    "ladder": "summary",
    "nest": "summary",
    "slots": "table",
    "expressions": "blocks --analysis available",
}
IN_TURN = "sh", "-c", 'for f in "$0"/*; do "$@" <"$f"; done'  # for a tool that takes one file
EVERY_ROW = """import irlive, sys
for live in irlive.analyze(irlive.parse(sys.stdin.read())).values():
    for row in live: pass"""
PRINTING = "import irlive, sys; str(irlive.analyze(irlive.load(sys.argv[1])))"


def _rival(name: str, *arguments: object) -> list[str]:
    return python("-m", "benchmarks.rivals", name, *arguments)


def _same_job(bench: Bench) -> dict[str, list[str]]:
    """Return the passes that print the sets too. Each must first agree with irlive."""
    passes = {name: _rival(name) for name in available()} | dict(bench.options.passes)
    for shape in bench.options.shapes:
        sample = bench.workload(shape, min(AGREEMENT_SIZE, *bench.options.sizes))
        for name, command in passes.items():
            printed = subprocess.run(command, input=sample.read_bytes(), stdout=subprocess.PIPE)
            judge = irlive("diff", sample, "-")
            if subprocess.run(judge, input=printed.stdout, capture_output=True).returncode:
                raise SystemExit(f"on the {shape} shape, {name} does not agree with irlive")
    return passes


def everyday(bench: Bench) -> None:
    """What users do most, beside those who do the same job, and then beside the parsers."""
    options, passes, size = bench.options, _same_job(bench), bench.scaled(20_000)
    small, large = bench.workload("typical", 300), bench.workload("compiled", size)
    if options.real:
        files = list(real_shapes.files(options.real, "spiglet"))
        small = sorted(files, key=lambda path: path.stat().st_size)[len(files) // 2]
    table, others = {"irlive": irlive("table")}, passes | options.peers
    quiet = {name: _rival(name, "--quiet") for name in available()}
    cases = [
        ("one file", small, table | others),
        (f"one procedure of {size:,}", large, table | others),
        ("its rows, in Python", large, {"irlive": python("-c", EVERY_ROW)} | quiet),
    ]
    if options.real:
        (folder := bench.folder / "class").mkdir()
        copies = [folder / f"{number}.spg" for number in range(bench.scaled(1000))]
        for path, copy in zip(cycle(files), copies):
            shutil.copy(path, copy)
        at_once = {name: _rival(name, *copies) for name in available()}
        in_turn = {name: [*IN_TURN, str(folder), *each] for name, each in others.items()}
        tools = {"irlive": irlive("table", folder)} | in_turn | at_once
        cases.insert(1, (f"a folder of {len(copies):,} files", small, tools))
    rows = []
    for case, path, tools in cases:
        found = bench.measure(
            {name: Run(each, path, options.time_limit) for name, each in tools.items()}
        )
        ours = found.pop("irlive")
        rows += [
            [case, cost(ours), name, cost(each), ratio(ours, each)] for name, each in found.items()
        ]
    print(
        f"\nirlive agrees at every position with {' and '.join(passes)} on a sample of each shape."
    )
    print_table("Everyday work", ["input", "irlive", "peer", "its cost", "irlive / peer"], rows)


def scaling(bench: Bench) -> None:
    options = bench.options
    others = _same_job(bench) | options.peers
    tools, rows, panels = {"irlive": irlive("table")} | others, [], {}
    for shape in options.shapes:
        print(f"Measuring the {shape} shape...", file=sys.stderr)
        found = bench.measure(
            {
                (size, tool): Run(
                    command, bench.workload(shape, size), options.time_limit, (smaller, tool)
                )
                for smaller, size in pairwise([None, *options.sizes])
                for tool, command in tools.items()
            }
        )
        panels[f"The {shape} shape"] = [
            Point(n, n, tool, each) for (n, tool), each in found.items()
        ]
        for smaller, size in pairwise([None, *options.sizes]):
            pair = ours, _ = found[size, "irlive"], found.get((smaller, "irlive"), "")
            theirs = [found[size, name] for name in others]
            beside = [cell for each in theirs for cell in (cost(each), ratio(ours, each))]
            rows.append(
                [shape, f"{size:,}", cost(ours), ratio(*pair), ratio(*pair, memory), *beside]
            )
    headings = ["shape", "statements", "irlive", "growth of time", "of memory"]
    headings += [heading for name in others for heading in (name, f"irlive / {name}")]
    print_table("The table, by size", headings, rows)
    if options.chart:
        Path(options.chart).write_bytes(drawn(panels, options.chart))


def real(bench: Bench) -> None:
    options, size = bench.options, bench.scaled(16_000_000)
    if not options.real:
        return
    peers = {"spiglet": options.peers, "kanga": options.kanga_peer, "piglet": options.piglet_peer}
    cases = []
    for dialect in real_shapes.DIALECTS:
        with suppress(subprocess.CalledProcessError):  # the folder has none, as the generator says
            path = bench.workload(dialect, size, "real_shapes", options.real)
            formats = ["table --format json", "table --format csv"] if dialect == "spiglet" else []
            cases.append((dialect, path, ["table", *formats, "summary"], dict(peers[dialect])))
    _beside_peers(bench, f"{size / 1e6:g} MB of real text", cases)


def large(bench: Bench) -> None:
    cases = [(shape, "table", bench.scaled(200_000)) for shape in ("compiled", "tangled")]
    cases.append(("compiled", "table", bench.scaled(1_000_000)))
    cases.append(("compiled", "table --format json", bench.scaled(200_000)))
    # Each row of this table has 4,000 temps, which only the text format can write as runs.
    cases += [("wide", name, bench.scaled(20_000)) for name in ("table", "table --format json")]
    cases += [(shape, "summary", bench.scaled(1_000_000)) for shape in ("compiled", "tangled")]
    _beside_peers(
        bench,
        "One large procedure",
        [
            (f"{shape}, {size:,}", bench.workload(shape, size), [name], bench.options.peers)
            for shape, name, size in cases
        ],
    )


def _beside_peers(bench: Bench, title: str, cases: list[tuple]) -> None:
    """Each case is a name, a file, some of irlive's commands and its peers."""
    rows = []
    for case, path, names, peers in cases:
        tools = {name: irlive(*name.split()) for name in names} | peers
        found = bench.measure({name: Run(command, path) for name, command in tools.items()})
        for name in names:
            beside = [[peer, cost(found[peer]), ratio(found[name], found[peer])] for peer in peers]
            rows += [
                [case, f"`{name}`", cost(found[name]), *cells] for cells in beside or [["-"] * 3]
            ]
    print_table(title, ["input", "command", "whole process", "peer", "its cost", "ratio"], rows)


def readers(bench: Bench) -> None:
    """What the fast readers save on one core, and what Python's `str` takes beside the command."""
    inputs = {"compiled": bench.workload("compiled", bench.scaled(1_000_000))}
    if real := bench.options.real:
        inputs["real"] = bench.workload("spiglet", bench.scaled(6_000_000), "real_shapes", real)
    rows = []
    for name, path in inputs.items():
        plan = {
            "the command": irlive("table", "-j1"),
            "PLY alone": python("-m", "benchmarks.ply_alone", "table", "-j1"),
            "Python's `str`": python("-c", PRINTING, path),
        }
        found = bench.measure({way: Run(command, path) for way, command in plan.items()})
        usual = found.pop("the command")
        rows += [[name, way, cost(each), ratio(each, usual)] for way, each in found.items()]
    headings = ["input", "through", "whole process", "time / the command's"]
    print_table("The table, made in other ways", headings, rows)


def cores(bench: Bench) -> None:
    """Copies of the corpus's pairs, as a class would hand them in."""
    if not (corpus := bench.options.corpus):
        return
    pairs, folder = list(islice(cycle(_corpus_pairs(corpus)), bench.scaled(300))), bench.folder
    for number, pair in enumerate(pairs):
        for path in pair:
            shutil.copy(path, folder / f"{number}{path.suffix}")
    found = bench.measure(
        {
            jobs: Run(irlive("verify", folder, folder, *jobs), pairs[0][0], statuses=(0, 1))
            for jobs in ((), ("--jobs", "1"))
        }
    )
    rows = [[f"{len(pairs)} pairs", *map(cost, found.values()), ratio(*found.values())]]
    print_table("`verify` on two folders", ["input", "every core", "`--jobs 1`", "ratio"], rows)


def _corpus_pairs(corpus: Path) -> list[tuple[Path, Path]]:
    found = [(path.with_suffix(".spg"), path) for path in corpus.rglob("*.kg")]
    found += [(path.with_suffix(".microIR"), path) for path in corpus.rglob("*.miniRA")]
    return sorted(pair for pair in found if pair[0].exists())


def growth(bench: Bench) -> None:
    rows, sizes = [], (bench.scaled(20_000), 10 * bench.scaled(20_000))
    for shape, name in GROWTH_COMMANDS.items():
        module = "other_shapes" if shape in other_shapes.SHAPES else None
        runs = [Run(irlive(*name.split()), bench.workload(shape, size, module)) for size in sizes]
        rows.append([shape, f"`{name}`", *_growth(bench, runs)])
    headings = ["shape", "command", "at the larger", "time", "memory"]
    print_table(f"Growth from {sizes[0]:,} to {sizes[1]:,} statements", headings, rows)


def judging(bench: Bench) -> None:
    """The shapes on which `verify` and `diff` have the most to keep in mind at once."""
    rows, sizes = [], (bench.scaled(2_500), 10 * bench.scaled(2_500))
    for shape in ("spilled", "half-set"):
        sources = [bench.workload(shape, size) for size in sizes]
        # Any exit but 0, which is "proved", fails the run.
        runs = [
            Run(irlive("verify", path, bench.output_of(irlive("allocate", path))), path)
            for path in sources
        ]
        rows.append([shape, "`verify`, proved", *_growth(bench, runs)])
    for kind, status in (("right", 0), ("wrong", 1)):
        runs = [
            Run(
                irlive("diff", bench.workload("crowded", size), "-"),
                bench.workload(f"{kind}_dump", size, "other_shapes"),
                statuses=(status,),
            )
            for size in sizes
        ]
        rows.append(["crowded", f"`diff`, {kind}", *_growth(bench, runs)])
    headings = ["shape", "command", "at the larger", "time", "memory"]
    print_table(f"Judging, from {sizes[0]:,} to {sizes[1]:,} statements", headings, rows)


def large_dumps(bench: Bench) -> None:
    """`diff` on dumps of 10 MB, beside `table` on 10 MB of Spiglet."""
    size, rows = bench.scaled(10_000_000), []
    if bench.options.real:
        text = bench.workload("spiglet", size, "real_shapes", bench.options.real)
    else:
        text = bench.workload("many", size // 28)
    for form, status in dumps.FORMS.items():
        dump = bench.workload(form.__name__, size, "dumps", text)
        program = bench.workload(form.__name__, size, "dumps", text, "program")
        runs = (
            Run(irlive("diff", program, "-"), dump, statuses=(status,)),
            Run(irlive("table"), text),
        )
        diff, table = bench.measure(dict(enumerate(runs))).values()
        rows.append([form.__name__, cost(diff), cost(table), ratio(diff, table)])
    print_table(f"Dumps of {size / 1e6:g} MB", ["dump", "`diff`", "`table`", "ratio"], rows)


def _growth(bench: Bench, runs: list[Run]) -> list[str]:
    smaller, larger = bench.measure(dict(enumerate(runs))).values()
    return [cost(larger), ratio(larger, smaller), ratio(larger, smaller, memory)]


def verify(bench: Bench) -> None:
    pairs = {}
    if corpus := bench.options.corpus:
        largest = max(_corpus_pairs(corpus), key=lambda pair: pair[1].stat().st_size)
        pairs["the corpus's largest"] = largest
    for size in (bench.scaled(10_000), 10 * bench.scaled(10_000)):
        # Not the compiled shape, in which a constant branch can cut off most of the proof.
        source = bench.workload("tangled", size)
        pairs[f"tangled, {size:,}"] = source, bench.output_of(irlive("allocate", source))
    found = bench.measure(
        {
            (name, command): Run(irlive(command, *pair), pair[0], statuses=(0, 1))
            for name, pair in pairs.items()
            for command in ("verify", "summary")
        }
    )
    results = [found[name, "verify"] for name in pairs]
    rows = [
        [name, cost(result), ratio(result, found[name, "summary"])]
        for name, result in zip(pairs, results, strict=True)
    ]
    print_table("`verify`", ["pair", "whole process", "time / summary's of both files"], rows)
    print(f"\nTen times the input takes `verify` {ratio(results[-1], results[-2])} times as long.")


def commands(bench: Bench) -> None:
    middle = bench.scaled(500_000)
    cases = [
        ("table --format json", bench.scaled(200_000)),
        ("table", bench.scaled(1_000_000)),
        ("table --blocks", bench.scaled(1_000_000)),
        (f"table --line {middle}-{middle + 49}", bench.scaled(1_000_000)),
        ("ranges", bench.scaled(1_000_000)),
        ("ranges --format json", bench.scaled(1_000_000)),
        ("allocate", bench.scaled(100_000)),
        ("allocate", bench.scaled(1_000_000)),
    ]
    runs = dict.fromkeys([*cases, *(("summary", size) for _, size in cases)])
    found = bench.measure(
        {
            (name, size): Run(irlive(*name.split()), bench.workload("compiled", size))
            for name, size in runs
        }
    )
    rows = []
    for name, size in cases:
        pair = found[name, size], found["summary", size]
        rows.append([f"`{name}`", f"{size:,}", cost(pair[0]), ratio(*pair), ratio(*pair, memory)])
    headings = ["command", "statements", "whole process", "time / summary's", "memory / summary's"]
    print_table("Other commands, on the compiled shape", headings, rows)
    factor = ratio(found[cases[-1]], found[cases[-2]])
    print(f"\nTen times the input takes `allocate` {factor} times as long.")


def allocator(bench: Bench) -> None:
    """What an allocator asks of liveness, and the example that asks it."""
    size, module = bench.scaled(200_000), ("-m", "benchmarks.allocator")
    path, smaller = bench.workload("compiled", size), bench.workload("compiled", size // 10)
    runs = {name: Run(irlive(name), path) for name in ("table", "interference")}
    found = bench.measure(runs | {"queries": Run(python(*module, "queries"), path)})
    phases = found["queries"].phases
    rows = [
        [what, "loading and solving", f"{phases[phase] / max(phases['load'], 0.001):.2f}"]
        for what, phase in [
            ("`interference()`, and every node's neighbours", "graph"),
            ("Solving an edited procedure", "edited"),
        ]
    ]
    rows.append(
        ["`irlive interference`", "`irlive table`", ratio(found["interference"], found["table"])]
    )
    print_table(f"An allocator's queries, on {size:,} statements", ["what", "over", "ratio"], rows)
    runs = {
        count: Run(python(*module, "example"), each)
        for count, each in ((size // 10, smaller), (size, path))
    }
    found = side_by_side(runs, 1)
    rows = [
        [f"{count:,}", cost(result), f"{result.phases['irlive'] / result.phases['whole']:.0%}"]
        for count, result in found.items()
    ]
    print_table(
        "examples/graph_colouring.py", ["statements", "whole process", "irlive's share"], rows
    )


def startup(bench: Bench) -> None:
    tools = {f"irlive {name}": irlive(name) for name in ("summary", "table")} | bench.options.peers
    path = bench.workload("tangled", 32)  # the first size that gives 30 statements or more
    found = bench.measure({name: Run(command, path) for name, command in tools.items()}, times=7)
    peers = list(bench.options.peers)
    rows = [
        [name, cost(result), *(ratio(result, found[peer]) for peer in peers)]
        for name, result in found.items()
    ]
    headings = ["command", "whole process", *(f"time / {peer}'s" for peer in peers)]
    print_table("A small file", headings, rows)


def classify(bench: Bench) -> None:
    lines = bench.scaled(500_000)
    runs: dict[object, Run] = {
        shape: Run(irlive("classify"), bench.workload(shape, lines, "classify_shapes"))
        for shape in classify_shapes.SHAPES
    }
    runs["bare loop, on flat"] = Run(python("-c", classify_shapes.BARE_LOOP), runs["flat"].stdin)
    found = bench.measure(runs, times=2)
    rows = [
        [
            name,
            cost(result),
            ratio(result, found["bare loop, on flat"]),
            ratio(result, found["flat"]),
        ]
        for name, result in found.items()
    ]
    headings = ["shape", "whole process", "time / bare loop's", "time / flat's"]
    print_table(f"`classify`, on {lines:,} lines", headings, rows)


def quality(bench: Bench) -> None:
    if bench.options.corpus:
        print("\n### Allocated code\n", flush=True)
        subprocess.run(python("-m", "benchmarks.code_quality", bench.options.corpus), check=True)


SECTIONS = {
    each.__name__: each
    for each in (
        everyday,
        real,
        large,
        readers,
        cores,
        scaling,
        growth,
        judging,
        large_dumps,
        commands,
        allocator,
        verify,
        startup,
        classify,
        quality,
    )
}
