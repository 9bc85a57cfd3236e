"""What only shows in a real process: pipes, signals, terminals and imports."""

import os
import select
import signal
import struct
import subprocess
import sys
import time
from functools import partial

import pytest

from irlive.fuzz.generate.program import generate
from tests.support.files import EXAMPLES, ROOT

fcntl, pty, termios = (
    pytest.importorskip(name, reason="these tests need a Unix")
    for name in ("fcntl", "pty", "termios")
)
IRLIVE = [sys.executable, "-m", "irlive"]
SUM = str(EXAMPLES / "sum.spg")
ENVIRONMENT = {
    **os.environ,
    "PYTHONPATH": str(ROOT),
    "TERM": "xterm",
    "NO_COLOR": "",
    "FORCE_COLOR": "",
}


def start(*command, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": ENVIRONMENT}
    return subprocess.Popen(command, **{**pipes, **options})


@pytest.fixture(scope="module")
def large_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "large.spg"
    path.write_text(generate("compiled", 5000))
    return str(path)


def test_a_closed_pipe_ends_quietly(large_file):
    with start(*IRLIVE, large_file) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_ctrl_c_ends_quietly(large_file):
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with start(*IRLIVE, large_file, preexec_fn=restore) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", 130)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full, start(*IRLIVE, SUM, stdout=full) as process:
        message = b"irlive: error: cannot write the output: No space left on device\n"
        assert (process.stderr.read(), process.wait()) == (message, 2)


def on_a_terminal(screen, terminal, environment):
    """Read while the command runs, as a terminal on macOS holds only 1,024 bytes."""
    shown = b""
    with start(*IRLIVE, SUM, stdout=terminal, env=environment) as process:
        while process.poll() is None or select.select([screen], [], [], 0)[0]:
            shown += os.read(screen, 9999) if select.select([screen], [], [], 0.05)[0] else b""
    return shown


@pytest.mark.parametrize("no_color", ["", "1"])
def test_colour_on_a_terminal_unless_no_color(no_color):
    shown = on_a_terminal(*pty.openpty(), {**ENVIRONMENT, "NO_COLOR": no_color})
    assert b"sum.spg" in shown
    assert (b"\x1b[" in shown) == (not no_color)


def test_progress_appears_on_a_terminal_only(tmp_path):
    """The command waits at the second file until the quiet second is over."""
    os.mkfifo(slow := tmp_path / "slow.spg")
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))

    def printed(stderr):
        with start(*IRLIVE, SUM, slow, SUM, stderr=stderr) as process:
            with slow.open("w") as stream:
                time.sleep(1.05)
                stream.write("NOOP")
            return process.communicate()

    assert printed(subprocess.PIPE) == (printed(terminal)[0], b"")
    assert b"2/3 files" in os.read(screen, 9999)


def test_docstrings_are_not_needed_and_no_file_is_read_or_left(tmp_path):
    (tmp_path / "parsetab.py").write_text("raise SystemExit('imported')")
    (tmp_path / "lextab.py").write_text("raise SystemExit('imported')")
    with start(sys.executable, "-OO", "-m", "irlive", "run", SUM, cwd=tmp_path) as process:
        assert process.communicate() == (b"55\n", b"")
    assert sorted(os.listdir(tmp_path)) == ["lextab.py", "parsetab.py"]


def test_the_table_imports_only_what_it_needs():
    with start(sys.executable, "-v", "-m", "irlive", SUM) as process:
        imported = process.communicate()[1].decode()
    assert "import 'irlive.table.formats.text_table'" in imported
    for module in (
        "csv",
        "difflib",
        "matplotlib",
        "tqdm",
        "irlive.api",
        "irlive.backend",
        "irlive.ir.reading.syntax_errors",
    ):
        assert f"import '{module}'" not in imported


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_output_to_a_descriptor_that_appends_keeps_what_was_there(tmp_path, name):
    (log := tmp_path / "log").write_text("before\n")
    with log.open("a") as stream, start(*IRLIVE, "run", SUM, "-o", name, stdout=stream) as process:
        assert process.wait() == 0
    assert log.read_text() == "before\n55\n"


