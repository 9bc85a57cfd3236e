"""What differs between systems and shells. Where it can be, Windows is simulated on any system."""

import ctypes
import errno
import os
import re
import subprocess
import sys
import tempfile
from argparse import Namespace
from concurrent.futures import Future
from pathlib import Path
from types import SimpleNamespace

import pytest

from irlive import IRError
from irlive.base import pool
from irlive.base.escaping import command_line
from irlive.cli import console, output
from irlive.cli.files import matches
from irlive.cli.job import Job
from tests.support.files import EXAMPLES, ROOT

SUM = EXAMPLES / "sum.spg"
TERMINAL = SimpleNamespace(isatty=lambda: True, fileno=lambda: 1)


@pytest.mark.parametrize(("term", "takes_them"), [("xterm", True), ("dumb", False)])
def test_a_dumb_terminal_takes_no_escapes(monkeypatch, term, takes_them):
    monkeypatch.setenv("TERM", term)
    monkeypatch.setattr(console, "sys", SimpleNamespace(platform="linux"))
    assert console.takes_escapes(TERMINAL) == takes_them


@pytest.mark.parametrize("is_modern", [True, False])
def test_escapes_are_enabled_on_windows_or_not_written(monkeypatch, is_modern):
    modes = []
    kernel = SimpleNamespace(
        GetConsoleMode=lambda handle, mode: 1,
        SetConsoleMode=lambda handle, mode: modes.append(mode) or is_modern,
    )
    monkeypatch.setenv("TERM", "")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    assert (console.style_for(TERMINAL).colour, modes) == (is_modern, [4])


def test_force_color_colours_a_pipe_and_no_file(cli, monkeypatch, tmp_path):
    plain, data = cli(SUM).out, cli(SUM, "-fcsv").out
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert cli(SUM).out != plain == re.sub(r"\x1b\[\d+m", "", cli(SUM).out)
    cli(SUM, "-o", tmp_path / "out")
    assert ((tmp_path / "out").read_text(), cli(SUM, "-fcsv").out) == (plain, data)


def test_standard_output_is_known_by_its_name_too(monkeypatch):
    monkeypatch.setattr(os.path, "abspath", lambda path: path)
    monkeypatch.setattr(os.path, "samestat", lambda *_: False)
    monkeypatch.setattr(os, "stat", lambda path: None)
    assert [output._already_open(name) for name in ("/dev/stdout", "/dev/fd/7", "a")] == [
        1,
        7,
        None,
    ]


def test_the_null_device_is_no_terminal():
    with open(os.devnull, "w") as nowhere:
        assert not console.style_for(nowhere).has_width


def test_the_null_device_is_read_as_input():
    command = [sys.executable, "-m", "irlive"]
    done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True)
    assert done.stderr.startswith(b"<stdin>")


def test_bench_succeeds_though_a_stray_child_holds_its_folder(cli, monkeypatch, tmp_path):
    def in_use(path, **_):
        raise OSError(errno.ENOTEMPTY, "The directory is not empty", path)

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(os, "rmdir", in_use)
    assert cli("bench", "--sizes=9", "--repeats=1").status == 0


@pytest.mark.parametrize(("platform", "status"), [("win32", 141), ("linux", 2)])
def test_a_closed_pipe_is_einval_on_windows(cli, monkeypatch, platform, status):
    def fail(text):
        monkeypatch.setattr(sys, "platform", platform)
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys.stdout, "write", fail)
    assert cli(SUM).status == status


def test_only_the_outputs_failures_are_blamed_on_it(cli, monkeypatch, tmp_path):
    def fail(*arguments, **options):
        raise OSError(errno.EMFILE, "Too many open files")

    assert "cannot write the output: No such file" in cli(SUM, "-o", tmp_path / "no" / "out").err
    monkeypatch.setattr(tempfile, "mkdtemp", fail)
    result = cli("bench", "-o", tmp_path / "out")
    assert result == (2, "", "irlive: error: a call to the system failed: Too many open files\n")
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=SimpleNamespace(read=fail)))
    with pytest.raises(IRError, match="<stdin>: error: cannot read the file: Too many"):
        Job(Namespace(output=None, jobs=1, max_size=1)).request.read("-")


