"""Reads the text that a user's liveness pass printed, which is called a dump.

A dump has no fixed form, and may have other output mixed in. So each line is either understood in
full, or ignored as noise, or refused. None is read in part.

reading.py    The entry point, which reads Datalog tuples, or hands each line to a reader below.
dump.py       What all the readers produce.
saved.py      irlive's own JSON and text.
sure_form.py  The form that is always read.
tables.py     Tables with a header, whose cells are delimited or lined up.
lines.py      Any other line. terms.py cuts it into tokens, for stanzas.py or entries.py.
"""
