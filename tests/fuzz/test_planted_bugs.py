"""Each bug is found and shrunk, and the unbroken passes pass."""

import re

import pytest

import irlive
from irlive.backend.courses.languages import SOURCE_LANGUAGES
from tests.support.files import CORPUS, needs_corpus
from tests.support.passes import ALLOCATOR, LIVENESS, LOWERING, built, statements

pytestmark = pytest.mark.usefixtures("programs")

# Each is what the right text becomes, and the most statements that show it.
ALLOCATOR_BUGS = {
    "t register across a call": ("SAVED if temp.crosses_call else", "SAVED if False else", 25),
    "interval ends at its first hole": ("temp.segments[-1][1]", "temp.segments[0][1]", 25),
    "register freed early": ("free[0], end", "free[0], end - 2", 25),
    "one slot for all": ("first_slot + 1", "first_slot", 60),
    "PASSARG off by one": ("(index - 3,", "(index - 2,", 25),
    "fifth parameter's slot": ("{n - 4}", "{n - 3}", 25),
    "spills over the saves": ("assign(live, on_stack + len(SAVED))", "assign(live, on_stack)", 60),
    "frame too small": ("slots = on_stack + len(SAVED) +", "slots = on_stack +", 25),
    "no restore": ("for each in move(register, slot)]", "for each in ()]", 25),
    "first label above the prologue": (
        "    for statement in procedure:\n",
        "    code[:0] = [Statement('NOOP', labels=(labels[x],)) for x in procedure[0].labels]\n"
        "    for statement in [replace(procedure[0], labels=()), *procedure[1:]]:\n",
        25,
    ),
    "numbers cut to 16 bits": (
        "homes.get(str(arg), arg)",
        "arg & 0xFFFF if isinstance(arg, int) else homes.get(arg, arg)",
        4,
    ),
    "no result for an empty body": (
        "code += translate(statement, homes)",
        "code += translate(statement, homes) if len(procedure) > 1 else ()",
        8,
    ),
    "crash on a label used twice": ('f"L{number}_{old}"', "old", 25),
    "crash on ERROR": (
        'elif op != "END":',
        'elif {"ERROR": None}.get(op, "").strip() or op != "END":',
        25,
    ),
}
LIVENESS_BUGS = {
    "one sweep": ("                changed = True\n", ""),
    "no jump edge": ('in ("JUMP", "CJUMP"):', '== "JUMP":'),
    "def wins": ("uses(code[pos]) | (live_out[pos] -", "(uses(code[pos]) | live_out[pos]) - ("),
    "four arguments": ("[target, *arguments]", "[target, *arguments[:4]]"),
    "HSTORE's address": ("statement.args[0], statement.args[2]", "statement.args[2]"),
}
CALL = """\
        target = self.operand()
        self.take()
        arguments = []
        while self.tokens[-1] != ")":
            arguments.append(self.operand())
"""
# This lowers the parts of a call apart, so that a bug can put their statements in another order.
CALL_IN_ORDER = """\
        outer, parts = self.lines, []
        while self.tokens[-1] != ")":
            self.lines = []
            parts.append((self.operand(), self.lines))
            if len(parts) == 1:
                self.take()
        self.lines = outer + [line for _, lines in {} for line in lines]
        target, *arguments = (temp for temp, _ in parts)
"""
STORE = """\
            address = self.operand()
            offset = self.take()
            value = self.operand()
"""
VALUE_FIRST = """\
            start = len(self.lines)
            address = self.operand()
            offset, middle = self.take(), len(self.lines)
            value = self.operand()
            self.lines[start:] = self.lines[middle:] + self.lines[start:middle]
"""
# Each has the change, and whether only an unusual program shows it.
LOWERING_BUGS = {
    "arguments backwards": (CALL, CALL_IN_ORDER.format("parts[:1] + parts[:0:-1]"), False),
    "callee last": (CALL, CALL_IN_ORDER.format("parts[1:] + parts[:1]"), False),
    "stored value first": (STORE, VALUE_FIRST, False),
    "right operand left nested": ("right = self.operand()", "right = self.expression()", False),
    "PRINT unknown": ('word == "PRINT"', "False", False),
    "address not copied": (
        "address = self.operand()",
        'address = self.take() if "TEMP" in self.tokens[-1] else self.operand()',
        True,
    ),
}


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


def test_a_linear_scan_may_move_every_parameter_in_its_prologue():
    moves_all = built(ALLOCATOR, 'f"TEMP {n}" in live.live_in(0)', 'f"TEMP {n}" in homes')
    assert irlive.test(moves_all).ok


@pytest.mark.parametrize("name", ALLOCATOR_BUGS)
def test_allocator_bugs(name):
    *change, most = ALLOCATOR_BUGS[name]
    outcome = irlive.test(built(ALLOCATOR, *change))
    check_shrunk(outcome, ["crash"] if "crash" in name else ["wrong"], most)


