"""The output formats. Each function returns or yields text, and prints nothing.

columns.py         The liveness table as columns of text. Every table format starts from it.
text_table.py      The table as text, with its sets shortened by short_sets.py.
text_widths.py     Chooses that table's columns, and text_layout.py fills them.
table_rounds.py    The same table after each round of the iteration. text_rounds.py writes it.
text_reports.py    Summaries, ranges and interference for a terminal.
json_documents.py  All of those as JSON. csv_table.py, markdown.py and dot.py are further formats.
html_report.py     The interactive page. html_pair.py shows a source beside its translation.
html_pictures.py   The page's two graphs, which graphviz.py has laid out.
python_tables.py   The table as the Python API prints it. notebook.py shows it as HTML.
lowered.py         Relates the rows of lowered Piglet to the text that the user wrote.
outcome.py         The result of `test` as values, as JSON and as files to save.
terminal.py        Colour, wrapping and error messages.

Each other file has the formats of the command that it is named after.
"""
