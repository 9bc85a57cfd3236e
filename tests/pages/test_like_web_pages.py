"""Links, reloading, Back, the keys, searching and printing, on both pages."""

import re
import shutil
import subprocess

import pytest

import irlive
from irlive.fuzz.generate.program import generate
from tests.pages.test_pictures import boxes, needs_graphviz, overlap
from tests.support.files import CORPUS, EXAMPLES, needs_corpus

SQUARES = (EXAMPLES / "squares.spg").read_text()
PLACE = "[procedure.value, state.view, state.pos, variable.value]"


def place(page):
    return page.evaluate(PLACE)


def wait_for_place(page, wanted):
    """After Back or Forward, the page hears of its new address a moment later."""
    page.wait_for_function(f"wanted => String({PLACE}) === String(wanted)", arg=wanted)
    assert place(page) == wanted


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def is_in_sight(page, selector, within):
    return overlap(boxes(page, selector)[0], boxes(page, within)[0])


def test_a_link_a_reload_and_back_keep_the_place(open_report):
    page = open_report(SQUARES)
    page.select_option("#procedure", index=1)
    press(page, "ArrowDown", "ArrowRight", "2")
    link, there = page.evaluate("location.href"), place(page)  # page.url lags behind
    assert link.endswith("#procedure=square&view=ranges&row=1&variable=TEMP+1")
    page.reload()
    assert place(page) == there
    page.go_back()
    page.go_back()
    wait_for_place(page, ["0", "listing", 0, ""])
    page.go_forward()
    wait_for_place(page, [there[0], "listing", *there[2:]])
    page.goto("about:blank")
    page.goto(link)
    assert place(page) == there


@pytest.mark.parametrize("target", [[], [EXAMPLES / "count.kg"]], ids=["report", "pair"])
def test_an_address_stays_text(open_report, target):
    page, markup = open_report((EXAMPLES / "count.spg").read_text(), *target), '"]<img src=x>'
    page.goto(f"{page.url}#procedure=MAIN&view=__proto__&row={markup}&variable={markup}")
    press(page, "ArrowDown")
    assert (page.locator("img").count(), "row=" in page.url) == (0, True)


def test_the_peak_is_a_link_and_the_keys_outlive_a_button(open_report):
    page, live = open_report(SQUARES), irlive.analyze(irlive.parse(SQUARES))["MAIN"]
    peak = max(range(len(live)), key=live.pressure)
    page.click("#totals a")
    page.wait_for_selector(f'#row-{peak}[aria-selected="true"]')
    page.focus("#theme")
    press(page, "ArrowDown")
    assert place(page)[:3] == ["0", "listing", peak + 1]


def test_one_box_finds_a_line_a_label_a_temp_and_a_word(open_report):
    program = irlive.parse(source := generate("compiled", 20_000))
    page, statements = open_report(source), list(program["MAIN"])
    last_label = max(pos for pos, each in enumerate(statements) if each.labels)
    temp = next(each.dest for each in statements[15_000:] if each.op == "HLOAD")
    for query, pos in [
        (temp.lower(), next(at for at, each in enumerate(statements) if each.dest == temp)),
        (statements[last_label].labels[0], last_label),
        (str(statements[9999].line), 9999),
        ("error", next(at for at in range(10_000, 20_000) if statements[at].op == "ERROR")),
    ]:
        page.fill("#search", query)
        press(page, "Enter")
        assert is_in_sight(page, f'#row-{pos}[aria-selected="true"]', "#listing")
    assert page.text_content("#variable-details h2") == temp
    page.fill("#search", "<b>")
    press(page, "Enter")
    assert page.text_content("#found") == "Not found"


def test_w_leaves_the_procedure_and_unfolds_a_note(open_report):
    page = open_report("MAIN END f [0] BEGIN NOOP MOVE TEMP 1 1 RETURN 0 END")
    press(page, "w")
    assert (place(page)[:3], page.is_visible(".warning.picked")) == (["1", "listing", 1], True)


