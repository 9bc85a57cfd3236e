"""The reduction passes for Piglet. They replace runs of tokens, and so keep the nesting."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from irlive.fuzz.piglet_tree import Node, PigletTree
from irlive.fuzz.reduce.candidate import Candidate, ReductionPass
from irlive.ir.reading.words import OPERATOR_WORDS

_HEADER_TOKENS = 5  # the name, [, the number, ] and BEGIN
_CONTEXT = 4  # the tokens before a site, which tell it from others like it


class Edit(NamedTuple):
    start: int
    end: int
    tokens: list[str]


Site = list[Edit]  # edits that are made together


def _tree_pass(find: Callable[[PigletTree], Iterator[Site]]) -> ReductionPass:
    """Sites are tried from the last, so each is listed after those within it."""

    def sites(case: Candidate) -> list[Site]:
        return sorted(find(case.tree), key=lambda site: (site[0].end, -site[0].start))

    return ReductionPass(sites, _apply, _identity)


def _identity(case: Candidate, site: Site) -> Hashable:
    start, end, replacement = site[0]
    return *case.tree.tokens[max(0, start - _CONTEXT) : end], None, *replacement


def _apply(case: Candidate, chosen: list[Site]) -> str:
    """Make the edits. Whatever reads a temp that is no longer set is dropped too."""
    tree, edits = case.tree, [edit for site in chosen for edit in site]
    while edits:
        before, tree = tree, _edited(tree, edits)
        edits = list(_readers_of_lost_temps(tree, before))
    return _without_orphans(tree, case.tree)


def _edited(tree: PigletTree, edits: list[Edit]) -> PigletTree:
    """An edit that lies within another is passed over."""
    done, result = 0, []
    for start, end, replacement in sorted(edits, key=lambda edit: (edit.start, -edit.end)):
        if start >= done:
            result += [*tree.tokens[done:start], *replacement]
            done = end
    return PigletTree(" ".join([*result, *tree.tokens[done:]]))


def _readers_of_lost_temps(tree: PigletTree, before: PigletTree) -> Iterator[Edit]:
    old = {before.word(each): each for each in _of_kind(before, "procedure")}
    for procedure in _of_kind(tree, "procedure"):
        name = tree.word(procedure)
        params = range(0 if name == "MAIN" else int(tree.tokens[procedure.start + 2]))
        lost = set(map(before.written, old[name].descendants()))
        lost -= {*map(tree.written, procedure.descendants()), *(f"TEMP {n}" for n in params)}
        for node in procedure.descendants():
            reads = [each for each in _within_operands(node) if tree.word(each) in lost]
            if reads and node.kind == "statement":
                yield _dropping(tree, node, keep_labels=True)
            elif node.kind == "procedure":
                yield from (Edit(each.start, each.end, ["1"]) for each in reads)


def _within_operands(node: Node) -> Iterator[Node]:
    pending = list(node.operands)
    for each in pending:
        yield each
        pending += each.operands


def _dropping(tree: PigletTree, statement: Node, *, keep_labels: bool) -> Edit:
    labels = tree.labels(statement) if keep_labels else []
    return Edit(statement.start, statement.end, [*labels, "NOOP"] if labels else [])


def _without_orphans(tree: PigletTree, before: PigletTree) -> str:
    """Drop each label that has lost the last jump to it."""
    unused_before = set(_unused_labels(before).values())
    orphans = {at for at, label in _unused_labels(tree).items() if label not in unused_before}
    if orphans:
        kept = (token for at, token in enumerate(tree.tokens) if at not in orphans)
        tree = PigletTree(" ".join(kept))
    return tree.laid_out()


def _unused_labels(tree: PigletTree) -> dict[int, str]:
    """Return the labels that nothing jumps to, by their positions."""
    found: dict[int, str] = {}
    for procedure in _of_kind(tree, "procedure"):
        mentions = Counter(tree.tokens[procedure.start + 1 : procedure.end])
        for node in procedure.descendants():
            labels = enumerate(tree.labels(node), node.start)
            found |= {at: label for at, label in labels if mentions[label] == 1}
    return found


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
    unused = _unused_labels(tree)
    for node in _of_kind(tree, "statement"):
        yield [_dropping(tree, node, keep_labels=node.start not in unused)]


def _printed_values(tree: PigletTree) -> Iterator[Site]:
    """Print a value at once, so that whatever carried it to a PRINT can go."""
    for node in _of_kind(tree, "statement"):
        if tree.word(node) == "MOVE" and tree.word(node.operands[0]) in OPERATOR_WORDS:
            yield [Edit(node.keyword, node.operands[0].start, ["PRINT"])]


def _constants(tree: PigletTree) -> Iterator[Site]:
    for node in _of_kind(tree, "expression"):
        if not tree.word(node).isdigit():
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


def _promote_to_main(case: Candidate, names: list[str]) -> str:
    """Make one procedure's body that of MAIN, with constants for its parameters."""
    tree, name = case.tree, names[-1]
    procedures = {tree.word(each): each for each in _of_kind(tree, "procedure")}
    main, procedure = procedures["MAIN"], procedures[name]
    (result,) = procedure.operands
    body = tree.tokens[procedure.start + _HEADER_TOKENS : result.start - 1]
    body += ["PRINT", *tree.tokens[result.start : result.end]]
    given = {f"TEMP {index}": value or 1 for index, value in enumerate(case.arguments[name])}
    moves = [f"MOVE {temp} {value}" for temp, value in given.items() if temp in body]
    edits = [Edit(main.start + 1, main.end - 1, [*moves, *body])]
    for site in _procedures(tree):
        if site[0].start == procedure.start:
            edits += site
    return _edited(tree, edits).laid_out()


PIGLET_PASSES = (
    _tree_pass(_procedures),
    ReductionPass(lambda case: list(case.arguments), _promote_to_main),
    *map(_tree_pass, (_statements, _printed_values, _constants, _operands, _last_arguments)),
)
