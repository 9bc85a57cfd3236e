"""What every other package builds on: errors, places in a file, limits, decoding and PLY.

errors.py            IRError. source.py turns an offset in a file into its place.
decoding.py          Turns bytes into text. file_kinds.py knows the kinds of file.
limits.py            Every limit on size and time. version.py has the release and the format.
ply_driver.py        Builds and runs a PLY lexer and parser.
terminal.py          Colour, wrapping and error messages. escaping.py is for HTML and CSV.
cores.py             Maps work over cores. resources.py keeps within the system's limits.
wording.py           Words and measures messages. shells.py quotes a command for the user's shell.
printable_result.py  Lets a result of the API print. short_repr.py keeps its `repr` short.
overwriting.py       Keeps every output off every input.
gc_pause.py          Pauses the cycle collector.
waiting.py           Waits for other work, and still notices Ctrl-C.
"""
