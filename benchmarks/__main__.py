"""Measures irlive beside other solvers and outside commands, and prints Markdown."""

import argparse
import compileall
import platform
import tempfile
from pathlib import Path

import irlive
from benchmarks.bench import Bench
from benchmarks.sections import SECTIONS
from irlive.bench.comparison import machine, named_pass
from irlive.fuzz.generate.large_shapes import REALISTIC_SHAPES


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    add(
        "--shapes",
        nargs="+",
        choices=REALISTIC_SHAPES,
        default=["compiled", "wide", "tangled", "many"],
    )
    add("--sizes", nargs="+", type=int, default=[10_000, 100_000, 1_000_000], metavar="N")
    add("--repeats", type=int, default=3, metavar="N", help="runs behind each median (default: 3)")
    add("--time-limit", type=float, default=60, metavar="SECONDS", help="for the other solvers")
    for flag, dialect in (("", "Spiglet"), ("kanga-", "Kanga"), ("piglet-", "Piglet")):
        add(
            f"--{flag}peer",
            type=named_pass,
            action="append",
            default=[],
            metavar="NAME=COMMAND",
            help=f"gets each {dialect} file on standard input",
        )
    add(
        "--pass",
        dest="passes",
        type=named_pass,
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="a liveness pass that gets Spiglet on standard input, and prints its sets",
    )
    add("--real", type=Path, metavar="FOLDER", help="IR files, of which the real text is made")
    add("--corpus", type=Path, metavar="FOLDER", help="with a manifest.json: see code_quality.py")
    add("--chart", type=Path, metavar="FILE", help="draw time and memory against size")
    options = parser.parse_args()
    options.peers, options.sizes = dict(options.peer), sorted(options.sizes)
    print(f"Python {platform.python_version()}, {machine()}.")
    print(f"Each figure is a median of {options.repeats} or more runs.")
    # pip compiles what it installs; a checkout would otherwise be compiled again in every run.
    compileall.compile_dir(Path(irlive.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only:
            SECTIONS[name](Bench(options, Path(folder)))


main()
