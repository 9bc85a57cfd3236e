"""What each command's `--help` says before its options, and the examples that it ends with."""

from typing import NamedTuple


class HelpText(NamedTuple):
    summary: str  # for the list of commands
    about: str
    examples: tuple[str, ...]  # what follows `irlive COMMAND`


HELP_TEXTS = {
    "table": HelpText(
        "which variables are live at each statement",
        """\
Print the liveness table. A variable is live where its value may still be
read. Each statement gets a row, with these columns:

  succ     the positions that may run next
  def      the variables that it writes
  use      the variables that it reads
  in, out  the variables that are live just before it, and just after it""",
        (
            "a.spg --proc MAIN --format json",
            "a.spg --line 20-40 --var 5",
            "a.spg --columns +dies,across",
            "a.spg --blocks --columns block,succ,in,out",
            "a.spg --rounds",
        ),
    ),
    "summary": HelpText(
        "each procedure's size and peak register pressure",
        """\
Print each procedure's size and its peak register pressure. The pressure is
the number of registers that hold a value at one statement.""",
        ("big.spg --timings",),
    ),
    "ranges": HelpText(
        "each variable's live range",
        """\
Print where each variable is live, as linear-scan allocation needs it. Point
2*pos is just before a statement, and 2*pos+1 is just after it. The segment
[3,14) covers the points from 3 to 13. The weight estimates what spilling
would cost. With --pos or --line, the cheapest variable there comes first.""",
        ("a.spg --format csv", "a.spg --proc f --pos 12"),
    ),
    "interference": HelpText(
        "which variables cannot share a register",
        """\
Print which variables cannot share a register, as graph colouring needs it.
The moves are the copies whose two sides an allocator may want to merge.""",
        ("a.spg --format dot | dot -Tsvg -o a.svg",),
    ),
    "why": HelpText(
        "the path that keeps a variable live",
        """\
Explain why a variable is live before a statement, by showing a path to a read
of it. If it is not live there, show the writes that end its life.""",
        ("a.spg --line 12 --var 5",),
    ),
    "check": HelpText(
        "mistakes in one file, such as reading an unset temp",
        """\
Look for mistakes in one IR file, such as a temp that is read before it is
set, or a register that a call has destroyed. An error is wrong whenever it is
reached, a warning may be wrong, and a note is only waste. The exit status is
1 if anything is reported.""",
        ("a.kg --ignore dead-store", "a.microIR --as microIR --severity warning"),
    ),
    "diff": HelpText(
        "where your own liveness pass goes wrong",
        """\
Compare what your own liveness pass printed with the right sets, and name the
cause of each difference. Most layouts are understood. This one always is: a
procedure's name, and then a line for each statement, counted from 0.

  MAIN
  0: in=[] out=[1]
  1: in=[1] out=[1, 2]

The exit status is 0 if the sets agree, 1 if they differ, and 2 if the table
cannot be read.""",
        ("a.spg mine.csv", "programs/ tables/"),
    ),
    "verify": HelpText(
        "whether your Kanga or Spiglet does what its source does",
        """\
Check that your translation does what its source does, on every path. Give it
Spiglet and the Kanga that your allocator made, or Piglet and the Spiglet that
your lowering pass made. The verdict is one of these:

  proved    the translation is right (exit status 0)
  wrong     running the two shows a difference or a fault (exit status 1)
  unproved  irlive cannot tell, and its findings say where (exit status 1)""",
        ("a.spg a.kg", "programs/ outputs/"),
    ),
    "test": HelpText(
        "run your pass on generated programs, and shrink a failure",
        """\
Run your pass on many generated programs, and shrink its first failure to a
few lines. Write the command that runs your pass after --. It gets each
program on standard input, and prints its result on standard output: Kanga,
Spiglet, or live sets. If it wants a file name, write "{}" in the name's place.

The exit status is 0 if the pass may be handed in, and otherwise 1.""",
        ("-- java P4", '--save failures -- ./allocator "{}"', "programs/ --keep-going -- java P4"),
    ),
    "generate": HelpText(
        "a random program, to test or time your pass on",
        """\
Print a random program. The same seed always gives the same program. The
default shape is what `irlive test` uses, and the others are for timing.""",
        ("--as microIR --seed 7", "--shape compiled --size 100000 -o big.spg"),
    ),
    "bench": HelpText(
        "how passes compare, and how their times grow",
        """\
Time passes in turns on ever larger procedures, and say how each one's time
grows. Or time them on your own files. Name each pass with --pass, or write one
command after --. With fewer than two, irlive's own table is timed too. A pass
gets each program on standard input. If it wants a file name, write "{}" in the
name's place. The exit status is 1 if a pass fails.""",
        ("--shape tangled -- java P4", '--pass "old=java Old" --pass "new=java P4" --chart a.png'),
    ),
    "report": HelpText(
        "one interactive HTML page",
        """\
Write one HTML page that shows the live sets, the live ranges, the flow graph
and the interference graph. The two graphs need Graphviz. Given a second file,
it shows the source beside that translation, with the verdict of `verify`.""",
        ("a.spg -o a.html", "a.spg a.kg -o pair.html"),
    ),
    "lower": HelpText(
        "Spiglet from Piglet",
        """\
Translate Piglet (miniIR) to Spiglet (microIR). Each nested expression becomes
statements that put its value in a new temp.""",
        ("a.pg -o a.spg",),
    ),
    "allocate": HelpText(
        "Kanga from Spiglet or Piglet",
        """\
Translate Spiglet or Piglet to Kanga (miniRA). Each temp gets a register, or
is spilled to a slot on the stack if no register is free.""",
        ("a.spg | irlive run", "a.spg --registers 2"),
    ),
    "run": HelpText(
        "the program's output",
        """\
Run a Piglet, Spiglet or Kanga program, and print its output. A fault, such as
using a value that was never set, stops it with the line and the cause. The
exit status is 1 after a fault or an ERROR statement.""",
        ("a.kg --count",),
    ),
    "blocks": HelpText(
        "liveness or available expressions of three-address blocks",
        """\
Solve liveness or available expressions for a graph of three-address blocks.
Each line of the input is one of these:

  B1 -> B2  an edge; the blocks Entry and Exit always exist
  B1        the start of a block
  + a b c   the statement a = b + c""",
        ("graph.txt --analysis available",),
    ),
    "classify": HelpText(
        "live, dead or half-dead, for structured assign/use programs",
        """\
Say what becomes of each variable's first value in a structured program: 1 if
some path uses it (live), -1 if every path overwrites it first (dead), and
otherwise 0 (half-dead).

The input is the number of cases. Each case is its number of variables, its
program, and `end`. A program's lines are `a 2` (assign variable 2), `u 2`
(use it), `if`, `else` and `end`.""",
        ("cases.txt",),
    ),
}
