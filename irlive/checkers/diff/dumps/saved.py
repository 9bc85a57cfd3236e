"""Reads the JSON that `irlive table` writes."""

import json
import os
import re
import sys
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any

from irlive.base.source import Source
from irlive.base.version import SCHEMA
from irlive.base.wording import quote
from irlive.checkers.diff.dumps.dump import IN, OUT, PLACING, Dump, DumpItem, Heading
from irlive.checkers.diff.dumps.header import OUR_COLUMNS, column_name
from irlive.ir.packed import Unit
from irlive.ir.variable_names import read_variable


def is_saved_json(source: Source) -> bool:
    starts_right = re.match(r"\s*[{\[]\s*[{\"]", source.text)
    return bool(starts_right and re.search(r'"(?:schema|procedures)"\s*:', source.text))


def matching_file(files: list[str], source: Source, unit: Unit) -> str:
    """Choose, among the files that a table covers, the one that is being compared."""
    wanted = unit.source.path
    for same in (str, os.path.basename):
        matches = [name for name in files if same(name.removeprefix("'")) == same(wanted)]
        if len(matches) == 1:
            return matches[0]
    if len(files) == 1:
        return files[0]
    message = f"the table covers {len(files)} files, and {quote(wanted)} does not say which one"
    raise source.error(0, message, f"name it as the table does, such as {quote(files[0])}")


def read_saved_json(source: Source, unit: Unit) -> Dump:
    dump = Dump("JSON", says="pos")
    documents = list(_json_documents(source))
    files = list(dict.fromkeys(str(document.get("file")) for _, document in documents))
    chosen = matching_file(files, source, unit)
    variable = lru_cache(maxsize=None)(partial(read_variable, kanga=unit.is_kanga))
    for offset, document in documents:
        if str(document.get("file")) != chosen:
            continue
        if document.get("schema", SCHEMA) != SCHEMA:
            message = f"this release reads schema {SCHEMA}, not {quote(str(document['schema']))}"
            raise source.error(offset, message)
        for procedure in _member(document, "procedures", list, "the document", source, offset):
            name = _member(procedure, "name", str, "a procedure", source, offset)
            has_blocks = isinstance(procedure.get("blocks"), list)
            table, dump.says = ("blocks", "block") if has_blocks else ("positions", "pos")
            rows = _member(procedure, table, list, quote(name), source, offset)
            keys = set().union(*(row for row in rows if type(row) is dict))  # the chosen columns
            heading, dump.has_statements = Heading(name), not has_blocks
            for key in sorted(key for key in keys if column_name(key) not in OUR_COLUMNS):
                dump.other_columns[key] = offset
            for index, row in enumerate(rows):
                where, item = f"row {index} of {quote(name)}", DumpItem(offset, heading, None)
                if dump.says in keys:
                    item.number = _member(row, dump.says, int, where, source, offset)
                for side in [side for side in (IN, OUT) if side in keys] or [IN]:
                    try:
                        names = _member(row, side, list, where, source, offset)
                        item.sets[side] = frozenset(map(variable, names))
                    except ValueError as error:
                        raise source.error(offset, f"in {where}: {error}") from None
                item.own_cells = _own_cells(row)
                dump.items.append(item)
    return dump


def _json_documents(source: Source) -> Iterator[tuple[int, dict[str, Any]]]:
    decode, text = json.JSONDecoder(object_hook=_slimmed).raw_decode, source.text
    end = 0
    while start := re.compile(r"\S").search(text, end):
        try:
            document, end = decode(text, start.start())
        except json.JSONDecodeError as error:
            raise source.error(error.pos, f"this is not valid JSON: {error.msg}") from None
        except (RecursionError, ValueError):
            message = "this JSON is nested too deeply, or has too long a number"
            raise source.error(start.start(), message) from None
        if not isinstance(document, dict):
            raise source.error(start.start(), "expected an object, as `table --format json` writes")
        yield start.start(), document


def _slimmed(members: dict[str, Any]) -> dict[str, Any]:
    """Keep only the compared members of a row, and share their strings, to save memory."""
    if members.keys().isdisjoint((IN, OUT)):
        return members
    row = {key: value for key, value in members.items() if _is_kept(key, value)}
    for side in (IN, OUT):
        if isinstance(items := row.get(side), list):
            row[side] = list(map(sys.intern, map(str, items)))
    return row


def _is_kept(key: str, value: object) -> bool:
    """A list under a key that irlive does not write may be a live set, so it must be noticed."""
    is_unknown_list = isinstance(value, list) and column_name(key) not in {*OUR_COLUMNS, "pred"}
    return key in (*PLACING, IN, OUT) or is_unknown_list


def _own_cells(row: dict[str, Any]) -> dict[str, int]:
    """Of a block's two positions, take the first."""
    cells = {key: row[key] for key in PLACING if key in row}
    if isinstance(cells.get("pos"), list):
        cells["pos"] = next(iter(cells["pos"]), None)
    return {key: number for key, number in cells.items() if type(number) is int}


def _member(holder: Any, key: str, kind: type, where: str, source: Source, offset: int) -> Any:
    value = holder.get(key) if isinstance(holder, dict) else None
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        expected = {list: "an array", str: "a string", int: "a whole number"}[kind]
        hint = "the table must have the shape that `irlive table --format json` writes"
        raise source.error(offset, f'{where} needs "{key}", {expected}', hint)
    return value
