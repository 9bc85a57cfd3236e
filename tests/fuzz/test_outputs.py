"""Everything that a pass prints is judged, and whatever goes wrong gets the message that fits."""

import re

import pytest

import irlive
from irlive.fuzz.run.subject import crash_in
from tests.support.passes import ALLOCATOR, LIVENESS, LOWERING, built

kanga, table, spiglet = built(ALLOCATOR), built(LIVENESS), built(LOWERING)


def quickly(function, **options):
    return irlive.test(function, **{"count": 3, "shrink_time": 0, **options})


@pytest.mark.parametrize("order", ["{sets}{code}", "{code}{sets}", "{source}{sets}Kanga:\n{code}"])
def test_wrong_kanga_beside_right_sets(order):
    def both(text):
        code = kanga(text).replace("PRINT", "PRINT 7 PRINT")
        return order.format(sets=table(text), code=code, source=text)

    assert quickly(both).failure.kind == "wrong"


def test_wrong_sets_beside_right_kanga():
    wrong_table = built(LIVENESS, '"PRINT", ', "")
    assert quickly(lambda text: kanga(text) + wrong_table(text)).failure.kind == "differs"
    assert quickly(lambda text: table(text) + kanga(text)).doubtful == 3


@pytest.mark.parametrize("translate", [kanga, spiglet], ids=["Kanga", "Spiglet"])
@pytest.mark.parametrize(
    "around",
    [
        lambda code: f"Program parsed successfully\n{code}",
        lambda code: f"Program parsed successfully{code}",
        lambda code: f"{code}\nDone in 3 ms.",
        lambda code: code.replace("END\n", "END\n-- next procedure --\n"),
    ],
)
def test_stray_text_gets_one_warning(translate, around):
    outcome = quickly(lambda text: around(translate(text)))
    assert (outcome.failure, outcome.doubtful, len(outcome.to_mend)) == (None, 3, 1)
    assert "a grader would refuse" in outcome.to_mend[0]


@pytest.mark.parametrize("before", [lambda text: "", lambda text: "Parsed.\n", table])
def test_a_broken_header_gets_the_parsers_error(before):
    with pytest.raises(irlive.IRError, match=r"(?s)does not parse.*expected '\['") as raised:
        quickly(lambda text: before(text) + kanga(text).replace("MAIN [0] [8]", "MAIN [0]"))
    assert "live sets" not in str(raised.value)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("HSTORE", "HSTORE HSTORE"),
        (r"(?<=END\n\n)\w+ \[", r"f [1] BEGIN ["),
        (r"END\n\n", "END\nEND\n"),
    ],
)
def test_kanga_that_breaks_later_is_no_stray_text(old, new):
    failure = quickly(lambda text: "Parsed.\n" + re.sub(old, new, kanga(text))).failure
    assert (failure.kind, "error:" in failure.message) == ("unreadable", True)


def test_sets_alone_do_not_pass_once_kanga_is_expected():
    failure = quickly(lambda text: table(text) + ("" if "HSTORE" in text else kanga(text))).failure
    assert failure.kind == "unreadable"


def test_a_crash_on_the_trial_program_counts():
    def needs_a_call(text):
        assert "CALL" in text
        return kanga(text)

    outcome = quickly(needs_a_call)
    assert (outcome.passed, outcome.failure.kind) == (3, "crash")
    assert eval(outcome.failure.repeat).failure.cause == outcome.failure.cause


def test_a_front_end_is_named():
    def front_end(text):
        assert text.startswith("class")
        return "MAIN PRINT 1 END"

    with pytest.raises(irlive.IRError, match="takes Java"):
        quickly(front_end)


def test_shrinking_stays_at_one_place_of_a_crash():
    def throws_twice(text):
        if "TIMES" in text:
            raise KeyError(text)
        if "PRINT" not in text:
            raise KeyError(text)
        return kanga(text)

    assert "TIMES" in irlive.test(throws_twice).failure.program


JAVA = """warning: slow
Exception in thread "main" java.lang.RuntimeException: wrapped
\tat P4.main(P4.java:9)
Caused by: java.lang.NullPointerException: Cannot invoke "get" for
 two lines
\tat java.base/java.util.HashMap.get(HashMap.java:556)
\tat visitor.Live.visit(Live.java:41)
\t... 2 more
"""


@pytest.mark.parametrize(
    ("errors", "signature"),
    [
        (JAVA, "java.lang.NullPointerException at Live.java:41"),
        (JAVA.replace("\n", "\r\n"), "java.lang.NullPointerException at Live.java:41"),
        (
            JAVA.replace("NullPointerException", "StackOverflowError"),
            "java.lang.StackOverflowError",
        ),
        ("p4: live.cpp:88: Assertion `n < 20' failed.", "Assertion failed. at live.cpp:88"),
        ("error: no register for TEMP 31\n", "error: no register for TEMP"),
    ],
)
def test_the_signature_of_a_crash(errors, signature):
    assert crash_in(errors).signature() == signature


@pytest.mark.parametrize(
    ("own", "library"),
    [
        (r"C:\p4\lib\scan.py", r"C:\Python312\Lib\json\decoder.py"),
        (r"C:\p4\scan.py", r"C:\Python310\lib\heapq.py"),
        (r"C:\p4\scan.py", r"C:\p4\.venv\Lib\site-packages\ply\yacc.py"),
        ("/p4/lib/json.py", "/usr/lib64/python3.12/json/decoder.py"),
    ],
)
def test_a_python_crash_is_placed_in_the_users_file(own, library):
    frames = f'  File "{own}", line 7, in f\n  File "{library}", line 355, in g\n'
    assert crash_in(f"Traceback (most recent call last):\n{frames}KeyError: 1").place == f"{own}:7"
