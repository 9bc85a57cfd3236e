"""Finds a format by its name. Each import is late, so that a small file starts sooner."""

from irlive.base.terminal import Style
from irlive.table.formats.format import Format
from irlive.table.shown import ROUNDS, TABLE


def format_named(name: str, view: str, style: Style) -> Format:
    match name:
        case "json":
            from irlive.table.formats.json import JsonFormat

            return JsonFormat()
        case "csv":
            from irlive.table.formats.csv import CsvFormat

            return CsvFormat()
        case "markdown":
            from irlive.table.formats.markdown import MarkdownFormat

            return MarkdownFormat()
        case "dot":
            from irlive.table.formats.dot import DotFormat

            return DotFormat()
        case _ if view in (TABLE, ROUNDS):
            from irlive.table.formats.text_table import TextTable

            return TextTable(style)
        case _:
            from irlive.table.formats.text_reports import TextReports

            return TextReports(style)
