"""The manual's `console` and `pycon` examples give the output that it shows."""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest

from irlive.cli.arguments import COMMANDS, command_parser
from irlive.cli.help_texts import HELP_TEXTS
from tests.support.files import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text("utf-8"))
        )
    ]


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", blocks("console"))
def test_console(block):
    """The commands run in the system's own shell, which is cmd on Windows."""
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    environment["PATH"] = os.path.dirname(sys.executable) + os.pathsep + environment["PATH"]
    for example in re.split(r"(?m)^\$ ", block)[1:]:
        command, expected = example.split("\n", 1)
        line = re.sub(r"(^|\| )irlive\b", r"\1python -m irlive", command)
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
        output = subprocess.run(line, shell=True, env=environment, **streams).stdout
        output = output.replace("examples\\", "examples/")
        assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), output


def test_each_command_suits_bash_cmd_and_powershell():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    commands = re.findall(r"(?m)^\$ (.*)", manual)
    commands += [f"irlive {each}" for text in HELP_TEXTS.values() for each in text.examples]
    assert len(commands) > 50
    for command in commands:
        programs = {part.split()[0] for part in command.split("|")}
        assert programs <= {"irlive", "python", "mkdir", "dot"}, command
        assert not re.search(r"""[<>;'$&%]|(?<!")\{\}""", command), command
    assert not re.search(r'(?<!")\{\}', "".join(text.about for text in HELP_TEXTS.values()))


@pytest.mark.parametrize("block", blocks("spiglet") + blocks("classify"))
def test_a_listing_is_a_file_of_the_examples(block):
    assert block in [path.read_text("utf-8") for path in EXAMPLES.glob("*.*")]


@pytest.mark.parametrize("block", blocks("pycon"))
def test_python(block):
    import irlive

    test = doctest.DocTestParser().get_doctest(block, {"irlive": irlive}, "example", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    for file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), (file, anchor)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_flag_is_in_the_manual(name):
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    flags = set(re.findall(r"--[a-z-]+", command_parser(name).format_usage()))
    assert [word for word in (f"irlive {name}", *flags) if word not in manual] == []
