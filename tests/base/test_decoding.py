import pytest

import irlive
from tests.support.files import EXAMPLES

COMMENTED = "/* {0} */ // {0}\n"
WAYS = {
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 le mark": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "utf-16 be mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 le": lambda text: text.encode("utf-16-le"),
    "utf-16 be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "legacy no-break spaces": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "no last newline": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
}
IR_EXAMPLES = ["squares.spg", "fibonacci.pg", "clobbered.kg"]


def table(content):
    procedures = irlive.analyze(irlive.parse(content)).values()
    return [(row, live.line(row.pos)) for live in procedures for row in live]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("example", "read"),
    [
        *((name, table) for name in IR_EXAMPLES),
        ("loop.blocks", irlive.analyze_blocks),
        ("branches.classify", irlive.classify),
    ],
)
def test_saved_another_way(example, read, way):
    text = (EXAMPLES / example).read_text()
    assert read(WAYS[way](text)) == read(text)


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [
        ("寄存器分配", "gbk"),
        ("表示", "shift_jis"),
        ("größe…", "cp1252"),
        ("метка", "cp1251"),
        ("寄存器分配一" * 200, "utf-16-le"),
    ],
    ids=lambda value: value[:9],
)
def test_comments_in_any_code_page(comment, encoding):
    text = COMMENTED.format(comment) + (EXAMPLES / "sum.spg").read_text()
    assert table(text.encode(encoding)) == table(text)


def test_a_code_page_outside_comments_is_refused_not_guessed():
    with pytest.raises(irlive.IRError, match=r"1:8: .*0xF6.*save the file as UTF-8"):
        irlive.parse("MAIN größe NOOP END".encode("cp1252"))


def test_cut_off_utf16_is_refused():
    with pytest.raises(irlive.IRError, match="is cut short"):
        irlive.parse("MAIN\nEND".encode("utf-16")[:-1])


def test_size_limit(tmp_path):
    path = tmp_path / "big.spg"
    path.write_text("NOOP" + " " * 2**20)
    with pytest.raises(irlive.IRError, match="limit of 1 MB"):
        irlive.load(path, max_size=1)
    assert irlive.load(path, max_size=2).procedures == ("MAIN",)
