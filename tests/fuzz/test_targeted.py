"""The default run finds each mistake of liveness that `diff` knows, and each mistake in a spill."""

import re
from functools import cache
from itertools import product
from unittest.mock import patch

import pytest

import irlive
from irlive.backend.courses.languages import LANGUAGES
from irlive.checkers import mutations
from irlive.checkers.diff.causes import MutatedPass
from irlive.checkers.diff.numbering import Reference
from irlive.fuzz.unusual import traits_of
from irlive.ir.quads import KEYWORD, OPERATORS, Op
from irlive.liveness.analysis import analyze_procedure
from tests.support import string_allocator
from tests.support.passes import LOWERING, built
from tests.support.programs import generate_once

EARLY = range(7, 20)
FLAT = ["spiglet", "microIR"]
UNSAFE = "not (a use|uses)|lacks its|jumps are ignored|^in is|intersection|successors' out"


def unsafe_mutations(language):
    absent = {op for op in OPERATORS if KEYWORD[op] not in LANGUAGES[language].operators}
    absent |= {Op.ALOAD, Op.ASTORE, Op.PASSARG}
    every = [*mutations.all_mutations(), mutations.RULE_SETS["literal"]]
    unsafe = [each for each in every if re.search(UNSAFE, each.words) or each is every[-1]]
    return [each for each in unsafe if not absent.issuperset(each.ops)]


@cache
def references(text):
    unit = irlive.parse(text)._unit
    return [Reference(analyze_procedure(unit, each)) for each in unit.procedures.values()]


def mutated_sets(reference, mutation, stop):
    """Iterate backward, as a student's pass does. `stop` is given each round's changes."""
    positions, faulty = range(reference.exit + 1), MutatedPass(reference, {}, [mutation])
    rules = list(map(faulty.rule_at, positions))
    ins, outs, history = [frozenset()] * len(rules), [frozenset()] * len(rules), []
    while not history or not stop(history):
        history.append(changes := [])
        for pos in reversed(positions):
            succ, defs, uses = rule = rules[pos]
            after = [ins[each] for each in succ], [outs[each] for each in succ]
            new = (
                (out := (mutation.out or mutations.right_out)(rule, *after)) - defs | set(uses),
                out,
            )
            changes.append(new != (ins[pos], outs[pos]))
            ins[pos], outs[pos] = new
    return [[{f"%{temp}" for temp in each} for each in side] for side in (ins, outs)]


def linear_scan(mutation, stop=lambda history: not any(history[-1])):
    """Its intervals also reach every mention of a temp."""

    def allocate(text):
        sets = ([*mutated_sets(each, mutation, stop), {}] for each in references(text))
        with patch.object(string_allocator, "liveness", lambda body: next(sets)):
            return string_allocator.to_kanga(text)

    return allocate


def program(seed, language):
    return generate_once(seed=seed, language=language)


right_kanga = cache(string_allocator.to_kanga)


def is_found(allocate, language):
    """Only the seeds on which it gives other code are worth a run."""
    for seed in EARLY:
        text = program(seed, language)
        if allocate(text) != right_kanga(text):
            outcome = irlive.test(allocate, seed=seed, count=1, language=language, shrink_time=0)
            if outcome.failure and outcome.failure.kind == "wrong":
                return True
    return False


@pytest.mark.parametrize("language", FLAT)
def test_every_unsafe_mistake_is_found(language):
    unsafe = unsafe_mutations(language)
    assert len(unsafe) > 40
    assert [each.words for each in unsafe if not is_found(linear_scan(each), language)] == []


@pytest.mark.parametrize("language", FLAT)
def test_an_iteration_that_stops_early_is_found(language):
    right = mutations.Mutation("")
    assert not is_found(linear_scan(right), language)
    assert is_found(linear_scan(right, stop=lambda history: not history[-1][-1]), language)
    for rounds in (1, 2, 3):
        assert is_found(linear_scan(right, lambda past, n=rounds: len(past) == n), language)


@pytest.mark.parametrize("language", FLAT)
def test_statements_that_cannot_reach_the_exit_are_needed(language):
    def allocate(text):
        places = set()
        for each in references(text):
            visited, blocks = {each.exit}, each.analysis.sets.blocks
            while more := {pos for at in visited for pos in blocks.pred(at)} - visited:
                visited |= more
            places |= {(each.name, pos) for pos in range(each.exit) if pos not in visited}
        return linear_scan(mutations.NEVER_VISITED._replace(only=frozenset(places)))(text)

    assert is_found(allocate, language)


@pytest.mark.parametrize("language", FLAT)
def test_each_choice_of_operands_is_spilled(language):
    """The allocator has eight registers, and spills the temp that comes last."""
    seen = set()
    for seed in EARLY:
        text = program(seed, language)
        assert not traits_of(text, language)
        for _, params, body in string_allocator.procedures(text):
            homes, _ = string_allocator.homes_of(string_allocator.intervals(params, body), 0)
            for _, words in body:
                op = next(word for word in reversed(words) if word in KEYWORD.values())
                seen.add((op, *(" " in homes[word] for word in words if word[0] == "%"))[:4])
    sizes = {"MOVE": 2, "HLOAD": 2, "HSTORE": 2, "HALLOCATE": 2, "CALL": 3, "RETURN": 1}
    sizes |= {"CJUMP": 1, "PRINT": 1} | dict.fromkeys(LANGUAGES[language].operators, 3)
    wanted = {(op, *each) for op in sizes for each in product([False, True], repeat=sizes[op])}
    assert {each for each in wanted - seen if True in each} == set()


@pytest.mark.parametrize("language", ["piglet", "miniIR"])
@pytest.mark.parametrize("first", [100, 500, 1000, 1500, 5000, 9000])
def test_fresh_temps_from_a_constant_are_found(language, first):
    lower = built(LOWERING, "max([MOST_PARAMETERS, *numbers])", str(first))
    outcome = irlive.test(lower, seed=7, count=3, language=language, shrink_time=0)
    assert (outcome.failure.kind, outcome.failure.unusual) == ("wrong", ())
