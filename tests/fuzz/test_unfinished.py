"""`test` tells the truth about a pass on a course's skeleton that does not work yet."""

import re
import sys

import pytest

import irlive
from irlive.cli.arguments import command_parser

SKELETON = """
import sys, irlive
mode, program = sys.argv[1], irlive.parse(sys.stdin.read())
if any(each.code == "not-in-dialect" for each in irlive.check(program, language="microIR")):
    print('ParseException: Encountered " "TEMP" "TEMP "" at line 4, column 25.')
elif mode == "crash":
    raise KeyError("no register for this temp")
elif mode != "silent":
    print("Program parsed successfully" if mode in ("chatty", "untouched") else "")
    if mode != "untouched":
        print(irlive.allocate(program).kanga, file=sys.stderr if mode == "stderr" else sys.stdout)
"""


@pytest.mark.parametrize(
    ("mode", "status", "words"),
    [
        ("right", 0, r"takes microIR and prints miniRA\.\n1 program tried: 1 passed"),
        ("crash", 2, r"(?s)takes microIR.*no register for this temp.*LE TEMP 20 TEMP 21"),
        ("silent", 2, r"(?s)takes microIR.*it printed nothing"),
        ("stderr", 2, "its result went to standard error"),
        ("untouched", 2, "its output is not miniRA, microIR or live sets"),
        ("chatty", 1, r"(?s)failed \(doubtful\).*such as 'Program parsed successfully'"),
    ],
)
def test_the_trial_that_got_furthest_is_reported(cli, mode, status, words):
    command = sys.executable, "-c", SKELETON, mode
    result = cli("test", "--count", 1, "--strict", "--shrink-time", 0, "--", *command)
    said = (result.out + result.err).partition("To repeat it")[0]
    assert (result.status, bool(re.search(words, said))) == (status, True), said
    assert not re.search("(?i)spiglet|ParseException", said)


def test_text_around_a_right_translation_is_doubtful():
    outcome = irlive.test(
        lambda text: f"hello\n{irlive.allocate(irlive.parse(text)).kanga}", count=2
    )
    assert (outcome.passed, outcome.doubtful, outcome.failure) == (0, 2, None)
    assert "Every translation is right, but has other text around it" in str(outcome)


@pytest.mark.parametrize("takes", ["MAIN", "MAIN [0]"])
def test_mips_is_not_judged(takes):
    def to_mips(text):
        return ".text\n.globl main\nmain: li $t0 1\n" if takes in text else "ParseException"

    with pytest.raises(irlive.IRError, match="does not judge MIPS"):
        irlive.test(to_mips)


def test_a_cause_is_a_whole_sentence():
    def small_ones_only(text):
        return irlive.allocate(irlive.parse(text)).kanga + (
            "" if len(text) < 300 else "f [0][0][0]"
        )

    failure = irlive.test(small_ones_only, count=1, shrink_time=0).failure
    assert f"error: {failure.cause}\n" in failure.message


def test_no_message_names_an_option_that_the_command_lacks():
    def empty_sets(text):
        rows = (
            f"{name}\n" + "".join(f"{row.pos}: in=[] out=[]\n" for row in live)
            for name, live in irlive.analyze(irlive.parse(text)).items()
        )
        return "".join(rows)

    def one_register(text):
        return re.sub(r"\b[st]\d\b", "t0", irlive.allocate(irlive.parse(text)).kanga)

    for faulty in (empty_sets, one_register):
        text = str(irlive.test(faulty, count=2, seed=3, keep_going=True, shrink_time=0))
        assert re.search(r"and \d+ more", text)
        assert set(re.findall(r"--[a-z-]+", text)) <= set(
            re.findall(r"--[a-z-]+", command_parser("test").format_help())
        )
