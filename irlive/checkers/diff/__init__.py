"""`diff`: compares the live sets that a user's pass printed with the right ones.

compare.py runs these steps in order:

dumps/           Reads the printed text, whatever its form, into numbered items.
own_rows.py      Places the rows of irlive's own tables, by their headings.
procedures.py    Finds which procedure each item belongs to.
rows.py          Compares rows of live sets, by the steps from here to refusals.py.
readings.py      Reads the rows under one of the schemes in numbering.py.
best_reading.py  Chooses among those readings.
origins.py       Traces the wrong sets to the places where the errors start.
causes.py        Looks for the wrong rule behind them, among those in ../mutations.py.
mutated_pass.py  Works out the sets that a pass with such rules would give.
refusals.py      Says why, where the rows cannot be judged.
temps.py         Judges intervals and register maps, where a dump has those. It uses conflicts.py.
accounting.py    Refuses a dump in which some number that may be in a set was not read.
results.py       What the comparison returns. formats.py writes it.
"""
