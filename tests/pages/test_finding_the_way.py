"""What a reader looks for stays in sight, and the page says where it has gone."""

import shutil
import subprocess

import pytest

from tests.pages.test_like_web_pages import SQUARES, place, press

CROWDED = "".join(f"MOVE TEMP {n} {n}\n" for n in range(200, 260))
CROWDED += "".join(f"PRINT TEMP {n}\n" for n in range(200, 260))
WASTEFUL = "".join(f"MOVE TEMP {n} TEMP {n + 100}\n" for n in range(12))
SEEN = """selector => {
  const element = document.querySelector(selector), box = element.getBoundingClientRect();
  const corners = [[box.left + 3, box.top + 3], [box.right - 3, box.bottom - 3]];
  return corners.every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
}"""


def is_seen(page, selector):
    return page.evaluate(SEEN, selector)


def chips(page, name):
    return page.locator(f'[data-set="{name}"] .chip').all_text_contents()


@pytest.mark.parametrize("width", [1366, 960])
def test_findings_leave_the_sets_and_the_keys_in_sight(open_report, width):
    page = open_report(WASTEFUL)
    page.set_viewport_size({"width": width, "height": 768})
    press(page, *"w" * 14)
    for selector in (
        '[data-set="in"]',
        '[data-set="out"]',
        ".keys",
        "#headings .line",
        "#headings .pressure",
    ):
        assert is_seen(page, selector), selector


def test_the_panel_has_what_dies_and_what_crosses_a_call(open_report):
    page = open_report("MOVE TEMP 3 CALL f ( TEMP 1 )\nPRINT TEMP 2\nPRINT TEMP 3")
    assert (chips(page, "dies"), chips(page, "across")) == (["TEMP 1"], ["TEMP 2"])
    press(page, "ArrowDown")
    assert (chips(page, "dies"), chips(page, "across")) == (["TEMP 2"], [])


def test_a_search_says_where_it_went(open_report):
    page = open_report("MAIN\nMOVE TEMP 7 1\n\nEND\nf [0]\nBEGIN\nNOOP\nRETURN 0\nEND")
    for query, remark in [
        ("3", "Line 3 has no row, so this is line 4."),
        ("7", "This is line 7. It is in f. For TEMP 7, type t7."),
        ("nothing", "Not found"),
    ]:
        page.fill("#search", query)
        press(page, "Enter")
        assert page.text_content("#found") == remark
    page.click("#row-1 .pos")
    assert page.text_content("#found") == ""


def test_a_temp_that_is_picked_in_the_graph_is_in_sight_in_the_listing(open_report):
    page = open_report("NOOP\n" * 200 + CROWDED)
    press(page, "4")
    page.locator(".node", has_text="TEMP 249").dispatch_event("click")
    press(page, "1")
    assert is_seen(page, '.row[aria-selected="true"] .text .name.picked')


def test_a_far_range_leaves_the_statements_in_sight_and_cuts_no_name(open_report):
    page = open_report(CROWDED)
    press(page, "2")
    page.select_option("#variable", label="TEMP 250")
    assert page.evaluate("listing.scrollLeft") > 0
    assert is_seen(page, '.row[aria-selected="true"] .text')
    left, right = page.evaluate(
        "[headings.lastElementChild.getBoundingClientRect().left, listing.clientWidth]"
    )
    names = page.evaluate("""[...document.querySelectorAll("#bars text")]
        .filter((each) => !each.style.visibility).map((each) => each.getBoundingClientRect())""")
    assert names
    assert all(left - 1 <= each["left"] and each["right"] <= right + 1 for each in names)


def test_the_link_to_the_peak_works_again_after_scrolling(open_report):
    page = open_report("NOOP\n" * 200 + CROWDED)
    for _ in range(2):
        page.evaluate("listing.scrollTop = 0")
        page.click("#totals a")
        assert is_seen(page, '.row[aria-selected="true"] .pos')


def test_w_stops_at_each_finding_of_one_statement(open_report):
    page, seen = open_report("MOVE TEMP 1 PLUS TEMP 2 TEMP 3"), set()
    for _ in range(3):
        press(page, "w")
        seen.add(page.text_content(".warning.picked"))
    assert len(seen) == 3


@pytest.mark.parametrize("control", ["#variable", "#zoom"])
def test_a_menu_and_the_slider_keep_their_arrows(open_report, control):
    page = open_report(SQUARES)
    press(page, "3")
    before = page.input_value(control)
    page.focus(control)
    press(page, "ArrowDown")
    assert (page.input_value(control) != before, place(page)[2]) == (True, 0)


def test_light_or_dark_outlasts_a_reload(open_report):
    page = open_report(SQUARES)
    page.click("#theme")
    page.reload()
    assert page.get_attribute("html", "class") == "dark"


@pytest.fixture
def open_pair(open_report, cli, tmp_path):
    def show(source):
        (kanga := tmp_path / "a.kg").write_text(cli("allocate", stdin=source).out)
        return open_report(source, kanga)

    return show


def test_a_line_and_its_column_stay_together(open_pair):
    page = open_pair("\n" * 103 + "MAIN           PRINT PLUS PLUS 1 2 3 END")
    lines = page.locator("td.line", has_text=":").evaluate_all("""cells => cells.map((cell) => {
        const range = new Range();
        range.selectNodeContents(cell);
        return range.getClientRects().length;
    })""")
    assert set(lines) == {1}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_no_printed_page_ends_with_a_heading(open_pair, tmp_path):
    bodies = (
        f"heading{n} [0] BEGIN\n" + "PRINT 1\n" * (n % 7) + "RETURN 0 END\n" for n in range(70)
    )
    open_pair("MAIN END\n" + "".join(bodies)).pdf(path=tmp_path / "a.pdf")
    text = subprocess.run(
        ["pdftotext", "-layout", tmp_path / "a.pdf", "-"], capture_output=True, text=True
    )
    last_lines = [each.strip().splitlines()[-1] for each in text.stdout.split("\f") if each.strip()]
    assert len(last_lines) > 5
    assert [each for each in last_lines if "heading" in each and "[" not in each] == []
