"""Windows and dumb terminals, as far as they can be simulated."""

import ctypes
import errno
import os
import sys
from types import SimpleNamespace

import pytest

from irlive.cli import console, output, progress
from tests.support.files import EXAMPLES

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
    def fail(self, pieces):
        monkeypatch.setattr(sys, "platform", platform)
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(output.Output, "write", fail)
    assert cli(SUM).status == status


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