def test_the_suite_is_collected_without_the_modules_that_windows_lacks():
    script = """if True:
        import sys, pytest
        sys.modules.update(dict.fromkeys(["fcntl", "pty", "resource", "termios"]))
        sys.exit(pytest.main(["--collect-only", "-qq", "-n0", "--assert=plain"]))"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, "these tests need a Unix" in done.stdout) == (0, True), done.stdout


def test_a_read_only_target_leaves_no_draft_on_windows(cli, monkeypatch, tmp_path):
    def unless_read_only(action):
        def act(*paths):
            if not os.stat(paths[-1]).st_mode & 0o200:
                raise PermissionError(errno.EACCES, "Access is denied")
            action(*paths)

        return act

    (target := tmp_path / "out").write_text("old")
    target.chmod(0o444)
    monkeypatch.setattr(os, "replace", unless_read_only(os.replace))
    monkeypatch.setattr(os, "unlink", unless_read_only(os.unlink))
    assert "Access is denied" in cli(SUM, "-o", target).err
    assert (os.listdir(tmp_path), target.read_text()) == (["out"], "old")


def test_messages_and_results_have_one_encoding(tmp_path):
    (tmp_path / "José.spg").write_text("JUMP L")
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "irlive", "José.spg"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert done.stderr.startswith("José.spg:1:6: error".encode())


@pytest.mark.parametrize(
    ("word", "written"),
    [
        ("{}", '"{}"'),
        (r"C:\my pass\p4.exe", r'"C:\my pass\p4.exe"'),
        ("-Dfile.encoding=UTF-8", '"-Dfile.encoding=UTF-8"'),
        (".;lib\\", '".;lib\\\\"'),
        ("a&b", '"a&b"'),
        (r".\P4.jar", r".\P4.jar"),
        ("--seed", "--seed"),
    ],
)
def test_a_command_to_repeat_suits_cmd_and_powershell(monkeypatch, word, written):
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line(["java", word]) == f"java {written}"


def test_a_quoted_command_comes_through_the_systems_shell():
    words = ["{}", "a b", "a&b", "-Da.b=1", "lib\\", "(x)"]
    line = command_line([sys.executable, "-S", "-c", "import sys; print(sys.argv[1:])", *words])
    assert subprocess.run(line, shell=True, capture_output=True, text=True).stdout == f"{words}\n"


def test_a_bare_file_mark_in_powershell_is_explained(cli):
    block = ["-encodedCommand", "", "-inputFormat", "xml", "-outputFormat", "text"]
    result = cli("test", "--", "java", "P4", *block)
    assert (result.status, 'in quotes, as "{}"' in result.err) == (2, True)


@pytest.mark.parametrize(
    ("name", "hint"),
    [("pass.py", "python pass.py"), ("P4.jar", "java -jar P4.jar"), ("P4.class", "java P4")],
)
def test_a_pass_that_is_no_program_gets_a_hint(cli, monkeypatch, tmp_path, name, hint):
    (tmp_path / name).write_text("print()")
    monkeypatch.chdir(tmp_path)
    result = cli("test", "--", name)
    assert (result.status, result.err.endswith(f"as in: -- {hint}\n")) == (2, True)


def test_no_wait_is_without_a_limit(monkeypatch):
    """On Windows, Ctrl-C reaches Python only between two waits."""
    limits, future = [], Future()

    def wait(futures, timeout=None):
        limits.append(timeout)
        future.set_result(None)

    monkeypatch.setattr(pool, "wait", wait)
    assert (pool.finished(future).done(), limits[0] < 1) == (True, True)


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        ("hw[1]/*.spg", ["hw[1]/a.spg", "hw[1]/b[2].spg"]),
        ("hw[1]/[ax].spg", ["hw[1]/a.spg"]),
        ("*/b[2].*", ["hw[1]/b[2].spg"]),
        ("hw[12]/*.spg", ["hw1/c.spg"]),
    ],
)
def test_a_bracket_may_be_part_of_a_name(monkeypatch, tmp_path, pattern, found):
    monkeypatch.chdir(tmp_path)
    for path in map(Path, ["hw[1]/a.spg", "hw[1]/b[2].spg", "hw1/c.spg"]):
        path.parent.mkdir(exist_ok=True)
        path.touch()
    assert [Path(path).as_posix() for path in matches(pattern)] == found