def test_each_end_of_a_run_is_its_own_variable_and_the_picked_is_never_hidden(open_report):
    page = open_report("MAIN [0][0][0] PRINT t0 PRINT t1 PRINT t2 END")
    page.click("#row-0 .in .name:text-is('t2')")
    assert page.text_content("#variable-details h2") == "t2"
    page = open_report(" ".join(f"PRINT TEMP {2 * temp}" for temp in range(200)))
    page.select_option("#variable", label="TEMP 398")
    assert page.text_content("#row-0 .in .picked") == "398"
    press(page, "2")
    assert is_in_sight(page, "#bars .picked", "#listing")


@needs_corpus
@pytest.mark.parametrize("width", [960, 1366])
def test_no_set_of_quicksort_is_cut(open_report, width):
    page = open_report((CORPUS / "ucla" / "QuickSort.pg").read_text())
    page.set_viewport_size({"width": width, "height": 9000})
    page.select_option("#procedure", index=2)
    assert (page.locator(".row").count(), page.locator(".row .rest").count()) == (258, 0)
    assert page.evaluate("listing.scrollWidth <= listing.clientWidth")


@needs_graphviz
def test_the_flow_graph_is_legible_and_keeps_its_row_and_its_zoom(open_report):
    page = open_report(generate("compiled", 200))
    press(page, "End", "3")
    assert boxes(page, ".statement.picked")[0]["height"] >= 16
    assert not any(
        overlap(*pair) for pair in zip(*[iter(boxes(page, ".edge text"))] * 2, strict=True)
    )
    for key in "---++++++":
        press(page, key)
        assert is_in_sight(page, ".statement.picked", "#picture")
    press(page, "1", "3")
    assert page.input_value("#zoom") == "1.3"


def printed(page, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    page.pdf(path=tmp_path / "a.pdf", prefer_css_page_size=True)
    return subprocess.check_output(["pdftotext", "-layout", tmp_path / "a.pdf", "-"], text=True)


def test_printing_gives_every_row_in_full(open_report, cli, tmp_path):
    page = open_report(source := generate("typical", 300))
    page.emulate_media(media="print")
    page.wait_for_selector("#printed tbody tr")
    script = (
        "rows => rows.map(row => [...row.cells].slice(-2).map(cell => cell.textContent.trim()))"
    )
    table = re.findall(r"(?m)^ *\d+ +\d+ .*", cli("--proc=MAIN", stdin=source).out)
    expected = [re.split("  +", line)[-2:] for line in table]
    assert page.locator("#printed tbody tr").evaluate_all(script) == expected
    page.emulate_media(media="null")
    assert len(re.findall(r"(?m)^\s*\d+ +\d+ +(?:\w+ +)?[A-Z]{3}", printed(page, tmp_path))) == len(
        table
    )


def test_the_pair_has_an_address_keys_and_prints_whole(open_report, tmp_path):
    kanga = irlive.allocate(irlive.parse(source := generate(seed=5)), registers=4).kanga
    (tmp_path / "a.kg").write_text(kanga)
    page = open_report(source, tmp_path / "a.kg")
    names = page.locator("#procedure option").evaluate_all("all => all.map(each => each.value)")
    page.select_option("#procedure", index=1)
    while not page.locator("tr.picked .place").count():
        press(page, "ArrowDown")
    press(page, "ArrowRight")
    row, temps = page.inner_html("tr.picked"), page.locator(".place.picked").count()
    page.reload()
    assert (page.inner_html("tr.picked"), page.locator(".place.picked").count()) == (row, temps)
    assert temps > 0
    press(page, "Escape")
    assert page.locator(".place.picked").count() == 0
    page.go_back()
    page.wait_for_function("name => procedure.value === name", arg=names[0])
    page.evaluate("pairs.scrollTop = pairs.scrollHeight")
    page.wait_for_function("name => procedure.value === name", arg=names[-1])
    assert printed(page, tmp_path).count("ALOAD") == kanga.count("ALOAD") > 20
