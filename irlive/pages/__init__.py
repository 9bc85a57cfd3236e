"""The two HTML pages that `report` writes.

entry.py     Works out what a page shows. The other files only write it.
report.py    The page of one program. pictures.py has its graphs, which graphviz.py lays out.
pair.py      The page that shows a source beside its translation.
page.py      Puts a page together with its style and its script, which are in assets/.
"""
