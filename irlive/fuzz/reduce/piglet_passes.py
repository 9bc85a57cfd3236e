"""The reduction passes for Piglet. They replace runs of tokens, and so keep the nesting."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from irlive.fuzz.piglet_tree import Node, PigletTree
from irlive.fuzz.reduce.candidate import Candidate
from irlive.fuzz.reduce.edits import ReductionPass


class Edit(NamedTuple):
    start: int
    end: int
    tokens: list[str]


Site = list[Edit]  # edits that are made together


def _tree_pass(find: Callable[[PigletTree], Iterator[Site]]) -> ReductionPass:
    def sites(case: Candidate) -> list[Site]:
        return sorted(find(case.tree), key=lambda site: (site[0].start, -site[0].end))

    return ReductionPass(sites, _apply)


def _apply(case: Candidate, chosen: list[Site]) -> str:
    """Make the edits. One that lies within another is passed over."""
    tokens, done, result = case.tree.tokens, 0, []
    edits = [edit for site in chosen for edit in site]
    for start, end, replacement in sorted(edits, key=lambda edit: (edit.start, -edit.end)):
        if start >= done:
            result += [*tokens[done:start], *replacement]
            done = end
    return PigletTree(" ".join([*result, *tokens[done:]])).laid_out()


def _of_kind(tree: PigletTree, kind: str) -> Iterator[Node]:
    return (node for node in tree.nodes if node.kind == kind)


def _procedures(tree: PigletTree) -> Iterator[Site]:
    """Drop a procedure, and put 0 wherever it is named."""
    for node in _of_kind(tree, "procedure"):
        if (name := tree.tokens[node.start]) != "MAIN":
            uses = [
                each for each in _of_kind(tree, "expression") if tree.tokens[each.start] == name
            ]
            zeros = [Edit(each.start, each.end, ["0"]) for each in uses]
            yield [Edit(node.start, node.end, []), *zeros]


def _statements(tree: PigletTree) -> Iterator[Site]:
    for node in _of_kind(tree, "statement"):
        labels = tree.tokens[node.start : node.keyword]
        is_needed = any(tree.tokens.count(label) > 1 for label in labels)
        yield [Edit(node.start, node.end, [*labels, "NOOP"] if is_needed else [])]


def _constants(tree: PigletTree) -> Iterator[Site]:
    for node in _of_kind(tree, "expression"):
        if node.operands or tree.tokens[node.start].startswith("TEMP "):
            yield [Edit(node.start, node.end, ["1"])]


def _operands(tree: PigletTree) -> Iterator[Site]:
    """Replace an expression by one of its operands."""
    for node in _of_kind(tree, "expression"):
        for operand in node.operands:
            yield [Edit(node.start, node.end, tree.tokens[operand.start : operand.end])]


def _last_arguments(tree: PigletTree) -> Iterator[Site]:
    """Drop the last of n arguments, from every call and every procedure that has n."""
    tokens, headers = tree.tokens, [node.start + 2 for node in _of_kind(tree, "procedure")]
    calls = [node for node in _of_kind(tree, "expression") if tokens[node.start] == "CALL"]
    for count in {len(call.operands) - 1 for call in calls} - {0}:
        last = [call.operands[-1] for call in calls if len(call.operands) - 1 == count]
        numbers = [at for at in headers if tokens[at - 1 : at + 1] == ["[", str(count)]]
        site = [Edit(each.start, each.end, []) for each in last]
        yield site + [Edit(at, at + 1, [str(count - 1)]) for at in numbers]


PIGLET_PASSES = tuple(
    map(_tree_pass, (_procedures, _statements, _constants, _operands, _last_arguments))
)