def test_shrinking_keeps_values_apart():
    outcome = irlive.test(built(ALLOCATOR, '["v1", "v0"]', '["v1", "v1"]'))
    check_shrunk(outcome, ["wrong"], 60)
    assert "both operands are loaded into v1" in outcome.failure.message


@pytest.mark.parametrize("name", LIVENESS_BUGS)
def test_liveness_bugs(name):
    check_shrunk(irlive.test(built(LIVENESS, *LIVENESS_BUGS[name])), ["differs"], 25)


@pytest.mark.parametrize("name", LOWERING_BUGS)
def test_lowering_bugs(name):
    *change, is_unusual = LOWERING_BUGS[name]
    outcome = irlive.test(built(LOWERING, *change))
    check_shrunk(outcome, ["wrong", "unreadable", "crash"], 30)
    assert bool(outcome.failure.unusual) == is_unusual == ("unusual" in outcome.failure.message)


@pytest.mark.parametrize(
    "function",
    [
        built(ALLOCATOR),
        built(LIVENESS),
        built(LOWERING, CALL, CALL_IN_ORDER.format("parts")),
        lambda text: irlive.allocate(irlive.parse(text)).kanga,
        lambda text: str(irlive.lower(irlive.parse(text))),
    ],
    ids=["linear scan", "liveness", "plain lowering", "allocate", "lower"],
)
def test_right_passes_pass(function):
    outcome = irlive.test(function)
    assert (outcome.failure, outcome.tried, outcome.passed >= 99) == (None, 100, True)


def test_wasteful_sets_are_doubtful_and_shrunk():
    never_kills = built(LIVENESS, " - {code[pos].dest}", "")
    outcome = irlive.test(never_kills, count=2)
    assert (outcome.failure, outcome.passed, outcome.doubtful) == (None, 0, 2)
    assert statements(outcome.smallest_doubt.program) <= 2
    check_shrunk(irlive.test(never_kills, strict=True), ["doubtful"], 2)


def test_an_unproved_translation_is_shrunk():
    def adds_zero(text):
        return re.sub(
            r"(MOVE (v0) TIMES .*)",
            r"\1 MOVE v1 7 MOVE \2 PLUS \2 v1 MOVE \2 MINUS \2 v1",
            right(text),
        )

    right = built(ALLOCATOR)
    doubt = irlive.test(adds_zero, count=3).smallest_doubt
    assert ("TIMES" in doubt.program, statements(doubt.program) <= 8) == (True, True)


def test_a_breach_of_the_convention_fails_unless_lenient():
    saves_nothing = built(ALLOCATOR, "if r in homes.values()}", "if False}")
    text = "MAIN PRINT CALL f ( 1 ) END f [1] BEGIN PRINT CALL g ( ) RETURN TEMP 0 END"
    text += " g [0] BEGIN RETURN 2 END"
    files = [irlive.lower(irlive.parse(text))]
    assert "the output is right" in irlive.test(saves_nothing, files).failure.message
    assert irlive.test(saves_nothing, files, lenient=True).failure is None


def test_a_lowering_pass_is_given_piglet_and_its_failure_stays_nested():
    def lower(text):
        return str(irlive.lower(irlive.parse(text.replace("MINUS TIMES", "PLUS TIMES"))))

    outcome = irlive.test(lower, seed=200)
    assert (outcome.language, "MINUS TIMES" in outcome.failure.program) == ("piglet", True)
    check_shrunk(outcome, ["wrong"], 4)


@pytest.mark.parametrize("language", SOURCE_LANGUAGES[:2])
def test_the_language_is_found(language):
    def allocate(text):
        assert not irlive.check(irlive.parse(text), language=language, severity="error")
        return irlive.allocate(irlive.parse(text)).kanga

    outcome = irlive.test(allocate, count=2)
    assert (outcome.language, outcome.failure) == (language, None)
    assert outcome.refused == (("spiglet",) if language == "microIR" else ())


def test_a_bug_in_one_operator_is_not_taken_for_another_language():
    right = built(ALLOCATOR)
    outcome = irlive.test(lambda text: re.sub(r"LT (\w+) ([stv]\d)", r"LT \2 \1", right(text)))
    assert (outcome.language, outcome.failure.kind) == ("spiglet", "wrong")


@needs_corpus
def test_a_corpus_program_shrinks_as_far():
    broken = built(ALLOCATOR, *ALLOCATOR_BUGS["t register across a call"][:2])
    outcome = irlive.test(broken, [path := CORPUS / "ucla" / "QuickSort.spg"])
    assert outcome.failure.origin == str(path)
    check_shrunk(outcome, ["wrong"], 25)
