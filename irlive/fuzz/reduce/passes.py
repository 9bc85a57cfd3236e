"""The reduction passes. They replace runs of tokens, and so keep Piglet nested and Spiglet flat.

A pass need not keep a program in its grammar or free of faults, as such a candidate is never run.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from itertools import count, filterfalse
from typing import NamedTuple

from irlive.fuzz.piglet_tree import Node, PigletTree
from irlive.fuzz.reduce.candidate import Candidate
from irlive.ir.packed import TEMP_PREFIX, temp_name
from irlive.ir.reading.words import OPERATOR_WORDS

_HEADER_TOKENS = 5  # the name, [, the number, ] and BEGIN
_CONTEXT = 4  # the tokens before a site, which tell it from others like it


class Edit(NamedTuple):
    start: int
    end: int
    tokens: list[str]


Site = list[Edit]  # edits that are made together
ReductionPass = Callable[[Candidate], Iterator[Site]]


def sites_of(reduction: ReductionPass, case: Candidate) -> list[Site]:
    """Sites are tried from the last, so each is listed after those within it."""
    return sorted(reduction(case), key=lambda site: (site[0].end, -site[0].start))


def identity(case: Candidate, site: Site) -> Hashable:
    """Return what tells a site from others, also after edits elsewhere."""
    start, end, replacement = site[0]
    return *case.tree.tokens[max(0, start - _CONTEXT) : end], None, *replacement


def reduced(case: Candidate, chosen: list[Site]) -> str:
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
    old = {before.word(each): each for each in before.of_kind("procedure")}
    for procedure in tree.of_kind("procedure"):
        params = map(temp_name, range(tree.params(procedure)))
        lost = set(map(before.written, old[tree.word(procedure)].descendants()))
        lost -= {*map(tree.written, procedure.descendants()), *params}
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
    for procedure in tree.of_kind("procedure"):
        mentions = Counter(tree.tokens[procedure.start + 1 : procedure.end])
        for node in procedure.descendants():
            labels = enumerate(tree.labels(node), node.start)
            found |= {at: label for at, label in labels if mentions[label] == 1}
    return found


def _procedures(case: Candidate) -> Iterator[Site]:
    """Drop a procedure, and put 0 wherever it is named."""
    tree = case.tree
    for node in tree.of_kind("procedure"):
        if (name := tree.word(node)) != "MAIN":
            uses = [each for each in tree.of_kind("expression") if tree.word(each) == name]
            zeros = [Edit(each.start, each.end, ["0"]) for each in uses]
            yield [Edit(node.start, node.end, []), *zeros]


def _promotions(case: Candidate) -> Iterator[Site]:
    """Make one procedure's body that of MAIN, with constants for its parameters."""
    tree = case.tree
    main, *others = tree.of_kind("procedure")
    for procedure, dropping in zip(others, _procedures(case), strict=False):
        (result,), given = procedure.operands, case.arguments.get(tree.word(procedure), [])
        body = tree.tokens[procedure.start + _HEADER_TOKENS : result.start - 1]
        body += ["PRINT", *tree.tokens[result.start : result.end]]
        values = {f"TEMP {index}": value or 1 for index, value in enumerate(given)}
        moves = [f"MOVE {temp} {value}" for temp, value in values.items() if temp in body]
        yield [Edit(main.start + 1, main.end - 1, [*moves, *body]), *dropping]


def _statements(case: Candidate) -> Iterator[Site]:
    unused = _unused_labels(tree := case.tree)
    for node in tree.of_kind("statement"):
        yield [_dropping(tree, node, keep_labels=node.start not in unused)]


def _idle_statements(case: Candidate) -> Iterator[Site]:
    """Drop what the run did not reach, and writes that nothing reads. Most can go at once."""
    tree = case.tree
    for procedure in tree.of_kind("procedure"):
        mentions = Counter(tree.tokens[procedure.start : procedure.end])
        for node in reversed(procedure.statements()):  # going backward finds chains
            own = tree.tokens[node.keyword : node.end]
            is_unread = mentions[tree.written(node) or ""] == 1 and "CALL" not in own
            if is_unread or tree.offsets[node.keyword] not in case.reached:
                mentions.subtract(own)
                yield [_dropping(tree, node, keep_labels=True)]


