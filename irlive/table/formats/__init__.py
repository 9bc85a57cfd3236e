"""The formats of the views of liveness. Each is given finished results, and yields their text.

format.py        What a format has to do, and the headings of text.
text_table.py    The table as text.
text_reports.py  The other views as text.
why.py           The answer of `why`.
notebook.py      The table as HTML, for a notebook.

Each other file is the format that it is named after. A new one is also named in ../entry.py and in
cli/arguments.py.
"""
