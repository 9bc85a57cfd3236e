"""A finding is at the line that was changed, or names it, and quotes what the user wrote there."""

import random
import re
from collections import Counter
from functools import cache

import pytest

import irlive
from irlive.fuzz.generate.program import generate
from tests.support.effort import scaled
from tests.support.slips import KINDS, lines_named, slip

_TARGET_QUOTE = r"line (\d+)(?:, column (\d+))?, `([^`]*)`"
_SOURCE_QUOTE = r"`([^`]*)` \(<string>:(\d+)(?::(\d+))?\)"


@cache
def right_pair(seed):
    text = generate(seed=seed, language=["spiglet", "piglet"][seed % 2], size=30)
    source = irlive.parse(text)
    return text, source, irlive.allocate(source, registers=[None, 3, 6][seed % 3]).kanga


def stands_at(text, quoted, line, column):
    rest = "\n".join(text.split("\n")[int(line) - 1 :])
    start = quoted.removesuffix("...").strip()
    if column:
        return " ".join(rest[int(column) - 1 :].split()).startswith(start)
    first_line = " ".join(rest.partition("\n")[0].split())
    return 0 <= " ".join(rest.split()).find(start) < len(first_line)


def count_true_quotes(finding, source_text, kanga):
    """Check every quotation. One that has no place of its own is of the finding's line."""
    message = finding.message
    in_source = re.findall(_SOURCE_QUOTE, message)
    for quoted, line, column in in_source:
        assert stands_at(source_text, quoted, line, column), message
    message = re.sub(_SOURCE_QUOTE, "", message)
    in_target = re.findall(_TARGET_QUOTE, message)
    unplaced = re.findall("`([^`]*)`", re.sub(_TARGET_QUOTE, "", message))
    in_target += [(finding.line, finding.column, quoted) for quoted in unplaced]
    for line, column, quoted in in_target:
        assert stands_at(kanga, quoted, line, column), message
    return len(in_source) + len(in_target)


def says_what_is_missing(finding, statement):
    """A dropped statement has no line. Its counterpart may be quoted, or what it set be named."""
    if event := re.search("PRINT|HSTORE|CALL|CJUMP|HALLOCATE", statement):
        return any(event[0] in quoted for quoted, *_ in re.findall(_SOURCE_QUOTE, finding.message))
    saved_or_written = re.match(r"\s*(?:ASTORE \w+ \d+ |MOVE |.LOAD )?(PASSARG \d+|\w+)", statement)
    return finding.location == saved_or_written[1]


@pytest.mark.parametrize("kind", KINDS)
def test_one_change(kind):
    rng, tally = random.Random(0), Counter()
    while tally["not proved"] < scaled(20):
        text, source, kanga = right_pair(rng.randrange(24))
        if not (mutant := slip(kanga, kind, rng)):
            continue
        changed, concerned = mutant
        verdict = irlive.verify(source, irlive.parse(changed))
        if verdict.verdict == "proved":
            continue
        first, original = verdict.findings[0], kanga.split("\n")[max(concerned) - 1]
        tally["not proved"] += 1
        if lines_named(first) & concerned or (
            kind == "dropped" and says_what_is_missing(first, original)
        ):
            tally["named"] += 1
        tally["quotes"] += sum(count_true_quotes(each, text, changed) for each in verdict.findings)
    # A wrong destination may show only at the later line that reads the right one.
    assert tally["named"] >= (0.85 if kind == "destination" else 0.9) * tally["not proved"]
    assert tally["quotes"] >= tally["not proved"]


def test_a_program_on_one_line():
    rng, quotes = random.Random(0), 0
    for seed in range(24):
        text, _, kanga = right_pair(seed)
        changed, _ = slip(kanga, "destination", rng)
        text, changed = (" ".join(re.sub("//.*", "", each).split()) for each in (text, changed))
        for finding in irlive.verify(irlive.parse(text), irlive.parse(changed)).findings:
            assert not re.search(r"line 1\b(?!, column)|<string>:1(?!:)", finding.message)
            quotes += count_true_quotes(finding, text, changed)
    assert quotes > 30
