"""More cores change nothing that is printed."""

import gc
import multiprocessing
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irlive
from irlive.base import pool
from irlive.base.gc_pause import gc_paused
from irlive.base.sharing import Granularity, shared, workers_allowed
from irlive.base.terminal import Style
from irlive.cli import job
from irlive.cli.commands import check
from irlive.fuzz.generate.program import generate
from irlive.ir.reading.fast_paths import chooser
from irlive.table import cells, entry
from tests.support.effort import scaled
from tests.support.files import EXAMPLES
from tests.support.programs import terminating_program

CAN_FORK = sys.platform == "linux"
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
    "cut in a comment": f"{MANY} /*\n{MANY[len('MAIN END') :]}*/ {LAST.format('NOOP')}",
    "bare statements first": "NOOP\n" * 3000 + PIGLET[: PIGLET.index("p200")],
}


def both_ways(cli, *arguments, text="", method=None, largest_file=100_000):
    """With one core, and with three that take even the smallest piece of work.

    Return the items that workers did.
    """
    eager = Granularity(0, 100, largest_file)
    done, results = [], pool.pool_results

    def watched(work, items, *others):
        for result, item in zip(results(work, items, *others), items, strict=False):
            assert len(multiprocessing.active_children()) <= 3  # so no other pool is open
            done.append(item)
            yield result

    with (
        patch.object(chooser, "_CHARACTERS", Granularity(0, 1)),
        patch.multiple(job, _FILES=eager, _PAIRS=eager),
        patch.object(entry, "_PROCEDURES", eager._replace(largest=60)),
        patch.object(check, "_STATEMENTS", eager),
        patch.object(entry, "_BATCHES", Granularity(0, 300, needs_fork=True)),
        patch.object(pool, "start_method", return_value=method or pool.start_method()),
        patch.object(pool, "pool_results", watched),
    ):
        assert cli(*arguments, "-j3", stdin=text) == cli(*arguments, "-j1", stdin=text)
    assert not multiprocessing.active_children()
    return done


@pytest.mark.parametrize("command", ["summary", "table", "table -fjson", "ranges", "check"])
@pytest.mark.parametrize("name", TEXTS)
def test_the_output_is_the_same(cli, name, command):
    assert both_ways(cli, *command.split(), text=TEXTS[name])


@pytest.mark.parametrize("seed", range(10))
def test_random_programs(cli, seed):
    text = terminating_program(random.Random(seed)).replace("\n", " " * 400 + "\n")
    assert both_ways(cli, "table", "-fcsv", text=text)


@pytest.mark.parametrize("command", ["table", "table -fcsv", "check", "allocate"])
def test_many_files(cli, tmp_path, command):
    (tmp_path / "bad.spg").write_text("MAIN JUMP END")
    files = [EXAMPLES, tmp_path / "bad.spg", tmp_path / "absent.spg", EXAMPLES, "-"]
    assert both_ways(cli, *command.split(), *files, text="PRINT 1")


def test_a_workers_messages_suit_the_commands_terminal(cli, tmp_path):
    (tmp_path / "bad.spg").write_text("MAIN JUMP END")
    with patch.object(job, "style_for", return_value=Style(True, 40, True)):
        assert str(tmp_path / "bad.spg") in both_ways(cli, "table", EXAMPLES, tmp_path, EXAMPLES)


FILES = ["MAIN JUMP END", "NOOP", *(generate("compiled", size) for size in (30, 200, 1500, 2100))]
FILES += [generate("many", 700), PIGLET[: PIGLET.index("p40 ")]]


@pytest.mark.parametrize(("method", "examples"), [("fork", 8), ("spawn", 2)])
def test_a_folder_of_any_sizes_in_any_order(cli, tmp_path_factory, method, examples):
    if method == "fork" and not CAN_FORK:
        pytest.skip("this system does not fork")
    done = []

    @settings(max_examples=scaled(examples))
    @given(
        st.lists(st.sampled_from(FILES), min_size=3, max_size=6),
        st.sampled_from(["table", "table -fcsv", "table -fjson", "table --width=60", "summary"]),
    )
    def check_folder(texts, command):
        folder = tmp_path_factory.mktemp("folder")
        for number, text in enumerate([*FILES[2:4], *texts, FILES[-3]]):
            (folder / f"{number}.spg").write_text(text)
        done.extend(both_ways(cli, *command.split(), folder, method=method, largest_file=25_000))

    check_folder()
    kinds = {type(item) for item in done}  # a path, a stretch of text, or some rows
    assert kinds >= ({str, range, cells.Batch} if method == "fork" else {str, range})


