"""The HTML report, driven in headless Chromium."""

import re

import pytest

import irlive
from irlive.base import limits
from irlive.fuzz.generate.program import generate
from tests.support.files import EXAMPLES


def shown_set(page, name):
    return set(page.locator(f'[data-set="{name}"] button').all_text_contents())


@pytest.mark.parametrize("example", ["fibonacci.pg", "clobbered.kg"])
def test_the_keyboard_walks_every_row_and_shows_its_sets(open_report, example):
    source = (EXAMPLES / example).read_text()
    page = open_report(source)
    for index, live in enumerate(irlive.analyze(irlive.parse(source)).values()):
        page.select_option("#procedure", index=index)
        page.focus("#listing")
        for row in live:
            assert (shown_set(page, "in"), shown_set(page, "out")) == (row.live_in, row.live_out)
            pressure = page.text_content(f"#row-{row.pos} .pressure")
            assert int(pressure) == live.pressure(row.pos)
            page.keyboard.press("ArrowDown")


def test_picking_a_temp_lights_its_defs_uses_and_range(open_report):
    page = open_report((EXAMPLES / "sum.spg").read_text())
    assert page.locator("#arrows path").count() == 2
    page.click("#row-1 .text .name")
    assert page.locator(".row.lit .pos").all_text_contents() == list("123456")
    assert (shown_set(page, "defs"), shown_set(page, "uses")) == (set("15"), set("245"))
    assert page.locator("#bars .picked circle").count() == 5
    page.keyboard.press("ArrowRight")
    assert page.text_content("#variable-details h2") == "TEMP 1"
    page.keyboard.press("Escape")
    assert page.locator(".row.lit").count() == 0


def test_warnings_lead_to_their_rows(open_report):
    page = open_report((EXAMPLES / "clobbered.kg").read_text())
    page.click("#warnings button:has-text('clobbered')")
    assert page.text_content("#row-details code") == "MOVE t1 PLUS t0 v0"
    page.keyboard.press("w")
    assert page.text_content("#row-details code") == "MOVE t0 20"


def test_light_and_dark(open_report):
    def background():
        return page.evaluate("getComputedStyle(document.body).backgroundColor")

    page = open_report("NOOP")
    light = background()
    page.emulate_media(color_scheme="dark")
    page.wait_for_selector("html.dark")
    assert background() != light
    page.click("#theme")
    assert background() == light


def test_a_long_procedure_keeps_few_rows_in_the_document(open_report):
    page = open_report(generate("compiled", 5000))
    page.evaluate("document.getElementById('listing').scrollTop = 2500 * 22")
    page.wait_for_selector("#row-2510")
    assert page.locator(".row").count() < 300
    page.keyboard.press("End")
    assert page.text_content('.row[aria-selected="true"] .text') == "END"


def test_too_large_a_report_is_refused(cli):
    source = f"MAIN {'NOOP ' * (limits.REPORT_STATEMENTS + 1)} END f [0] BEGIN RETURN 0 END"
    refusal = cli("report", stdin=source)
    assert (refusal.status, refusal.out) == (2, "")
    assert "--proc" in refusal.err
    assert "--proc" not in cli("report", "--proc", "MAIN", stdin=source).err
    assert cli("report", "--proc", "f", stdin=source).status == 0


def test_findings_of_other_procedures_show_at_once_and_lead_there(open_report):
    page = open_report("MAIN END f [0] BEGIN NOOP RETURN TEMP 1 END")
    assert page.text_content("#warnings h2") == "1 finding in the file"
    page.click("#warnings button")
    assert page.text_content("#row-details code") == "RETURN TEMP 1"


@pytest.mark.parametrize("temps", [5, 40, 120])
def test_the_live_sets_fit_a_laptops_screen(open_report, temps):
    page = open_report(f"PRINT CALL f ( {' '.join(map(str, range(temps)))} )")
    assert page.evaluate("listing.scrollWidth <= listing.clientWidth")


def test_piglet_shows_what_was_written_and_marks_new_temps(open_report):
    page = open_report("PRINT PLUS TEMP 1 2")
    assert page.text_content("#row-0 .written") == "PRINT PLUS TEMP 1 2"
    assert page.text_content("#row-1 .text .name.new") == "TEMP 2"


@pytest.mark.parametrize("example", ["squares.spg", "fibonacci.pg", "clobbered.kg"])
def test_the_set_columns_are_those_of_the_text_table(open_report, cli, example):
    table = cli(EXAMPLES / example, "--proc", "MAIN").out
    rows = [re.split(r"  +", line)[-2:] for line in re.findall(r"(?m)^ +\d+ +\d+ .*", table)]
    page = open_report((EXAMPLES / example).read_text())
    cells = [text.strip() for text in page.locator(".row .set").all_text_contents()]
    assert cells == [cell for row in rows for cell in row] != []
    page.click("button[data-view=ranges]")
    assert not page.locator(".row .set").first.is_visible()


def test_a_set_that_is_cut_counts_the_rest(open_report):
    page = open_report(" ".join(f"PRINT TEMP {2 * temp}" for temp in range(100)))
    *shown, rest = page.text_content("#row-50 .set.in").split()
    assert rest == f"+{50 - len(shown)}"


def test_a_range_keeps_its_name_in_view(open_report):
    page = open_report(f"MAIN MOVE TEMP 7 1 {'NOOP ' * 500} PRINT TEMP 7 END")
    for top in (300, 320, 6000):
        page.evaluate(f"listing.scrollTop = {top}")
        page.wait_for_function("""() => {
            const name = document.querySelector("#bars text").getBoundingClientRect();
            return Math.abs(name.top - headings.getBoundingClientRect().bottom) < 8;
        }""")


def test_a_note_is_not_marked_as_a_warning(open_report):
    page = open_report("MAIN MOVE TEMP 1 1 PRINT TEMP 2 END")
    assert page.locator(".row.noted .pos").all_text_contents() == ["0", "1"]
    assert page.locator(".row.warned .pos").all_text_contents() == ["1"]
