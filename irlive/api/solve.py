"""The public `solve`, which checks and numbers a graph from any other IR."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar, overload

from irlive.api import require_a_list
from irlive.api.liveness import Liveness
from irlive.api.records import Node, Nodes
from irlive.base.errors import IRError
from irlive.base.gc_pause import gc_paused
from irlive.base.wording import count_of, shorten, suggest
from irlive.liveness.def_use import DefUse
from irlive.liveness.flow import BasicBlocks
from irlive.liveness.live_sets import Code, LiveSets
from irlive.table.listings import GraphListing

V = TypeVar("V", bound=Hashable)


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

    A node is one statement, which reads its uses and then writes its defs.

    Args:
        succ: The nodes that may run next. As a mapping, it must have every node.
        defs: The variables that are written. A node that a mapping lacks has none.
        uses: The variables that are read.
        copies: The nodes that copy their one use to their one def.
        calls: The nodes that are calls.
        text: What the table shows as each node's statement.
    """
    with gc_paused():
        lists = {"succ": succ, "defs": defs, "uses": uses, "copies": copies, "calls": calls}
        for argument, given in lists.items():
            require_a_list(argument, given)
        nodes = _nodes_of(succ, defs, uses)
        successors = list(succ.values() if nodes.are_named else succ)
        blocks = _blocks(successors, nodes)
        numbers: dict[Hashable, int] = {}
        written = _numbered("defs", _by_position("defs", defs, nodes, absent=()), nodes, numbers)
        read = _numbered("uses", _by_position("uses", uses, nodes, absent=()), nodes, numbers)
        def_use = DefUse.of(zip(written, read, strict=True))
        texts = None if text is None else _by_position("text", text, nodes, absent=None)
        moves = {pos: _copy_at(pos, def_use, nodes) for pos in _positions("copies", copies, nodes)}
        is_call = bytearray(len(successors))
        for pos in _positions("calls", calls, nodes):
            is_call[pos] = 1
        sets = LiveSets(Code(blocks, def_use, is_call, moves.copy))
    return Liveness(sets, nodes, GraphListing(sets, nodes.names, numbers, texts))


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
            raise _no_node(argument, node, nodes)
        positions.append(pos)
    return positions


def _no_node(argument: str, node: object, nodes: Nodes[Any]) -> IRError:
    opening = f"{argument} has {_quoted(node)}, which is"
    if not nodes.are_named:
        return IRError(f"{opening} not in range({len(nodes.names)})")
    hint = None
    if isinstance(node, str):
        hint = suggest(node, (name for name in nodes.names if isinstance(name, str)), 0.7)
    hint = hint or "succ needs a key for every node, even one with no successors"
    return IRError(f"{opening} no node of the graph", hint=hint)


def _blocks(succ: list[Any], nodes: Nodes[Any]) -> BasicBlocks:
    _require_lists("succ", succ, nodes)
    branches = {}
    for pos, successors in enumerate(succ):
        targets = []
        try:
            for node in successors:
                if (target := nodes.find(node)) is None:
                    raise _no_node(_item("succ", pos, nodes), node, nodes)
                targets.append(target)
        except TypeError as error:
            raise TypeError(f"{_item('succ', pos, nodes)} must list nodes: {error}") from None
        if targets != [pos + 1]:
            branches[pos] = tuple(dict.fromkeys(targets))
    return BasicBlocks.of_branches(len(succ), branches)


def _numbered(
    argument: str, items: list[Any], nodes: Nodes[Any], numbers: dict[Hashable, int]
) -> list[set[int]]:
    _require_lists(argument, items, nodes)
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


def _require_lists(argument: str, items: list[Any], nodes: Nodes[Any]) -> None:
    for pos, item in enumerate(items):
        if isinstance(item, str | bytes):
            require_a_list(_item(argument, pos, nodes), item)


def _item(argument: str, pos: int, nodes: Nodes[Any]) -> str:
    return f"{argument}[{_quoted(nodes.names[pos])}]"


def _quoted(name: object) -> str:
    return shorten(repr(name))
