"""The public `solve`, which checks and numbers a graph from any other IR."""

import warnings
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar, overload

from irlive.api.liveness import Liveness
from irlive.api.nodes import Node, Nodes
from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.wording import count_of, shorten, suggest
from irlive.ir.quads import NONE
from irlive.liveness.blocks import BasicBlocks
from irlive.liveness.def_use import DefUse, def_use_of_sets
from irlive.liveness.graph_analysis import GraphAnalysis
from irlive.liveness.live_sets import LiveSets

V = TypeVar("V", bound=Hashable)
_NO_VARIABLES = ""  # a string, so that a node that is left out does not count as a list


@overload
def solve(
    succ: Sequence[Iterable[int]],
    defs: Sequence[Iterable[V]],
    uses: Sequence[Iterable[V]],
    *,
    copies: Iterable[int] = (),
    calls: Iterable[int] = (),
    text: Sequence[object] | Mapping[int, object] | None = None,
) -> Liveness[V, int]: ...
@overload
def solve(
    succ: Mapping[Node, Iterable[Node]],
    defs: Mapping[Node, Iterable[V]],
    uses: Mapping[Node, Iterable[V]],
    *,
    copies: Iterable[Node] = (),
    calls: Iterable[Node] = (),
    text: Mapping[Node, object] | None = None,
) -> Liveness[V, Node]: ...
def solve(
    succ: Any,
    defs: Any,
    uses: Any,
    *,
    copies: Iterable[Any] = (),
    calls: Iterable[Any] = (),
    text: Any = None,
) -> Liveness[Any, Any]:
    """Solve liveness for any IR. Nodes and variables may be any hashable values.

    Give either mappings by each node's name, or sequences with an item for each position. The first
    node is the entry. Raises IRError if the arguments do not fit together.

    If a node is a whole block, only the in and out sets hold. Ranges and interference need a node
    for each statement, as they must see the order of the reads and the writes.

    Args:
        succ: The nodes that may run next. As a mapping, it must have every node.
        defs: The variables that are written. A node that a mapping lacks has none.
        uses: The variables that are read, before any is written.
        copies: The nodes that copy their one use to their one def.
        calls: The nodes that are calls.
        text: What the table shows as each node's statement.
    """
    with gc_paused:
        nodes = _nodes_of(succ, defs, uses)
        lists = {"succ": list(succ.values() if nodes.are_named else succ)}
        lists["defs"] = _by_position("defs", defs, nodes, absent=_NO_VARIABLES)
        lists["uses"] = _by_position("uses", uses, nodes, absent=_NO_VARIABLES)
        texts = None if text is None else _by_position("text", text, nodes, absent=None)
        blocks = _blocks(lists["succ"], nodes)
        numbers: dict[Hashable, int] = {}
        written = _numbered("defs", lists["defs"], nodes, numbers)
        def_use = def_use_of_sets(written, _numbered("uses", lists["uses"], nodes, numbers))
        moves = {pos: _copy_at(pos, def_use, nodes) for pos in _positions("copies", copies, nodes)}
        call_positions = _positions("calls", calls, nodes)
        for argument, items in lists.items():
            names = nodes.names if argument == "succ" else numbers
            for warning in _bare_strings(argument, items, nodes, names):
                warnings.warn(warning, stacklevel=2)
        variables, sets = list(numbers), LiveSets(blocks, def_use)
    analysis = GraphAnalysis(nodes.names, variables, texts, moves, call_positions, sets)
    return Liveness(analysis, nodes, variables.__getitem__, partial(_number, numbers))


def _number(numbers: dict[Hashable, int], var: Hashable) -> int:
    return numbers.get(var, NONE)


def _nodes_of(succ: Any, defs: Any, uses: Any) -> Nodes[Any]:
    if isinstance(succ, Mapping):
        return Nodes(list(succ))
    if isinstance(getattr(succ, "succ", None), Mapping):
        raise TypeError(f"succ must be a mapping, not {type(succ).__name__}: pass graph.succ")
    sizes = len(succ), len(defs), len(uses)
    if len(set(sizes)) > 1 and not (isinstance(defs, Mapping) or isinstance(uses, Mapping)):
        raise IRError("succ, defs and uses differ in length: {}, {} and {}".format(*sizes))
    return Nodes(range(len(succ)))


