"""Commands that misbehave. Each echoes the smallest programs, and then does its worst."""

import gc
import json
import os
import signal
import subprocess
import sys
import time
from functools import partial

import pytest

from irlive.fuzz.run import process as process_module
from tests.support.systems import needs_unix

ECHO = """
import os, subprocess, sys, time
text = sys.stdin.read()
if "HSTORE" not in text:
    sys.stdout.write(text)
    sys.exit()
"""
OPTIONS = "--as", "spiglet", "--seed", 4, "--count", 2
NO_SHRINKING = "--shrink-time", 0
needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="it looks for processes in /proc")


def python(script, *more):
    return "--", sys.executable, "-S", "-c", script, *more


def failure_of(cli, script, *options):
    result = cli("test", *OPTIONS, "-f", "json", *options, *python(ECHO + script))
    assert result.status == 1
    document = json.loads(result.out)
    return document["failure"], document["notes"]


def is_running(pid):
    for _ in range(100):
        try:
            with open(f"/proc/{pid}/stat") as status:
                if status.read().split()[2] == "Z":
                    return False
        except OSError:
            return False
        time.sleep(0.02)
    return True


def test_json_and_saving(cli, tmp_path):
    script = ECHO + "print(text.replace('PRINT TEMP', 'PRINT 0 PRINT TEMP'))"
    result = cli("test", *OPTIONS, "-f", "json", "--save", tmp_path / "out", *python(script))
    document = json.loads(result.out)
    assert document.keys() >= {
        "schema",
        "command",
        "language",
        "seed",
        "tried",
        "passed",
        "doubtful",
    }
    failure = document["failure"]
    assert (failure["kind"], failure["origin"], failure["program"].count("HSTORE")) == (
        "wrong",
        "seed 4",
        1,
    )
    assert (tmp_path / "out" / "program.spg").read_text() == failure["program"]
    assert sorted(os.listdir(tmp_path / "out")) == [
        "findings.txt",
        "output.spg",
        "program.spg",
        "report.html",
    ]


def test_a_file_argument_and_kanga_left_beside_it(cli):
    script = "import sys; from irlive.cli.main import main; path = sys.argv[1]; "
    script += "main(['allocate', path, '-o', path[:-3] + 'kg'])"
    result = cli("test", "--count", 2, "--", sys.executable, "-c", script, "{}")
    assert (result.status, "prints Kanga" in result.out, "2 passed" in result.out) == (
        0,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("script", "kind", "words"),
    [
        ("raise KeyError('\\x1b[2J')", "crash", "KeyError"),
        pytest.param(
            "os.kill(os.getpid(), 9)", "crash", "SIGKILL", marks=needs_unix("it sends SIGKILL")
        ),
        ("while True: print('x' * 9999)", "unreadable", "more than 16 MB"),
        ("sys.stdout.buffer.write(bytes(256))", "unreadable", "no text"),
        ("sys.stdout.buffer.write(b'MAIN \\xff END')", "unreadable", "not UTF-8"),
        ("pass", "unreadable", "printed nothing"),
    ],
)
def test_bad_endings(cli, script, kind, words):
    failure, _ = failure_of(cli, script, *NO_SHRINKING)
    assert (failure["kind"], words in failure["message"]) == (kind, True)
    assert "\x1b" not in failure["message"]


@needs_proc
@pytest.mark.parametrize("ending", ["time.sleep(60)", "pass"])
def test_no_child_outlives_its_command(cli, tmp_path, ending):
    script = f"""
child = subprocess.Popen(["sleep", "60"])
print(child.pid, file=open({str(tmp_path / "pids")!r}, "a"), flush=True)
{ending}"""
    failure, _ = failure_of(cli, script, *NO_SHRINKING, "--timeout", 0.5)
    assert failure["kind"] == ("unreadable" if ending == "pass" else "timeout")
    assert not any(map(is_running, (tmp_path / "pids").read_text().split()))


