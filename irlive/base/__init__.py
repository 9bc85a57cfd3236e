"""What every other package builds on: errors, places in a file, limits, decoding and PLY.

errors.py       IRError. source.py turns an offset in a file into its place.
decoding.py     Turns bytes into text. file_kinds.py knows the kinds of file.
limits.py       Every limit on size and time. version.py has the release and the format.
ply_driver.py   Builds and runs a PLY lexer and parser.
terminal.py     Colour, wrapping and error messages. columns.py lays out text in columns.
wording.py      Words and measures messages. escaping.py keeps a user's text from being markup.
sharing.py      Decides which work is shared between cores. pool.py runs it there.
results.py      Lets a result of the API print, and keeps its `repr` short.
overwriting.py  Keeps every output off every input.
gc_pause.py     Pauses the cycle collector. memo.py and timings.py also serve speed.
"""
