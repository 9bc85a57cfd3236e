"""What a finding says is true: of a run, and of the liveness table."""

import random
import re
from collections import Counter

import irlive
from tests.support.effort import scaled
from tests.support.machines import values_written
from tests.support.mutations import mutate
from tests.support.programs import straight_program


def check_sentences(finding, text, kanga, tally):
    live = irlive.analyze(irlive.parse(text))["MAIN"]
    at_line = {live.line(pos): pos for pos in range(len(live))}
    ours, theirs = values_written(text), values_written(kanga)
    ever = {}
    for temp, value in ours.values():
        ever.setdefault(temp, set()).add(value)
    for line, temp, place in re.findall(
        r"line (\d+) put (TEMP \d+) in (SPILLEDARG \d+|\w+)", finding.message
    ):
        if int(line) in theirs and not tally["an earlier finding"]:
            assert theirs[int(line)][0] == place
            assert theirs[int(line)][1] in ever[temp]
            tally["put"] += 1
    for line in re.findall(r"but line (\d+) overwrites it", finding.message):
        assert theirs[int(line)][0] == finding.location
        tally["overwrites"] += 1
    for temp, line in re.findall(
        r"(TEMP \d+) is live because .*:(\d+)\) reads it", finding.message
    ):
        assert temp in live.uses(at_line[int(line)])
        tally["is live"] += 1
    for *temps, line in re.findall(
        r"(TEMP \d+) and (TEMP \d+) are both live after \S+:(\d+)", finding.message
    ):
        assert live.live_out(at_line[int(line)]) >= set(temps)
        tally["both"] += 1
    unread = r"nobody reads this value of (TEMP \d+).* as (TEMP \d+) is live after \S+:(\d+)"
    for dead, other, line in re.findall(unread, finding.message):
        pos = at_line[int(line)]
        assert (dead in live.defs(pos) - live.live_out(pos), other in live.live_out(pos)) == (
            True,
            True,
        )
        tally["unread"] += 1


def test_findings_against_a_run_and_the_table():
    tally = Counter()
    for seed in range(scaled(250)):
        rng = random.Random(seed)
        text, kanga = straight_program(rng)
        source = irlive.parse(text)
        assert irlive.verify(source, irlive.parse(kanga)).verdict == "proved"
        if not (mutant := mutate(kanga, rng, kinds=["register", "slot"])):
            continue
        findings = irlive.verify(source, irlive.parse(mutant[0]), all=True).findings
        for number, finding in enumerate(findings):
            tally["an earlier finding"] = number  # after one, the run has other values
            check_sentences(finding, text, mutant[0], tally)
    assert min(tally[kind] for kind in ("put", "overwrites", "is live", "both", "unread")) >= 5