@pytest.mark.parametrize(("columns", "width"), [("", 60), ("55", 55)])
def test_the_table_fits_the_terminals_width(columns, width):
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 60, 0, 0))
    environment = {**ENVIRONMENT, "NO_COLOR": "1", "COLUMNS": columns}
    shown = on_a_terminal(screen, terminal, environment)
    assert width - 10 < max(map(len, shown.splitlines())) <= width


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce these limits")
@pytest.mark.parametrize("limit", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_running_out_of_memory_is_an_error(tmp_path, limit):
    temps, path, most = range(40_000), tmp_path / "quadratic.spg", 100 << 20
    blocks = "".join(f"MOVE TEMP {n} 1 CJUMP TEMP {n} L{n} NOOP L{n} " for n in temps)
    path.write_text(blocks + "".join(f"PRINT TEMP {n} " for n in temps))
    setting = f"import resource as r; r.setrlimit(r.{limit}, ({most}, {most}))"
    script = f"{setting}; import irlive.cli; irlive.cli.script()"
    command = [sys.executable, "-c", script, "summary", path.name]
    done = subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, timeout=100)
    assert done.stderr.startswith(b"irlive: error: out of memory\n")
    assert done.returncode == 2


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce these limits")
@pytest.mark.parametrize("limits", ["-v 180000", "-s 1048576 -v 1000000"])
def test_work_that_fits_is_not_refused_on_a_terminal(tmp_path, limits):

    (tmp_path / "a.spg").write_text(generate("compiled", 200_000))
    command = ["bash", "-c", f'ulimit {limits}; exec "$0" -m irlive summary a.spg', sys.executable]
    screen, terminal = pty.openpty()
    environment = ENVIRONMENT | {"TERM": "xterm"}
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, stderr=terminal, timeout=100
    )
    os.close(screen)
    os.close(terminal)
    assert (done.returncode, b"pressure" in done.stdout) == (0, True)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("to_the_group", [False, True])
def test_termination_leaves_no_draft_and_no_folder(tmp_path, number, to_the_group):
    (source := tmp_path / "a.spg").write_text(generate("many", 60_000))
    (scratch := tmp_path / "scratch").mkdir()
    os.mkfifo(endless := tmp_path / "endless")  # nobody writes it, so the command cannot finish
    command = *IRLIVE, "-j2", source, endless, "-o", scratch / "out"
    environment = ENVIRONMENT | {"TMPDIR": str(scratch)}
    restore = partial(signal.signal, number, signal.SIG_DFL)
    with start(*command, env=environment, start_new_session=True, preexec_fn=restore) as process:
        while not any(path.is_file() and path.stat().st_size for path in scratch.glob(".irlive-*")):
            assert process.poll() is None
            time.sleep(0.005)
        (os.killpg if to_the_group else os.kill)(process.pid, number)
        assert (process.communicate()[1], process.returncode) == (b"", 128 + number)
    assert os.listdir(scratch) == []


def test_an_ignored_sigchld_does_not_hide_a_commands_status():
    ignore = partial(signal.signal, signal.SIGCHLD, signal.SIG_IGN)
    with start(*IRLIVE, "test", "--count=1", "--", "false", preexec_fn=ignore) as process:
        assert b"exited with status 1" in process.communicate()[1]


@pytest.mark.skipif(sys.platform != "linux", reason="irlive forks on Linux alone")
@pytest.mark.parametrize("hook", ["before", "after_in_parent"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_just_as_the_pool_forks_ends_the_command(number, hook):
    script = f"""if True:
        import os, signal, irlive.cli, irlive.cli.job as job
        signal.signal(signal.SIGINT, signal.default_int_handler)
        job._FILES = job._FILES._replace(pays_from=0, batch=1)
        os.register_at_fork({hook}=lambda: signal.raise_signal({number:d}))
        irlive.cli.script()"""
    with start(sys.executable, "-c", script, "-j2", EXAMPLES) as process:
        assert (process.communicate(), process.returncode) == ((b"", b""), 128 + number)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
@pytest.mark.parametrize(
    ("arguments", "status"), [(["absent.spg"], 2), (["--no-such-flag"], 2), ([SUM, "--timings"], 0)]
)
def test_a_full_standard_error_changes_no_status(arguments, status):
    with open("/dev/full", "w") as full, start(*IRLIVE, *arguments, stderr=full) as process:
        process.communicate()
    assert process.returncode == status
