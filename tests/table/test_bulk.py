"""The bulk way writes the same bytes as the plain way."""

import os
import re
import subprocess
import sys
import tracemalloc
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irlive
from irlive.base import limits
from irlive.fuzz.generate.program import generate
from irlive.liveness import live_cells, solver
from irlive.table import entry, parts
from irlive.table.bulk import summary, text
from tests.support.files import CORPUS, ENTRIES, EXAMPLES, needs_corpus
from tests.support.programs import arbitrary_rows, main_text, rngs, terminating_program
from tests.support.thresholds import in_bulk

BULK = "irlive.table.bulk"
COMMANDS = [
    "table",
    "table --width=70",
    "table -fjson",
    "table -fcsv",
    "table -fmarkdown",
    "summary -fcsv",
]


def assert_same(cli, source, *arguments, **sizes):
    with patch.object(entry, "BULK_PAYS_FROM", sys.maxsize):
        plain = cli(*arguments, "-j1", stdin=source)
    assert plain.status == 0
    with in_bulk(**sizes):
        assert cli(*arguments, "-j1", stdin=source) == plain


def arbitrary_program(rng, *, kanga):
    """Several procedures, whose labels may be in other scripts and whose temps may be huge."""
    source = main_text(arbitrary_rows(rng, kanga=kanga), kanga=kanga)
    for name in rng.sample(["f", "g", "größe"], rng.randrange(4)):
        _, body = main_text(arbitrary_rows(rng, kanga=kanga), kanga=kanga).split("\n", 1)
        body = re.sub(r"\bL(?=\d)", name + rng.choice(["L", "標籤", "x" * 198]), body)
        header = f"{name} [{rng.randrange(7)}] " + ("[3] [0]" if kanga else "BEGIN")
        source += header + "\n" + (body if kanga else body.replace("END", "RETURN TEMP 0 END"))
    offset = rng.choice([0, 0, 995, 10**18 - 12])
    source = re.sub(r"(?<=TEMP )\d+", lambda temp: str(int(temp[0]) + offset), source)
    return source.replace("\n", rng.choice(["\n", "\n", " ", " // é\n\n"]))


@pytest.mark.parametrize("dialect", ["spiglet", "kanga", "piglet"])
@given(rngs, st.sampled_from(COMMANDS), st.sampled_from(["sound", "literal"]))
def test_any_program_however_it_is_cut(cli, dialect, rng, command, rules):
    if dialect == "piglet":
        source = terminating_program(rng, nested=True)
    else:
        source = arbitrary_program(rng, kanga=dialect == "kanga")
    sizes = {"rows": rng.choice([1, 9, 40, 200]), "crowded_from": rng.choice([0, 2, 100, 100])}
    part = rng.choice([1, 3, 20, 1000] if len(source) < 2000 else [20, 1000])
    with (
        patch.object(parts, "ROWS_IN_A_PART", part),
        patch.object(live_cells, "LONGEST_WALK", part),
    ):
        assert_same(cli, source, *command.split(), "--rules", rules, **sizes)


def call_of(temps):
    return f"MOVE TEMP 0 CALL f ( {' '.join(f'TEMP {temp}' for temp in temps)} )\n"


AWKWARD = {
    "no temps": "MAIN NOOP PRINT 1 END",
    "no statements": "MAIN END",
    "a long label": f"JUMP {'L' * 5000} {'NOOP ' * 50} {'L' * 5000} NOOP",
    "a label at the widest": f"{'L' * limits.WIDEST_COLUMN} NOOP a b c NOOP NOOP",
    "a long call": call_of(range(0, 6000, 2)) + "NOOP " * 100,
    "many live temps": "NOOP " * 20 + call_of(range(3000)),
    "one line": generate("compiled", 1200).replace("\n", " "),
    "runs up to lowering's": f"PRINT CALL f ( TEMP 0 TEMP 1 TEMP 2 {'1 ' * 7})",
    "lowering beyond 18 digits": f"PRINT PLUS 1 PLUS TEMP {10**18 - 1} 2",
    "slots after registers": "MAIN [0][9][0] PRINT v0 PRINT v1 "
    + "".join(f"ALOAD t0 SPILLEDARG {slot} " for slot in range(4))
    + "END",
}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_input(cli, name, command):
    assert_same(cli, AWKWARD[name], *command.split())


