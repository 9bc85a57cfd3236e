"""Reads the text that a user's liveness pass printed, which is called a dump.

A dump has no fixed form, and may have other output mixed in. So each line is either understood in
full, or ignored as noise, or refused. None is read in part.

reading.py    The entry point, which hands each line to one of the readers below.
dump.py       What all the readers produce.
rounds.py     Skips all but the last round, where a dump has several.
saved.py      irlive's own JSON.
datalog.py    Tuples, one for each member of a set.
sure_form.py  The form that is always read.
columns.py    Tables. header.py finds one, and delimited.py, aligned.py or own_text.py cuts it up.
lines.py      Any other line. terms.py cuts it into tokens, for stanzas.py or entries.py.
"""
