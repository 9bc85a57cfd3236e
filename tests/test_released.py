"""The names that the manual shows. A change to one needs its upgrade step in CHANGELOG.md."""

import inspect
import json
import pickle
import re
import subprocess
import sys

import pytest

import irlive
from irlive.cli.arguments import command_parser
from tests.support.files import EXAMPLES, ROOT

SUM, SQUARES, KANGA = (EXAMPLES / name for name in ("sum.spg", "squares.spg", "clobbered.kg"))
COUNT = EXAMPLES / "count.spg", EXAMPLES / "count.kg"
MINE = EXAMPLES / "sum_mine.csv"
EVERY_COMMAND = "-o --output --max-size --timings -j --jobs -h --help"
SELECTING = "--proc --rules"
FLAGS = {
    "table": "-f --format --rounds --order --line --pos --var --columns --blocks --width"
    f" {SELECTING}",
    "summary": f"-f --format {SELECTING}",
    "ranges": f"-f --format --var --width {SELECTING}",
    "interference": f"-f --format {SELECTING}",
    "why": f"--pos --line --var --all {SELECTING}",
    "check": f"-f --format --ignore --severity --as --all {SELECTING}",
    "diff": f"-f --format --numbering --all {SELECTING}",
    "verify": "-f --format --proc --as --lenient --all",
    "report": f"--as --lenient {SELECTING}",
    "test": "-f --format --count --seed --as --timeout --lenient --rules --save"
    " --strict --keep-going --shrink-time",
    "generate": "--as --seed --shape --size",
    "bench": "-f --format --shape --sizes --as --timeout --repeats --chart --pass --any-output",
    "lower": "",
    "allocate": "-f --format --registers --spill-notes --no-spill-notes",
    "run": "--count --max-steps --lenient --strict",
    "blocks": "-f --format --analysis --rules",
    "classify": "",
}
FORMATS = {
    "table": "text json csv markdown dot",
    "summary": "text json csv",
    "ranges": "text json csv",
    "interference": "text json dot",
    "check": "text json",
    "allocate": "kanga json",
    "blocks": "text json",
}
CODES = """uninitialized dead-store unreachable unknown-procedure wrong-arity clobbered
    slot-out-of-frame keyword-label system-call not-restored arguments-out-of-frame
    passarg-out-of-frame not-in-dialect name-clash"""
SOURCES = "spiglet microIR piglet miniIR"
SHAPES = "typical compiled wide tangled many checked ladder nest crowded spilled half-set"
CHOICES = {
    ("table", "--order"): "backward forward",
    ("check", "--severity"): "error warning note",
    ("check", "--as"): "spiglet microIR piglet miniIR kanga miniRA",
    ("diff", "--numbering"): "from-0 from-1 line order block",
    ("diff", "--format"): "text json",
    ("verify", "--format"): "text json csv",
    ("verify", "--as"): f"{SOURCES} kanga miniRA",
    ("report", "--as"): f"{SOURCES} kanga miniRA",
    ("test", "--format"): "text json",
    ("test", "--as"): SOURCES,
    ("generate", "--as"): SOURCES,
    ("generate", "--shape"): f"test {SHAPES}",
    ("bench", "--format"): "text json csv markdown",
    ("bench", "--as"): SOURCES,
    ("bench", "--shape"): SHAPES,
}
SIGNATURES = {
    "load": "path, *, max_size=256",
    "parse": "text, path='<string>', *, max_size=256",
    "analyze": "program, rules='sound'",
    "solve": "succ, defs, uses, *, copies=(), calls=(), text=None",
    "check": "program, *, rules='sound', ignore=(), severity='note', language=None",
    "diff": "program, table, *, rules='sound', max_size=256, numbering=None",
    "verify": "source, kanga, *, language=None, lenient=False, all=False",
    "test": "function, files=(), *, count=100, seed=0, language=None, lenient=False, rules='sound'"
    ", strict=False, keep_going=False, shrink_time=75, save=None",
    "Statement": "op, dest=None, args=(), labels=(), *, line=None, column=None",
    "Procedure": "name, params, statements, frame=None",
    "lower": "program",
    "allocate": "program, *, registers=None, spill_notes=None",
    "run": "program, *, max_steps=20000000, lenient=False, strict=False",
    "analyze_blocks": "text, path='<string>', *, analysis='liveness', rules='sound', max_size=256",
    "classify": "text, path='<string>', *, max_size=256",
}


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command):
    offered = {flag for each in command_parser(command)._actions for flag in each.option_strings}
    assert offered >= {*FLAGS[command].split(), *EVERY_COMMAND.split()}


