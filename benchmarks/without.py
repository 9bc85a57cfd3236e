"""Runs the command line with one of its second copies turned off: `without.py COPY ARGUMENT...`."""

import sys

from irlive.cli import script


def fast_paths() -> None:
    from irlive.ir.reading import parser

    parser._FAST_PATHS_PAY_FROM = sys.maxsize


def bulk() -> None:
    from irlive.table import entry

    entry.BULK_PAYS_FROM = sys.maxsize


def bulk_text() -> None:
    from irlive.base.terminal import Style
    from irlive.table.bulk import table

    table.piped_text = lambda *rows: "".join(table.TextTable(Style()).table(*rows))


def bulk_gen_and_kill() -> None:
    from irlive.table.bulk.joined import Joined

    Joined._gen_and_kill = None


if __name__ == "__main__":
    globals()[sys.argv.pop(1)]()
    script()
