"""The page that shows a source beside its translation."""

import re

import irlive
from tests.support.files import EXAMPLES


def test_source_and_kanga_side_by_side(open_report):
    page = open_report((EXAMPLES / "count.spg").read_text(), EXAMPLES / "count.kg")
    assert page.text_content("#verdict") == "wrong"
    row = page.locator('tr[data-kanga="8"]')
    assert "MOVE TEMP 4 TIMES" in row.text_content()
    assert row.locator(".place").all_text_contents() == ["1→t0", "2→t1"]
    assert page.locator('tr[data-kanga="9"] .lost').all_text_contents() == ["2→nowhere"]
    assert page.locator('tr[data-kanga="10"] .place').count() == 2
    assert page.locator("#findings code").first.text_content() == "MOVE t1 TIMES t0 t0"
    row.locator(".place").first.click()
    assert {each[0] for each in page.locator("#pairs .place.picked").all_text_contents()} == {"1"}
    page.click("#findings button")
    assert page.get_attribute("tr.picked", "data-kanga") == "5"
    assert page.locator('tr.involved[data-kanga="8"]').count() == 1


def test_every_temp_of_a_right_allocation_has_its_place(open_report, tmp_path):
    source = (EXAMPLES / "sum.spg").read_text()
    allocation = irlive.allocate(irlive.parse(source), registers=1)
    (tmp_path / "<b>.kg").write_text(allocation.kanga)
    page = open_report(source, tmp_path / "<b>.kg")
    assert (page.text_content("#verdict"), page.locator("h1 b").count()) == ("proved", 0)
    live = irlive.analyze(irlive.parse(source))["MAIN"]
    assert page.locator("#pairs .place").count() == sum(len(row.live_in) for row in live)
    assert page.locator("#pairs .lost").count() == 0


def test_a_constant_shows_its_register_until_that_is_overwritten(open_report, tmp_path):
    kanga = "MAIN [0] [0] [0]\nMOVE t0 1\nMOVE t0 8\nPRINT t0\nEND"
    (tmp_path / "a.kg").write_text(kanga)
    page = open_report("MAIN\nMOVE TEMP 0 1\nMOVE TEMP 1 8\nPRINT TEMP 0\nEND", tmp_path / "a.kg")
    assert page.locator("#pairs .place").all_text_contents() == ["0→t0", "0→nowhere"]


def test_a_statement_and_its_translation_share_a_colour(open_report):
    def colours(selector):
        script = "cells => cells.map(cell => getComputedStyle(cell).backgroundColor)"
        return page.locator(selector).evaluate_all(script)

    page = open_report((EXAMPLES / "count.spg").read_text(), EXAMPLES / "count.kg")
    assert colours(".source") == colours(".kanga")
    assert len(set(colours(".source")[:6])) == 6
    tokens = page.locator('tr[data-kanga="6"] .kanga span').all()
    looks = [(each.get_attribute("class"), each.text_content()) for each in tokens]
    assert looks == [("keyword", "CJUMP"), ("variable", "t2"), ("label", "done")]


def test_scrolled_rows_pass_under_the_heading(open_report, tmp_path):
    source = (EXAMPLES / "squares.spg").read_text()
    (tmp_path / "a.kg").write_text(irlive.allocate(irlive.parse(source), registers=1).kanga)
    page = open_report(source, tmp_path / "a.kg")
    on_top = """() => {
        const pairs = document.getElementById("pairs"), faint = pairs.querySelector(".helper span");
        pairs.style.maxHeight = "200px";
        pairs.scrollTop += faint.getBoundingClientRect().top - pairs.getBoundingClientRect().top;
        const box = faint.getBoundingClientRect();
        return document.elementFromPoint(box.left + 2, box.top + 4).tagName;
    }"""
    assert page.evaluate(on_top) == "TH"


def test_findings_are_folded_as_verify_folds_them_and_headers_are_shown(open_report, tmp_path):
    source = (EXAMPLES / "squares.spg").read_text()
    kanga = irlive.allocate(irlive.parse(source), registers=1).kanga
    (tmp_path / "a.kg").write_text(kanga := re.sub(r"MAIN \[0\] \[\d+\]", "MAIN [0] [0]", kanga))
    page = open_report(source, tmp_path / "a.kg")
    findings = irlive.verify(irlive.parse(source), kanga).findings
    assert page.locator("#findings button").count() == len(findings) == 1
    assert page.text_content('tr[data-kanga="1"] .kanga').startswith("MAIN [0] [0]")