@pytest.mark.parametrize(("command", "flag"), CHOICES)
def test_choices(command, flag):
    (action,) = [each for each in command_parser(command)._actions if flag in each.option_strings]
    assert set(action.choices) >= set(CHOICES[command, flag].split())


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
        (["check", SQUARES, "--severity", "error"], 0),
        (["diff", SUM, MINE], 1),
        (["verify", *COUNT], 1),
        (["verify", *COUNT[::-1]], 2),
        (["verify", SUM, MINE], 2),
        (["verify", EXAMPLES, EXAMPLES], 1),
        (["report", *COUNT], 0),
        (["summary", EXAMPLES / "*.spg", EXAMPLES], 0),
        (["run", SUM, "--strict"], 0),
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
        ("ranges", "ranges", "var segments interval crosses_call"),
        ("interference", "nodes edges moves", ""),
        ("check", "warnings", "code severity pos line column var message"),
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


def test_json_keys_of_rounds(cli):
    (main,) = json.loads(cli(SUM, "--rounds", "--format", "json").out)["procedures"]
    assert main["rounds"][0][0].keys() >= {"pos", "in", "out"}


def test_json_keys_of_diff(cli):
    document = json.loads(cli("diff", SUM, MINE, "--format", "json").out)
    keys = "schema file table read_as equal causes notes absent_rows unknown_rows differences"
    assert document.keys() >= set(keys.split())
    keys = "kind procedure pos line side var reason inherited"
    assert document["differences"][0].keys() >= set(keys.split())


def test_json_keys_of_verify(cli):
    document = json.loads(cli("verify", *COUNT, "--format", "json").out)
    keys = "schema file kanga verdict witness first_difference procedures"
    keys += " grader grader_note findings"
    assert document.keys() >= set(keys.split())
    (main,) = document["procedures"]
    assert main.keys() >= {"name", "kanga_name", "verdict", "findings", "warnings"}
    assert main["findings"][0].keys() >= {
        "code",
        "line",
        "source_line",
        "var",
        "location",
        "message",
    }
    lines = cli("verify", EXAMPLES, EXAMPLES, "--format", "json").out.splitlines()
    missing = next(each for each in map(json.loads, lines) if each["verdict"] == "missing")
    assert missing.keys() >= {"schema", "file", "kanga", "error", "witness", "procedures"}


def test_json_keys_of_test_and_bench(cli):
    script = "import sys; print(sys.stdin.read().replace('PRINT TEMP', 'PRINT 0 PRINT TEMP'))"
    result = cli("test", SUM, "--format", "json", "--", sys.executable, "-S", "-c", script)
    assert result.status == 1, result.err
    document = json.loads(result.out)
    keys = "schema command language seed tried passed doubtful failure notes"
    keys += " failures refused saved smallest_doubt"
    assert document.keys() >= set(keys.split())
    keys = "kind origin program output message cause origins repeat unusual"
    assert document["failure"].keys() >= set(keys.split())
    result = cli("bench", "--sizes", 9, "--format", "json")
    assert result.status == 0, result.err
    document = json.loads(result.out)
    assert document.keys() >= {"schema", "command", "shape", "language", "runs"}
    keys = "size tool seconds megabytes exponent growth failure"
    assert document["runs"][0].keys() >= set(keys.split())


