"""A second core changes nothing that is printed."""

import os
import random
import sys
from unittest.mock import patch

import pytest

import irlive
from irlive.cli import halves, second_core
from irlive.cli.second_core import SecondCore
from irlive.generation.generate import generate
from tests.support.programs import terminating_program

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux uses a second core")

MANY = generate("many", 1500)
LAST = "z [0]\nBEGIN\n{}\nRETURN 1\nEND\n"
PIGLET = "".join(
    f"p{index} [1]\nBEGIN PRINT PLUS 1 PLUS TEMP 0 {index} RETURN 1 END\n" for index in range(300)
)
TEXTS = {
    "spiglet": MANY,
    "piglet": PIGLET,
    "kanga": irlive.allocate(irlive.parse(MANY)).kanga,
    "one procedure": generate("compiled", 1500),
    "two dialects": MANY + LAST.format("PRINT PLUS 1 2"),
    "a name twice": MANY + LAST.format("NOOP").replace("z", "p2"),
    "an early error": "MAIN JUMP END" + MANY[len("MAIN\nEND") :],
    "a late error": MANY + LAST.format("JUMP nowhere"),
    "cut in a comment": f"MAIN END /*\n{MANY[len('MAIN END') :]}*/ {LAST.format('NOOP')}",
    "bare statements first": "NOOP\n" * 3000 + PIGLET[: PIGLET.index("p200")],
}


def both_ways(cli, *arguments, text):
    expected = cli(*arguments, stdin=text)
    with (
        patch.object(second_core, "_PAYS_FROM", 0),
        patch.object(halves, "_WORTH_A_CORE", 1),
        patch.object(os, "sched_getaffinity", lambda _: {0, 1}),
    ):
        return cli(*arguments, stdin=text), expected


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("command", ["summary", "summary --format json", "table --format csv"])
def test_the_output_is_the_same(cli, name, command):
    with patch.object(os, "fork", wraps=os.fork) as fork:
        found, expected = both_ways(cli, *command.split(), text=TEXTS[name])
    assert found == expected
    assert fork.called or name in ("piglet", "bare statements first")
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


@pytest.mark.parametrize("seed", range(20))
def test_random_programs(cli, seed):
    text = terminating_program(random.Random(seed), nested=seed % 2)
    found, expected = both_ways(cli, "summary", "--format=csv", "--rules=literal", text=text)
    assert found == expected


@pytest.mark.parametrize("name", ["spiglet", "kanga"])
def test_the_first_core_does_what_the_second_cannot(cli, name):
    with patch.object(os, "fork", side_effect=BlockingIOError):
        found, expected = both_ways(cli, "summary", text=TEXTS[name])
    assert found == expected


def test_work_is_done_elsewhere_and_may_fail():
    with SecondCore() as core:
        assert core.start(os.getpid)() not in (None, os.getpid())
        assert core.start(lambda: 1 / 0)() is None


def test_the_library_starts_no_process():
    with patch.object(second_core, "_PAYS_FROM", 0), patch.object(os, "fork") as fork:
        assert len(irlive.analyze(irlive.parse(MANY))) > 2
    assert not fork.called