def _known_values(case: Candidate) -> Iterator[Site]:
    """Replace a computation, a load or a call by the value that it gave."""
    tree = case.tree
    for node in tree.of_kind("statement"):
        value = case.written.get(tree.offsets[node.keyword])
        move = ["MOVE", tree.written(node) or "", str(value)]
        if value is not None and tree.tokens[node.keyword : node.end] != move:
            yield [Edit(node.keyword, node.end, move)]


def _bypasses(case: Candidate) -> Iterator[Site]:
    """Drop a write. Its readers take its first operand, or else the temp that was set before it."""
    tree = case.tree
    for procedure in tree.of_kind("procedure"):
        earlier, mentions = "TEMP 0", defaultdict(list)
        for at in range(procedure.start, procedure.end):
            mentions[tree.tokens[at]].append(at)
        for node in filter(tree.written, procedure.statements()):
            _, temp, *rest = tree.tokens[node.keyword : node.end]
            operands = [
                each for each in rest if each.startswith(TEMP_PREFIX) and "CALL" not in rest
            ]
            stand_in, earlier = [*operands, earlier][0], temp
            later = [at for at in mentions[temp] if at >= node.end]
            if renamings := [Edit(at, at + 1, [stand_in]) for at in later]:
                yield [_dropping(tree, node, keep_labels=True), *renamings]


def _printed_values(case: Candidate) -> Iterator[Site]:
    """Print a value at once, so that whatever carried it to a PRINT can go."""
    tree = case.tree
    for node in tree.of_kind("statement"):
        if tree.word(node) == "MOVE" and tree.word(node.operands[0]) in OPERATOR_WORDS:
            yield [Edit(node.keyword, node.operands[0].start, ["PRINT"])]


def _constants(case: Candidate) -> Iterator[Site]:
    for node in case.tree.of_kind("expression"):
        if not case.tree.word(node).isdigit():
            yield [Edit(node.start, node.end, ["1"])]


def _operands(case: Candidate) -> Iterator[Site]:
    """Replace an expression by one of its operands."""
    for node in case.tree.of_kind("expression"):
        for operand in node.operands:
            yield [Edit(node.start, node.end, case.tree.tokens[operand.start : operand.end])]


def _last_arguments(case: Candidate) -> Iterator[Site]:
    """Drop the last of n arguments, from every call and every procedure that has n."""
    tree = case.tree
    tokens, headers = tree.tokens, [node.start + 2 for node in tree.of_kind("procedure")]
    calls = [node for node in tree.of_kind("expression") if tree.word(node) == "CALL"]
    for given in {len(call.operands) - 1 for call in calls} - {0}:
        last = [call.operands[-1] for call in calls if len(call.operands) - 1 == given]
        numbers = [at for at in headers if tokens[at - 1 : at + 1] == ["[", str(given)]]
        site = [Edit(each.start, each.end, []) for each in last]
        yield site + [Edit(at, at + 1, [str(given - 1)]) for at in numbers]


def small_numbers(case: Candidate) -> Iterator[Site]:
    """Replace a constant that is large, or equal to another value. The result is easier to read."""
    tree = case.tree
    used = {*tree.tokens, *map(str, case.written.values())}
    fresh = filterfalse(used.__contains__, map(str, count(1)))
    for node in tree.of_kind("statement"):
        value = tree.word(node.operands[0]) if tree.word(node) == "MOVE" else ""
        is_repeated = tree.offsets[node.keyword] in case.equal_by_chance
        if value.isdigit() and (int(value) > 99 or is_repeated):
            yield [Edit(node.end - 1, node.end, [next(fresh)])]


_OF_STATEMENTS = (_idle_statements, _statements, _known_values, _idle_statements, _bypasses)
FLAT_PASSES = (_procedures, _promotions, *_OF_STATEMENTS, _last_arguments)
NESTED_PASSES = (*FLAT_PASSES, _printed_values, _constants, _operands)