def test_csv_columns(cli):
    header = "submission,file,target,verdict,grader,line,message"
    assert cli("verify", *COUNT, "--format", "csv").out.startswith(header)
    header = "procedure,params,statements,blocks,variables,max_pressure,max_pressure_pos,"
    assert cli("summary", SUM, "--format", "csv").out.startswith(f"{header}max_pressure_line,file")
    header = "procedure,pos,line,labels,text,succ,def,use,in,out,file"
    assert cli(SUM, "--format", "csv").out.startswith(header)


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    signature = inspect.signature(getattr(irlive, name))
    kept = [
        each.replace(annotation=each.empty)
        for each in signature.parameters.values()
        if each.name in re.findall(r"\w+", SIGNATURES[name]) or each.default is each.empty
    ]
    assert str(inspect.Signature(kept)) == f"({SIGNATURES[name]})"


def _fails_on_a_store(text):
    return "" if "HSTORE" in text else text


def test_attributes():
    program = irlive.load(SQUARES)
    live = irlive.analyze(program)["MAIN"]
    methods = "succ defs uses live_in live_out line text ranges interference why pred blocks"
    methods += " rounds is_live_in is_live_out pressure loop_depth"
    verdict = irlive.verify(*map(irlive.load, COUNT))
    for result, names in [
        (verdict, "verdict witness first_difference procedures grader grader_note findings"),
        (
            outcome := irlive.test(_fails_on_a_store, language="spiglet"),
            "language seed tried passed doubtful failure notes failures refused saved"
            " smallest_doubt to_mend ok",
        ),
        (outcome.failure, "kind origin program output message cause origins repeat unusual"),
        (program["MAIN"], "name params statements frame"),
        (program["MAIN"][0], "op dest args labels line column"),
        (verdict.procedures[0], "name kanga_name verdict findings warnings"),
        (verdict.procedures[0].findings[0], "code line source_line var location message"),
        (irlive.check(program)[0], "severity"),
        (irlive.diff(irlive.load(SUM), MINE), "read_as compared equal causes notes matches_rules"),
        (irlive, "IRError Liveness Program Procedure Statement"),
        (irlive.IRError("x"), "message hint path line column others"),
        (program, "path dialect procedures of __getitem__ __iter__ __contains__"),
        (live, methods),
        (next(iter(live)), "pos succ defs uses live_in live_out"),
        (live.ranges()[0], "var segments interval crosses_call defs uses weight"),
        (live.rounds(order="forward")[0][0], "pos succ defs uses live_in live_out"),
        (live.interference(), "nodes edges moves neighbours"),
        (live.blocks()[0], "index positions succ pred loop_depth defs uses live_in live_out"),
        (irlive.allocate(program), "kanga locations"),
        (irlive.run(program), "output executed reached_error fault"),
    ]:
        assert [name for name in names.split() if not hasattr(result, name)] == []


def test_a_graph_may_be_given_by_names():
    succ = {"a": ["b"], "b": ["c"], "c": []}
    live = irlive.solve(
        succ, {"a": ["x"], "b": ["y"]}, {"b": ["x"]}, copies=["b"], calls=["c"], text={"b": "y = x"}
    )
    assert (live.live_out("a"), live.pred("b"), live.text("b")) == ({"x"}, {"a"}, "y = x")
    assert (live.blocks()[0].positions, live.why("b", "x").path) == (("a", "b", "c"), ("b",))
    assert live.interference().moves == (("y", "x"),)


def test_results_print_as_the_command_does_and_still_compare_and_pickle(cli):
    program, pair = irlive.load(SUM), list(map(irlive.load, COUNT))
    analysis, verdict, comparison = (
        irlive.analyze(program),
        irlive.verify(*pair),
        irlive.diff(program, MINE),
    )
    for result, arguments in [
        (analysis, [SUM]),
        (analysis["MAIN"], [SUM]),
        (verdict, ["verify", *COUNT]),
        (comparison, ["diff", SUM, MINE]),
    ]:
        assert f"{result}\n" == cli(*arguments).out
    for result in (verdict, comparison):
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, str(copy)) == (result, str(result))


def test_no_submodule_hides_a_public_name():
    script = """if True:
        import importlib, pkgutil, irlive
        for module in pkgutil.walk_packages(irlive.__path__, "irlive."):
            importlib.import_module(module.name)
        print([name for name in irlive.__all__ if not callable(getattr(irlive, name))])"""
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True)
    assert result.stdout.strip() == b"[]"