@pytest.mark.parametrize("command", ["verify", "diff"])
def test_folders(cli, command):
    assert both_ways(cli, command, EXAMPLES, EXAMPLES)


@pytest.mark.parametrize("name", ["piglet", "kanga", "one procedure"])
def test_without_forking(cli, name):
    assert both_ways(cli, "table", text=TEXTS[name], method="spawn")


LARGE = {
    "compiled": generate("compiled", 3000),
    "one block": "MAIN\n" + "MOVE TEMP 1 TEMP 2\n" * 3000 + "END",
    "between small ones": PIGLET + LAST.format("PRINT LT 1 2\n" * 1100) + PIGLET.replace("p", "q"),
}


@pytest.mark.skipif(not CAN_FORK, reason="only a forked worker has the solution")
@pytest.mark.parametrize("form", ["text", "json"])
@pytest.mark.parametrize("name", LARGE)
def test_the_batches_of_a_large_procedure_are_shared(cli, name, form):
    assert cells.Batch in map(type, both_ways(cli, "table", "-f", form, text=LARGE[name]))


def test_very_long_rows_are_left_to_the_command(cli):
    with patch.object(pool, "_LONGEST_TEXT", 1000):
        assert cells.Batch not in map(type, both_ways(cli, "table", text=LARGE["compiled"]))


def test_a_small_file_starts_nothing(cli):
    with patch.object(pool, "pool_results") as start:
        assert cli("table", "-j4", EXAMPLES).status == 0
    assert not start.called


def where(task):
    if task == "die" and multiprocessing.parent_process():
        os._exit(1)
    return os.getpid()


def pids(tasks, method):
    with patch.object(pool, "start_method", return_value=method), workers_allowed(2):
        return list(shared(where, tasks, [1] * len(tasks), Granularity(0, 1)))


@pytest.mark.parametrize("method", sorted({"spawn", pool.start_method()}))
def test_work_is_done_elsewhere_and_a_death_is_made_good(method):
    found = pids([*range(20), "die", *range(20)], method)
    assert (found[0] == os.getpid(), found[20], len(found)) == (False, os.getpid(), 41)


def test_work_whose_results_are_deleted_is_done_again(tmp_path):
    with patch.object(tempfile, "tempdir", str(tmp_path)), workers_allowed(2):
        found = shared(where, range(20), [1] * 20, Granularity(0, 1))
        assert next(found) != os.getpid()
        (folder,) = tmp_path.iterdir()
        while not (folder / "1").exists():
            time.sleep(0.001)
        shutil.rmtree(folder, ignore_errors=True)
        assert list(found) == [os.getpid()] * 19


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_ctrl_c_while_a_worker_starts_prints_nothing(capfd, monkeypatch, tmp_path):
    interruption = (
        "import os, sys\nif '--multiprocessing-fork' in sys.argv: os.kill(os.getpid(), 2)"
    )
    (tmp_path / "sitecustomize.py").write_text(interruption)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert len(pids(range(4), "spawn")) == 4
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("command", ["verify", "diff"])
def test_earlier_pairs_leave_no_garbage(cli, tmp_path, command):
    def garbage_after(pairs):
        for number in range(pairs):
            for path in (EXAMPLES / name for name in ("sum.spg", "sum_mine.kg", "sum_mine.csv")):
                shutil.copy(path, tmp_path / f"{number}{path.suffix}")
        gc.collect()
        with gc_paused():
            assert f"{pairs} pairs" in cli(command, tmp_path, tmp_path).out
            return gc.collect()

    few = garbage_after(2)
    assert garbage_after(20) < 1.5 * few


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGKILL")
@pytest.mark.parametrize("shape", ["many", "compiled"])
def test_no_worker_outlives_a_killed_command(tmp_path, shape):
    if shape == "compiled" and not CAN_FORK:
        pytest.skip("one procedure is shared out only where irlive forks")
    (tmp_path / "a.spg").write_text(generate(shape, 70_000))
    command = [sys.executable, "-m", "irlive", "-j2", tmp_path / "a.spg"]
    (scratch := tmp_path / "scratch").mkdir()
    environment = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        process.stdout.read(100_000)
        assert list(scratch.iterdir())
        process.send_signal(signal.SIGKILL)
        process.stdout.read()  # which ends only when every worker has let go of the pipe
    time.sleep(0.1)
    assert not list(scratch.iterdir())


def test_the_library_starts_no_process():
    with patch.object(pool, "pool_results") as start:
        assert len(irlive.parse(generate("many", 150_000)).procedures) > 1
    assert not start.called
