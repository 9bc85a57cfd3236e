"""Windows and dumb terminals, as far as they can be simulated."""

import ctypes
import errno
import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from types import SimpleNamespace

import pytest

from irlive import IRError
from irlive.cli import console, progress
from irlive.cli.job import Job
from tests.support.files import EXAMPLES, ROOT

SUM = EXAMPLES / "sum.spg"
TERMINAL = SimpleNamespace(isatty=lambda: True, fileno=lambda: 1)


@pytest.mark.parametrize(("term", "threads"), [("xterm", 1), ("dumb", 0)])
def test_progress_needs_escapes(monkeypatch, term, threads):
    started = []
    monkeypatch.setenv("TERM", term)
    monkeypatch.setattr(sys, "stderr", TERMINAL)
    monkeypatch.setattr(progress.Thread, "start", lambda thread: started.append(thread))
    with progress.Progress().shown():
        assert len(started) == threads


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
        Job(Namespace(output=None, jobs=1, max_size=1)).read("-")


def test_the_suite_is_collected_without_the_modules_that_windows_lacks():
    script = """if True:
        import sys, pytest
        sys.modules.update(dict.fromkeys(["fcntl", "pty", "termios"]))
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
