"""Measures how many bugs `irlive test` finds: python -m benchmarks.mutants [PASS ...]

Each mutant is an example pass with one mechanical change, and gets the default run. One that
survives is then tried on many more programs. It needs a system that has SIGALRM.
"""

import ast
import signal
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

import irlive

EXAMPLES = Path(__file__).parent.parent / "examples"
# Each pass has its function, and the language of the other course.
PASSES = {
    "linear_scan": ("to_kanga", "microIR"),
    "plain_lowering": ("to_spiglet", "miniIR"),
    "plain_liveness": ("table", "microIR"),
}
_MORE_PROGRAMS = 150  # of each of two kinds
_SECONDS = 2
_OTHER_OPERATORS = {
    **{ast.Add: [ast.Sub], ast.Sub: [ast.Add, ast.BitOr], ast.BitOr: [ast.BitAnd, ast.BitXor]},
    **{ast.Lt: [ast.LtE, ast.Gt], ast.LtE: [ast.Lt, ast.GtE], ast.GtE: [ast.Gt, ast.Eq]},
    **{ast.Eq: [ast.NotEq], ast.NotEq: [ast.Eq, ast.Gt], ast.In: [ast.NotIn]},
    **{ast.And: [ast.Or], ast.Or: [ast.And]},
}
_OTHER_WORDS = {
    **{"v0": "v1", "v1": "v0", "max": "min", "SAVED": "UNSAVED", "live_in": "live_out"},
    **{"live_out": "live_in", "start": "end", "end": "start", "left": "right", "right": "left"},
    **{"operand": "expression", "address": "value", "value": "address", "reversed": "list"},
}


class Mutant(NamedTuple):
    name: str
    change: str
    code: str


def _changed(node: ast.AST, **fields: object) -> ast.AST:
    copy = deepcopy(node)
    vars(copy).update(fields)
    return copy


def _variants(node: ast.AST) -> Iterator[ast.AST]:
    """Yield what one node may be replaced by."""
    match node:
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Constant(value=str(word)) if word in _OTHER_WORDS:
            yield ast.Constant(_OTHER_WORDS[word])
        case ast.Name(id=word, ctx=ast.Load()) if word in _OTHER_WORDS:
            yield _changed(node, id=_OTHER_WORDS[word])
        case ast.Attribute(attr=word) if word in _OTHER_WORDS:
            yield _changed(node, attr=_OTHER_WORDS[word])
        case ast.Compare(ops=[op]):
            yield from (_changed(node, ops=[new()]) for new in _OTHER_OPERATORS.get(type(op), []))
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op):
            yield from (_changed(node, op=new()) for new in _OTHER_OPERATORS.get(type(op), []))
        case ast.If() | ast.IfExp():
            yield from (_changed(node, test=ast.Constant(value)) for value in (True, False))
        case ast.comprehension(ifs=[_, *_]):
            yield _changed(node, ifs=[])
    yield from _omissions(node)


def _omissions(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the ways to leave out a part of a node, or to change the order of its parts."""
    match node:
        case ast.BinOp(left=left, right=right) | ast.BoolOp(values=[left, right]):
            yield from (left, right)
        case ast.Tuple(elts=parts, ctx=ast.Load()) | ast.List(elts=parts, ctx=ast.Load()):
            for at in range(len(parts)):
                yield _changed(node, elts=parts[:at] + parts[at + 1 :])
            yield _changed(node, elts=parts[::-1])
        case ast.Call(args=[first, second]):
            yield _changed(node, args=[second, first])
        case ast.Starred(value=value, ctx=ast.Load()):
            yield _changed(node, value=ast.parse(f"list({ast.unparse(value)})[:4]").body[0].value)
        case ast.For(iter=items) | ast.comprehension(iter=items):
            for part in ("1:", ":-1", "::-1"):
                sliced = ast.parse(f"list({ast.unparse(items)})[{part}]").body[0].value
                yield _changed(node, iter=sliced)
        case ast.Assign() | ast.AugAssign() | ast.Delete() | ast.Expr(value=ast.Call()):
            yield ast.Pass()
        case ast.Expr(value=ast.Yield() | ast.YieldFrom()):
            yield ast.Pass()


class _Replace(ast.NodeTransformer):
    def __init__(self, old: ast.AST, new: ast.AST) -> None:
        self._old, self._new = old, new

    def visit(self, node: ast.AST) -> ast.AST:
        return self._new if node is self._old else self.generic_visit(node)


def mutants(name: str) -> Iterator[Mutant]:
    tree = ast.parse((EXAMPLES / f"{name}.py").read_text())
    tree.body.pop()  # the lines that make it a command
    for node in ast.walk(tree):  # a change to an annotation does nothing
        if isinstance(node, ast.FunctionDef):
            node.returns = None
        elif getattr(node, "annotation", None):
            node.annotation = ast.Name("object")
    seen = {ast.unparse(tree)}
    for index, node in enumerate(ast.walk(tree)):
        for variant in _variants(node):
            copy = deepcopy(tree)
            code = ast.unparse(_Replace(list(ast.walk(copy))[index], variant).visit(copy))
            if code not in seen:
                seen.add(code)
                line = getattr(getattr(node, "iter", node), "lineno", 0)
                old, new = (ast.unparse(each).split("\n")[0] for each in (node, variant))
                yield Mutant(name, f"{name}.py:{line}: {old}  ->  {new}", code)


def _give_up(_number: int, _frame: object) -> None:
    raise TimeoutError


def _pass_of(mutant: Mutant) -> Callable[[str], str]:
    def run(text: str) -> str:
        signal.alarm(_SECONDS)
        try:
            namespace = {"__name__": "mutant"}
            exec(compiled, namespace)
            return namespace[PASSES[mutant.name][0]](text)
        finally:
            signal.alarm(0)

    compiled = compile(mutant.code, mutant.name, "exec")
    signal.signal(signal.SIGALRM, _give_up)
    return run


def fate(mutant: Mutant) -> str:
    function, language = _pass_of(mutant), PASSES[mutant.name][1]
    try:
        outcome = irlive.test(function, shrink_time=0)
    except irlive.IRError:
        return "caught"
    if outcome.failure:
        return "caught"
    if outcome.doubtful:
        return "doubtful"
    if outcome.language == language:  # the report says how it failed in its own course
        return "taken for a pass of the other course"
    more = {"count": _MORE_PROGRAMS, "shrink_time": 0}
    if irlive.test(function, seed=1050, **more).failure:
        return "missed"
    try:  # a change to what only the other course has is caught by that course's default run
        other = irlive.test(function, language=language, **more)
    except irlive.IRError:
        return "caught in the other course"
    if other.failure:
        return "caught in the other course" if other.tried <= 100 else "missed"
    return "right on every program"


def main(names: list[str]) -> None:
    for name in names or PASSES:
        all_mutants, fates = list(mutants(name)), Counter[str]()
        with ProcessPoolExecutor() as pool:
            for mutant, result in zip(all_mutants, pool.map(fate, all_mutants), strict=True):
                fates[result] += 1
                if result != "caught":
                    print(f"{result}: {mutant.change}", flush=True)
        print(f"{name}: {len(all_mutants)} mutants, {dict(fates)}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
