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
    from irlive.table.shown import Shown

    table.piped_text = lambda *rows: "".join(table.TextTable(Shown(), Style()).table(*rows))


def bulk_gen_and_kill() -> None:
    from irlive.table.bulk.joined import Joined

    Joined._gen_and_kill = None


def gen_and_kill() -> None:
    from irlive.liveness import live_sets
    from irlive.liveness.def_use import block_use_def
    from irlive.liveness.solver import FactList

    def plainly(blocks, def_use, order):
        tables = FactList([], []), FactList([], [])
        for rank, block in enumerate(order):
            effects = map(def_use.at, blocks.positions(block))
            statements = ((uses, dest) for defs, uses in effects for dest in defs or [None])
            for table, facts in zip(tables, block_use_def(statements), strict=True):
                table.ranks.extend([rank] * len(facts))
                table.facts.extend(facts)
        return tables

    live_sets._gen_and_kill = plainly


if __name__ == "__main__":
    globals()[sys.argv.pop(1)]()
    script()
