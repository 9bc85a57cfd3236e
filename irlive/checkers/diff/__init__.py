"""`diff`: compares the live sets that a user's pass printed with the right ones.

compare.py runs these steps in order:

dumps/         Reads the printed text, whatever its form, into numbered items.
own_rows.py    Places the rows of irlive's own tables, by their headings.
procedures.py  Finds which procedure each item belongs to.
rows.py        Compares rows of live sets, under the best of the readings below.
readings.py    Reads the rows under one of the schemes in numbering.py.
origins.py     Traces the wrong sets to the places where the errors start.
causes.py      Looks for the wrong rule behind them, among those in ../mutations.py.
refusals.py    Says why, where the rows cannot be judged or some number was not read.
temps.py       Judges intervals and register maps, where a dump has those.
results.py     What the comparison returns. formats.py writes it.
"""
