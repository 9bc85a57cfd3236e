"""What earlier releases offered. Add to these lists with each release; never take from them."""

import inspect
import json
import subprocess
import sys

import pytest

import irlive
from irlive.cli.arguments import command_parser
from tests.support.files import EXAMPLES, ROOT

SUM, SQUARES, KANGA = (EXAMPLES / name for name in ("sum.spg", "squares.spg", "clobbered.kg"))
EVERY_COMMAND = "-o --output --max-size --timings -h --help"
SELECTING = "--proc --rules"
FLAGS = {
    "table": f"-f --format {SELECTING}",
    "summary": f"-f --format {SELECTING}",
    "ranges": f"-f --format {SELECTING}",
    "interference": f"-f --format {SELECTING}",
    "why": f"--pos --line --var {SELECTING}",
    "check": f"-f --format --ignore {SELECTING}",
    "diff": SELECTING,
    "report": SELECTING,
    "lower": "",
    "allocate": "-f --format --registers --spill-notes --no-spill-notes",
    "run": "--count --max-steps --lenient",
    "blocks": "-f --format --analysis --rules",
    "classify": "",
}
FORMATS = {
    "table": "text json csv markdown dot",
    "summary": "text json",
    "ranges": "text json",
    "interference": "text json dot",
    "check": "text json",
    "allocate": "kanga json",
    "blocks": "text json",
}
CODES = """uninitialized dead-store unreachable unknown-procedure wrong-arity clobbered
    slot-out-of-frame"""
SIGNATURES = {
    "load": "path, *, max_size=256",
    "parse": "text, path='<string>', *, max_size=256",
    "analyze": "program, rules='sound'",
    "solve": "succ, defs, uses",
    "check": "program, *, rules='sound', ignore=()",
    "diff": "program, table, *, rules='sound', max_size=256",
    "lower": "program",
    "allocate": "program, *, registers=None, spill_notes=None",
    "run": "program, *, max_steps=20000000, lenient=False",
    "analyze_blocks": "text, path='<string>', *, analysis='liveness', rules='sound', max_size=256",
    "classify": "text, path='<string>', *, max_size=256",
}


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command):
    offered = {flag for each in command_parser(command)._actions for flag in each.option_strings}
    assert offered >= {*FLAGS[command].split(), *EVERY_COMMAND.split()}


@pytest.mark.parametrize("command", FORMATS)
def test_formats_and_their_default(cli, command):
    path = EXAMPLES / "loop.blocks" if command == "blocks" else SUM
    results = [cli(command, path, "--format", name) for name in FORMATS[command].split()]
    assert {result.status for result in results} == {0}
    assert cli(command, path) == results[0]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ([SUM, "--rules", "literal"], 0),
        (["absent.spg"], 2),
        (["table", "--no-such-flag"], 2),
        (["check", SQUARES], 1),
        (["check", KANGA, "--ignore", ",".join(CODES.split())], 0),
        (["diff", SUM, EXAMPLES / "sum_mine.csv"], 1),
        (["run", KANGA], 1),
        (["run", KANGA, "--lenient"], 0),
        (["blocks", EXAMPLES / "loop.blocks", "--analysis", "available"], 0),
    ],
)
def test_exit_codes(cli, arguments, status):
    assert cli(*arguments).status == status


@pytest.mark.parametrize(
    ("command", "keys", "item_keys"),
    [
        ("table", "positions", "pos line labels text succ def use in out"),
        ("summary", "statements blocks variables max_pressure max_pressure_pos", ""),
        ("ranges", "ranges", "var segments crosses_call"),
        ("interference", "nodes edges moves", ""),
        ("check", "warnings", "code pos line column var message"),
        ("allocate", "kanga_name slots spilled locations", ""),
    ],
)
def test_json_keys(cli, command, keys, item_keys):
    document = json.loads(cli(command, SQUARES, "--format", "json").out)
    assert document.keys() >= {"schema", "file", "dialect", "rules", "procedures"}
    main = document["procedures"][0]
    assert main.keys() >= {"name", "params", *keys.split()}
    assert not item_keys or main[keys][0].keys() >= set(item_keys.split())


@pytest.mark.parametrize(("analysis", "keys"), [("liveness", "use def"), ("available", "gen kill")])
def test_json_keys_of_blocks(cli, analysis, keys):
    result = cli("blocks", EXAMPLES / "loop.blocks", "--analysis", analysis, "--format", "json")
    assert json.loads(result.out)["blocks"][0].keys() >= {"name", "in", "out", *keys.split()}


def test_csv_columns(cli):
    header = "procedure,pos,line,labels,text,succ,def,use,in,out,file"
    assert cli(SUM, "--format", "csv").out.startswith(header)


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    signature = inspect.signature(getattr(irlive, name))
    kept = [
        each.replace(annotation=each.empty)
        for each in signature.parameters.values()
        if each.name in SIGNATURES[name] or each.default is each.empty
    ]
    assert str(inspect.Signature(kept)) == f"({SIGNATURES[name]})"


def test_attributes():
    program = irlive.load(SQUARES)
    live = irlive.analyze(program)["MAIN"]
    methods = "succ defs uses live_in live_out line text ranges interference why"
    for result, names in [
        (irlive, "IRError Liveness Program __version__"),
        (irlive.IRError("x"), "message hint path line column others"),
        (program, "path dialect procedures"),
        (live, methods),
        (next(iter(live)), "pos succ defs uses live_in live_out"),
        (live.ranges()[0], "var segments crosses_call"),
        (live.interference(), "nodes edges moves"),
        (irlive.allocate(program), "kanga locations"),
        (irlive.run(program), "output executed reached_error fault"),
    ]:
        assert [name for name in names.split() if not hasattr(result, name)] == []


def test_results_that_were_tuples_still_unpack():
    program = irlive.load(SUM)
    comparison = irlive.diff(program, EXAMPLES / "sum_mine.csv")
    for result, names in [
        (irlive.analyze(program)["MAIN"].why(0, "TEMP 1"), "live path writes"),
        (irlive.check(irlive.load(SQUARES))[0], "code procedure pos line column var message"),
        (comparison, "differences absent_rows unknown_rows matches_rules"),
        (comparison.differences[0], "kind procedure pos line side var inherited reason"),
        (irlive.analyze_blocks("B\n+ a b c")["B"], "name gen kill facts_in facts_out"),
    ]:
        assert tuple(result) == tuple(getattr(result, name) for name in names.split())
    assert comparison.equal is False


def test_no_submodule_hides_a_public_name():
    script = """if True:
        import importlib, pkgutil, irlive
        for module in pkgutil.walk_packages(irlive.__path__, "irlive."):
            importlib.import_module(module.name)
        print([name for name in irlive.__all__ if not callable(getattr(irlive, name))])"""
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True)
    assert result.stdout.strip() == b"[]"
