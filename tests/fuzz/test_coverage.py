"""The default hundred programs have what real files have, and what the grammars allow."""

import re
from functools import cache

import pytest

import irlive
from irlive.backend.courses.languages import LANGUAGES, SOURCE_LANGUAGES
from irlive.base.file_kinds import SUFFIX_OF
from irlive.fuzz.generate.plan import UNUSUAL_FROM
from irlive.fuzz.unusual import Trait, traits_of
from tests.support.features import features
from tests.support.files import CORPUS, needs_corpus
from tests.support.programs import generate_once

each_language = pytest.mark.parametrize("language", SOURCE_LANGUAGES)
# No sample happens to have these, but a front end emits them for ordinary MiniJava.
FROM_OTHER_JAVA = [
    r"reads a temp twice|writes its own operand",  # x = x + x
    r"(arguments|parameters) (over 19|up to 5)|stack parameter",
    r"31 bits|^DIV$|^NE$|is comparison|returns comparison",
    r"CJUMP to the next|a label on JUMP|MAIN ends in NOOP",  # an empty statement
    r"a label of another form",
    r"(CJUMP|HALLOCATE)'s operand (comes from|is) (parameter|TEMP|BEGIN|CALL)",
    r"(operand|address) (contains|is) (CALL|HSTORE|BEGIN)|CALL's target is CALL",
]
EXPRESSIONS = "TEMP", "number", "name", "arithmetic", "comparison", "HALLOCATE", "CALL"


def generated(language):
    return [generate_once(seed=seed, language=language) for seed in range(100)]


@cache
def features_of_generated(language):
    return [features(text) for text in generated(language)]


@cache
def features_of_real(language):
    paths = CORPUS.glob(f"*/*{SUFFIX_OF[language]}")
    return set().union(*(features(path.read_text()) for path in paths))


@needs_corpus
@each_language
def test_what_real_files_have(language):
    assert len(features_of_real(language)) > 50
    assert features_of_real(language) - set().union(*features_of_generated(language)) == set()


@needs_corpus
@each_language
def test_typical_programs_have_no_more_than_front_ends_emit(language):
    typical = set().union(*features_of_generated(language)[:UNUSUAL_FROM])
    beyond = typical.difference(*map(features_of_real, SOURCE_LANGUAGES))
    assert {each for each in beyond if not re.search("|".join(FROM_OTHER_JAVA), each)} == set()
    assert language != "microIR" or "a label on its statement's line" not in typical


@each_language
def test_what_the_grammar_allows(language):
    is_nested = LANGUAGES[language].dialect == "piglet"
    simple = (*EXPRESSIONS, "BEGIN") if is_nested else EXPRESSIONS[:3]
    wanted = {*LANGUAGES[language].operators, "NOOP", "ERROR", "MAIN alone", "arguments up to 0"}
    wanted |= {f"MOVE's source is {kind}" for kind in (*EXPRESSIONS, *simple)}
    wanted |= {f"a procedure returns {kind}" for kind in simple}
    wanted |= {f"{role} is number" for role in ("PRINT's operand", "a right operand")}
    wanted |= {"HALLOCATE's operand is number", "HALLOCATE's operand is TEMP"}
    wanted |= {"CALL's target is name", "CALL's target is TEMP", "CJUMP back", "JUMP back"}
    labelled = "NOOP", "ERROR", "CJUMP", "JUMP", "HSTORE", "HLOAD", "MOVE", "PRINT"
    wanted |= {f"a label on {word}" for word in labelled}
    if is_nested:
        wanted |= {
            f"{role} is {kind}" for role in ("an argument", "HSTORE's value") for kind in simple
        }
        wanted |= {f"an argument contains {effect}" for effect in ("PRINT", "CALL")}
        wanted |= {
            f"{role} writes an earlier operand" for role in ("an argument", "HSTORE's value")
        }
    assert wanted - set().union(*features_of_generated(language)) == set()


@each_language
def test_only_the_later_programs_are_unusual(language):
    traits = [traits_of(text, language) for text in generated(language)]
    assert not any(traits[:UNUSUAL_FROM])
    assert len(set().union(*traits)) > len(Trait) / 2


@needs_corpus
def test_what_front_ends_have_made_is_typical():
    unusual = {
        path.name
        for language in SOURCE_LANGUAGES
        for path in CORPUS.glob(f"*/*{SUFFIX_OF[language]}")
        if traits_of(path.read_text(), language)
    }
    assert unusual == set()


def test_the_first_programs_need_spills():
    analyses = [irlive.analyze(irlive.parse(text)) for text in generated("spiglet")[:15]]
    rows = [row for analysis in analyses for live in analysis.values() for row in live]
    assert max(len(row.live_out) for row in rows) > 24
