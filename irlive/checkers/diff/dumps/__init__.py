"""Reads the text that a user's liveness pass printed, which is called a dump.

A dump has no fixed form, and may have other output mixed in. So each line is either understood in
full, or ignored as noise, or refused. None is read in part.

reading.py  The entry point, which hands each line to one of the readers below.
dump.py     What all the readers produce.
rounds.py   Skips all but the last round, where a dump has several.
saved.py    irlive's own JSON.
datalog.py  Tuples, one for each member of a set.
columns.py  Tables that have a header: CSV, TSV, Markdown or aligned columns.
own_text.py What only irlive's own text table has.
lines.py    Any other line. terms.py cuts it into tokens, and the next two take it from there.
stanzas.py  Sets that have a label, such as `In: [1, 2]`.
entries.py  Lines and map entries that have only a key, such as `3: [1, 2]` or `TEMP 5 -> t0`.
"""
