"""The ways for Piglet, which replace runs of tokens and so keep the nesting."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from irlive.shrinking.specimen import Specimen
from irlive.syntax.outline import Node, Outline


class Edit(NamedTuple):
    start: int
    end: int
    tokens: list[str]


Site = list[Edit]  # they are made together


class Way(NamedTuple):
    find: Callable[[Outline], Iterator[Site]]

    def sites(self, specimen: Specimen) -> list[Site]:
        return sorted(self.find(specimen.outline), key=lambda site: (site[0].start, -site[0].end))

    def shrunk(self, specimen: Specimen, chosen: list[Site]) -> str:
        """An edit within another is passed over."""
        tokens, done, result = specimen.outline.tokens, 0, []
        edits = [edit for site in chosen for edit in site]
        for start, end, replacement in sorted(edits, key=lambda edit: (edit.start, -edit.end)):
            if start >= done:
                result += [*tokens[done:start], *replacement]
                done = end
        return Outline(" ".join([*result, *tokens[done:]])).laid_out()


def _of_kind(outline: Outline, kind: str) -> Iterator[Node]:
    return (node for node in outline.nodes if node.kind == kind)


def _procedures(outline: Outline) -> Iterator[Site]:
    for node in _of_kind(outline, "procedure"):
        if (name := outline.tokens[node.start]) != "MAIN":
            uses = [
                each
                for each in _of_kind(outline, "expression")
                if outline.tokens[each.start] == name
            ]
            yield [
                Edit(node.start, node.end, []),
                *(Edit(each.start, each.end, ["0"]) for each in uses),
            ]


def _statements(outline: Outline) -> Iterator[Site]:
    for node in _of_kind(outline, "statement"):
        labels = outline.tokens[node.start : node.keyword]
        is_needed = any(outline.tokens.count(label) > 1 for label in labels)
        yield [Edit(node.start, node.end, [*labels, "NOOP"] if is_needed else [])]


def _constants(outline: Outline) -> Iterator[Site]:
    for node in _of_kind(outline, "expression"):
        if node.operands or outline.tokens[node.start].startswith("TEMP "):
            yield [Edit(node.start, node.end, ["1"])]


def _operands(outline: Outline) -> Iterator[Site]:
    for node in _of_kind(outline, "expression"):
        for operand in node.operands:
            yield [Edit(node.start, node.end, outline.tokens[operand.start : operand.end])]


def _last_arguments(outline: Outline) -> Iterator[Site]:
    """From every call and every procedure that has so many."""
    tokens, headers = outline.tokens, [node.start + 2 for node in _of_kind(outline, "procedure")]
    calls = [node for node in _of_kind(outline, "expression") if tokens[node.start] == "CALL"]
    for count in {len(call.operands) - 1 for call in calls} - {0}:
        last = [call.operands[-1] for call in calls if len(call.operands) - 1 == count]
        numbers = [at for at in headers if tokens[at - 1 : at + 1] == ["[", str(count)]]
        site = [Edit(each.start, each.end, []) for each in last]
        yield site + [Edit(at, at + 1, [str(count - 1)]) for at in numbers]


WAYS = tuple(map(Way, (_procedures, _statements, _constants, _operands, _last_arguments)))