def test_a_command_that_is_not_repeatable(cli, tmp_path):
    script = f"""
if os.path.exists(flag := {str(tmp_path / "flag")!r}):
    print(text)
else:
    open(flag, "w")"""
    _, notes = failure_of(cli, script, "--jobs", 1)
    assert "not repeatable" in notes[0]


def test_runs_that_share_a_file_take_turns(cli, tmp_path):
    """The first run waits until a second has written, however slowly that one starts."""
    script = f"""
os.chdir({str(tmp_path)!r})
open("shared", "w").write(text)
open(f"written by {{os.getpid()}}", "w")
while len(os.listdir()) < 3:
    time.sleep(0.01)
print(open("shared").read())"""
    result = cli("test", *OPTIONS, "--jobs", 2, *python(ECHO + script))
    assert ("none failed" in result.out, "one at a time" in result.out) == (True, True)


def test_a_command_that_is_of_no_use(cli):
    assert "cannot run 'no such command'" in cli("test", "--", "no such command").err
    assert "after --" in cli("test").err
    result = cli("test", *python("import sys; sys.exit('Could not find class P4')"))
    assert (result.status, "    Could not find class P4" in result.err) == (2, True)
    assert "hint" not in result.err


def test_a_command_that_wants_a_file_name(cli):
    result = cli("test", *python("import sys; print(open(sys.argv[1]).read())"))
    assert (result.status, 'end the command with "{}"' in " ".join(result.err.split())) == (2, True)


def test_a_stack_trace_is_a_crash_even_with_status_0(cli):
    script = "import traceback\ntry: {}[1]\nexcept KeyError: traceback.print_exc()"
    failure, _ = failure_of(cli, script, *NO_SHRINKING)
    assert (failure["kind"], failure["cause"].split()[0]) == ("crash", "KeyError")


def test_memory_does_not_grow_with_the_count(cli):
    def objects_after(count):
        gc.collect()
        gc.disable()  # as the `irlive` process starts
        cli("test", "--as", "spiglet", "--count", count, *python(ECHO + "print(text)"))
        return len(gc.get_objects())

    thresholds = gc.get_threshold()
    gc.set_threshold(700, 10, 10)
    try:
        few, many = objects_after(5), objects_after(25)
    finally:
        gc.set_threshold(*thresholds)
        gc.enable()
    assert many - few < 20_000


@needs_proc
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 1), (signal.SIGTERM, 143)])
def test_a_signal_while_shrinking(tmp_path, number, status):
    script = f"""
if text.count("\\n") < 100:
    print(os.getpid(), file=open({str(pids := tmp_path / "pids")!r}, "a"), flush=True)
    time.sleep(60)
sys.exit(3)"""
    command = [sys.executable, "-m", "irlive", "test", *map(str, OPTIONS), *python(ECHO + script)]
    restore = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job ignores it
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=restore)
    while process.poll() is None and not (pids.exists() and pids.read_text()):
        time.sleep(0.01)
    process.send_signal(number)
    output = process.communicate()[0]
    assert (process.returncode, "the smallest so far" in output) == (status, status == 1)
    assert not any(map(is_running, pids.read_text().split()))


@pytest.mark.parametrize(
    "platform", ["win32", pytest.param("darwin", marks=needs_unix("it ends a process group"))]
)
def test_a_time_out_on_other_systems(monkeypatch, tmp_path, platform):
    ended = []
    (stdin := tmp_path / "in").write_text("")
    monkeypatch.setattr(process_module, "sys", type("System", (), {"platform": platform}))
    monkeypatch.setattr(subprocess, "run", lambda command, **_: ended.append(command[:3]))
    ending = process_module.run_bounded(python("import time; time.sleep(60)")[1:], stdin, 0.2)
    assert ending.stopped == process_module.TOO_SLOW
    assert ended[:1] == ([["taskkill", "/F", "/T"]] if platform == "win32" else [])