def _by_position(argument: str, given: Any, nodes: Nodes[Any], absent: object) -> list[Any]:
    if isinstance(given, Mapping):
        items = [absent] * len(nodes.names)
        for pos, item in zip(_positions(argument, given, nodes), given.values(), strict=True):
            items[pos] = item
        return items
    if nodes.are_named:
        raise TypeError(f"{argument} must be a mapping, as succ is, not {type(given).__name__}")
    if len(items := list(given)) != len(nodes.names):
        sizes = f"{len(nodes.names)} and {len(items)}"
        raise IRError(f"succ and {argument} differ in length: {sizes}")
    return items


def _positions(argument: str, given: Iterable[Any], nodes: Nodes[Any]) -> list[int]:
    positions = []
    for node in given:
        if (pos := nodes.find(node)) is None:
            raise _no_node(argument, given, node, nodes)
        positions.append(pos)
    return positions


def _no_node(argument: str, given: object, node: object, nodes: Nodes[Any]) -> IRError:
    opening = f"{argument} has {_quoted(node)}, which is"
    if not nodes.are_named:
        return IRError(f"{opening} not in range({len(nodes.names)})")
    hint = None
    if isinstance(given, str):
        hint = f"a string is read letter by letter, so write [{_quoted(given)}]"
    elif isinstance(node, str):
        hint = suggest(node, (name for name in nodes.names if isinstance(name, str)), 0.7)
    hint = hint or "succ needs a key for every node, even one with no successors"
    return IRError(f"{opening} no node of the graph", hint=hint)


def _blocks(succ: list[Any], nodes: Nodes[Any]) -> BasicBlocks:
    branches = {}
    for pos, successors in enumerate(succ):
        targets = []
        try:
            for node in successors:
                if (target := nodes.find(node)) is None:
                    raise _no_node(_item("succ", pos, nodes), successors, node, nodes)
                targets.append(target)
        except TypeError as error:
            raise TypeError(f"{_item('succ', pos, nodes)} must list nodes: {error}") from None
        if targets != [pos + 1]:
            branches[pos] = tuple(dict.fromkeys(targets))
    return BasicBlocks.of_branches(len(succ), branches)


def _numbered(
    argument: str, items: list[Any], nodes: Nodes[Any], numbers: dict[Hashable, int]
) -> list[set[int]]:
    sets = []
    try:
        for variables in items:
            sets.append({numbers.setdefault(variable, len(numbers)) for variable in variables})
    except TypeError as error:
        place = _item(argument, len(sets), nodes)
        raise TypeError(f"{place} must list hashable variables: {error}") from None
    return sets


def _copy_at(pos: int, def_use: DefUse, nodes: Nodes[Any]) -> tuple[int, int]:
    defs, uses = def_use.at(pos)
    if len(defs) != 1 or len(uses) != 1:
        counts = f"{count_of(len(defs), 'def')} and {count_of(len(uses), 'use')}"
        node = _quoted(nodes.names[pos])
        raise IRError(f"copies has {node}, which has {counts}, but a copy has one of each")
    return defs[0], uses[0]


def _bare_strings(
    argument: str, items: list[Any], nodes: Nodes[Any], names: Collection[object]
) -> Iterator[str]:
    """Yield a warning for the first string that was surely meant as one name.

    A string is read letter by letter, as a textbook writes its sets. That is a mistake if it stands
    among lists, or if the whole of it is a name elsewhere.
    """
    words = [pos for pos, item in enumerate(items) if isinstance(item, str) and len(item) > 1]
    if not words:
        return
    is_among_lists = not all(isinstance(item, str) for item in items)
    known = set(names)
    for pos in words:
        if is_among_lists or items[pos] in known:
            word = _quoted(items[pos])
            yield (
                f"{_item(argument, pos, nodes)} is the string {word}, so each of its letters is "
                f"read as a name: for one name, write [{word}]"
            )
            return


def _item(argument: str, pos: int, nodes: Nodes[Any]) -> str:
    return f"{argument}[{_quoted(nodes.names[pos])}]"


def _quoted(name: object) -> str:
    return shorten(repr(name))