def test_chosen_procedures_in_any_order(cli):
    assert_same(cli, (EXAMPLES / "squares.spg").read_text(), "--proc", "square", "--proc", "MAIN")


@needs_corpus
@pytest.mark.parametrize("command", COMMANDS[:3])
def test_real_files(cli, command):
    assert_same(cli, "", *command.split(), *(CORPUS / entry["file"] for entry in ENTRIES[::5]))


def test_one_long_cell_widens_no_array(cli):
    def peak(label):
        source = f"JUMP {label} {'PRINT TEMP 1 ' * 2000} {label} NOOP"
        tracemalloc.start()
        with in_bulk(), patch.object(text, "side_by_side", wraps=text.side_by_side) as laid_out:
            cli(stdin=source)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert laid_out.called
        return most

    assert peak("L" * 20_000) < 2 * peak("L")


def test_the_solver_makes_no_more_visits_than_in_the_plain_way(cli):
    def visits():
        with patch.object(solver.Worklist, "__iter__", counted):
            cli("summary", stdin=generate("ladder", 9000))
        return counts.pop()

    def counted(worklist):
        counts.append(0)
        for rank in sweeps(worklist):
            counts[-1] += 1
            yield rank

    counts, sweeps = [], solver.Worklist.__iter__
    with in_bulk():
        in_bulk_way = visits()
    assert in_bulk_way <= visits()


def loads_numpy(path, set_up=""):
    script = f"""if True:
        import sys; from irlive.cli.main import main; {set_up}
        sys.exit(main([sys.argv[1], "-j1"]) or 10 + ("numpy" in sys.modules))"""
    done = subprocess.run([sys.executable, "-c", script, path], stdout=subprocess.DEVNULL)
    return {10: False, 11: True}[done.returncode]


def test_numpy_is_loaded_only_for_a_large_file(tmp_path):
    (large := tmp_path / "a.spg").write_text("NOOP\n" * entry.BULK_PAYS_FROM)
    assert (loads_numpy(EXAMPLES), loads_numpy(large)) == (False, True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux's limits are watched")
def test_under_a_limit_on_address_space_the_plain_way_finishes(tmp_path):
    (large := tmp_path / "a.spg").write_text("NOOP\n" * entry.BULK_PAYS_FROM)
    limit = "import resource; resource.setrlimit(resource.RLIMIT_AS, (90 << 20, 90 << 20))"
    assert not loads_numpy(large, limit)


@pytest.mark.parametrize(
    "fault",
    ["raise ImportError", "raise RuntimeError('the CPU is too old')", "__version__ = '1.26.4'"],
)
def test_a_numpy_that_is_broken_or_old_leaves_the_plain_way(cli, tmp_path, monkeypatch, fault):
    (tmp_path / "numpy.py").write_text(fault)
    expected = cli(EXAMPLES), cli("summary", EXAMPLES)
    monkeypatch.syspath_prepend(tmp_path)
    with patch.dict(sys.modules), patch.object(entry, "BULK_PAYS_FROM", 0):
        for name in [name for name in sys.modules if name.startswith(("numpy", BULK + "."))]:
            del sys.modules[name]
        assert (cli(EXAMPLES), cli("summary", EXAMPLES)) == expected


def test_a_32_bit_python_takes_the_plain_way(cli):
    expected = cli(EXAMPLES)
    with patch.object(sys, "maxsize", 2**31 - 1), in_bulk(is_expected=False):
        assert cli(EXAMPLES) == expected


def test_python_prints_in_bulk_and_leaves_the_environment_alone(cli, monkeypatch):
    expected = cli(path := EXAMPLES / "squares.spg").out
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    before = dict(os.environ)
    with in_bulk():
        assert f"{irlive.analyze(irlive.load(path))}\n" == expected
    assert dict(os.environ) == before


def test_a_summary_stops_unpacking_sets_once_they_are_crowded(cli):
    with (
        in_bulk(rows=40, crowded_from=0),
        patch.object(summary, "live_segments", wraps=summary.live_segments) as unpacked,
    ):
        assert cli("summary", stdin=generate("nest", 400)).status == 0
    assert unpacked.call_count == 1
