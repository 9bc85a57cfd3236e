"""Each bug is found and shrunk, and the unbroken passes pass."""

import re

import pytest

import irlive
from irlive.backend.courses.languages import SOURCE_LANGUAGES
from tests.support.files import CORPUS, EXAMPLES, needs_corpus

ALLOCATOR = (EXAMPLES / "linear_scan.py").read_text()
LIVENESS = """
import irlive

def table(text):
    program, lines = irlive.parse(text), []
    for name in program.procedures:
        code = list(program[name])
        at = {label: pos for pos, each in enumerate(code) for label in each.labels}
        live_in, live_out = [set() for _ in code], [set() for _ in code]
        changed = True
        while changed:
            changed = False
            for pos, each in reversed(list(enumerate(code))):
                succ = [] if each.op in ("JUMP", "ERROR", "END", "RETURN") else [pos + 1]
                succ += [at[each.args[-1]]] if each.op in ("JUMP", "CJUMP") else []
                uses = {arg for arg in each.args if str(arg).startswith("TEMP")}
                live_out[pos] = set().union(*(live_in[after] for after in succ))
                new = uses | (live_out[pos] - {each.dest})
                changed |= new != live_in[pos]
                live_in[pos] = new
        lines.append(name)
        for pos in range(len(code)):
            lines.append(f"{pos}: in={sorted(live_in[pos])} out={sorted(live_out[pos])}")
    return "\\n".join(lines)
"""
# Each is what the right text becomes, and the most statements that show it.
ALLOCATOR_BUGS = {
    "t register across a call": ("SAVED if temp.crosses_call else", "SAVED if False else", 25),
    "interval ends at its first hole": ("temp.segments[-1][1]", "temp.segments[0][1]", 25),
    "register freed early": ("free[0], end", "free[0], end - 2", 25),
    "one slot for all": ("first_slot + 1", "first_slot", 60),
    "one scratch register": ('["v1", "v0"]', '["v0", "v0"]', 60),
    "PASSARG off by one": ("(index - 3,", "(index - 2,", 25),
    "fifth parameter's slot": ("{n - 4}", "{n - 3}", 25),
    "spills over the saves": ("assign(live, on_stack + len(SAVED))", "assign(live, on_stack)", 60),
    "frame too small": ("slots = on_stack + len(SAVED) +", "slots = on_stack +", 25),
    "no restore": ("for each in move(register, slot)]", "for each in ()]", 25),
    "unread parameter moved": ('f"TEMP {n}" in live.live_in(0)', 'f"TEMP {n}" in homes', 25),
    "crash on a label used twice": ('f"L{number}_{old}"', "old", 25),
    "crash on ERROR": (
        'elif op != "END":',
        'elif {"ERROR": None}.get(op, "").strip() or op != "END":',
        25,
    ),
}
LIVENESS_BUGS = {
    "one sweep": ("changed |= new != live_in[pos]", "pass"),
    "no jump edge": ('in ("JUMP", "CJUMP") else', '== "JUMP" else'),
    "def wins": ("uses | (live_out[pos] - {each.dest})", "(uses | live_out[pos]) - {each.dest}"),
    "four arguments": ("for arg in each.args if", "for arg in each.args[:5] if"),
    "HSTORE's address": (
        "for arg in each.args if",
        'for arg in each.args[each.op == "HSTORE" :] if',
    ),
}


def built(text, name, old="", new=""):
    assert old in text
    namespace = {"__name__": "planted"}
    exec(text.replace(old, new, 1), namespace)
    return namespace[name]


def statements(text):
    return len(re.findall(r"\b(?:MOVE|PRINT|NOOP|C?JUMP|HLOAD|HSTORE|ERROR)\b", text))


def check_shrunk(outcome, kinds, most):
    program = irlive.parse(outcome.failure.program)
    assert outcome.failure.kind in kinds
    assert statements(outcome.failure.program) <= most
    assert irlive.run(program, strict=True).fault is None
    assert (
        irlive.check(
            program, language=outcome.language, ignore=["uninitialized"], severity="warning"
        )
        == []
    )


@pytest.mark.parametrize("name", ALLOCATOR_BUGS)
def test_allocator_bugs(name):
    *change, most = ALLOCATOR_BUGS[name]
    outcome = irlive.test(built(ALLOCATOR, "to_kanga", *change))
    check_shrunk(outcome, ["crash"] if "crash" in name else ["wrong"], most)


@pytest.mark.parametrize("name", LIVENESS_BUGS)
def test_liveness_bugs(name):
    check_shrunk(irlive.test(built(LIVENESS, "table", *LIVENESS_BUGS[name])), ["differs"], 25)


@pytest.mark.parametrize(
    "function",
    [
        built(ALLOCATOR, "to_kanga"),
        built(LIVENESS, "table"),
        lambda text: irlive.allocate(irlive.parse(text)).kanga,
        lambda text: str(irlive.lower(irlive.parse(text))),
    ],
    ids=["linear scan", "liveness", "allocate", "lower"],
)
def test_right_passes_pass(function):
    outcome = irlive.test(function)
    assert (outcome.failure, outcome.tried, outcome.passed >= 99) == (None, 100, True)


def test_wasteful_sets_are_only_counted():
    outcome = irlive.test(
        built(LIVENESS, "table", '"JUMP", "ERROR", "END"', '"ERROR", "END"'), count=5
    )
    assert (outcome.failure, outcome.doubtful > 0) == (None, True)


def test_a_breach_of_the_convention_fails_unless_lenient():
    saves_nothing = built(ALLOCATOR, "to_kanga", "if r in homes.values()}", "if False}")
    text = "MAIN PRINT CALL f ( 1 ) END f [1] BEGIN PRINT CALL g ( ) RETURN TEMP 0 END"
    text += " g [0] BEGIN RETURN 2 END"
    files = [irlive.lower(irlive.parse(text))]
    assert "the output is right" in irlive.test(saves_nothing, files).failure.message
    assert irlive.test(saves_nothing, files, lenient=True).failure is None


def test_a_lowering_pass_is_given_piglet_and_its_failure_stays_nested():
    def lower(text):
        return str(irlive.lower(irlive.parse(text.replace("MINUS TIMES", "PLUS TIMES"))))

    outcome = irlive.test(lower)
    assert (outcome.language, "MINUS TIMES" in outcome.failure.program) == ("piglet", True)
    check_shrunk(outcome, ["wrong"], 4)


@pytest.mark.parametrize("language", SOURCE_LANGUAGES[:2])
def test_the_language_is_found(language):
    def allocate(text):
        assert not irlive.check(irlive.parse(text), language=language, severity="error")
        return irlive.allocate(irlive.parse(text)).kanga

    assert irlive.test(allocate, count=2).language == language


@needs_corpus
def test_a_corpus_program_shrinks_as_far():
    broken = built(ALLOCATOR, "to_kanga", *ALLOCATOR_BUGS["t register across a call"][:2])
    outcome = irlive.test(broken, [path := CORPUS / "ucla" / "QuickSort.spg"])
    assert outcome.failure.origin == str(path)
    check_shrunk(outcome, ["wrong"], 25)
