"""The HTML report, driven in headless Chromium."""

import shutil

import pytest

import irlive
from benchmarks.shapes import generate
from irlive import limits
from tests.support.files import EXAMPLES


@pytest.fixture(scope="module")
def browser():
    executable = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if not executable:
        pytest.skip("Chromium is not installed")
    driver = pytest.importorskip("playwright.sync_api")
    with driver.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def open_report(browser, cli, tmp_path):
    page, problems = browser.new_page(offline=True), []
    page.on("pageerror", problems.append)
    page.on("request", lambda sent: sent.url.startswith("file:") or problems.append(sent.url))

    def show(source):
        assert cli("report", "-o", tmp_path / "report.html", stdin=source).status == 0
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield show
    page.close()
    assert problems == []


def shown_set(page, name):
    return set(page.locator(f'[data-set="{name}"] button').all_text_contents())


@pytest.mark.parametrize("example", ["squares.spg", "fibonacci.pg", "clobbered.kg"])
def test_the_keyboard_walks_every_row_and_shows_its_sets(open_report, example):
    source = (EXAMPLES / example).read_text()
    page = open_report(source)
    for index, live in enumerate(irlive.analyze(irlive.parse(source)).values()):
        page.select_option("#procedure", index=index)
        page.focus("#listing")
        for row in live:
            assert (shown_set(page, "in"), shown_set(page, "out")) == (row.live_in, row.live_out)
            pressure = page.text_content(f"#row-{row.pos} .pressure")
            assert int(pressure) == max(len(row.live_in), len(row.live_out))
            page.keyboard.press("ArrowDown")


def test_picking_a_temp_lights_its_defs_uses_and_range(open_report):
    page = open_report((EXAMPLES / "sum.spg").read_text())
    assert page.locator("#arrows path").count() == 2
    page.click("#row-1 .name")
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
    assert cli("report", "--proc", "f", stdin=source).status == 0
