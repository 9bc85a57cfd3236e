"""Opens the HTML pages in headless Chromium."""

import shutil

import pytest


@pytest.fixture(scope="package")
def browser():
    executable = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if not executable:
        pytest.skip("Chromium is not installed")
    driver = pytest.importorskip("playwright.sync_api")
    with driver.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture(scope="package")
def window(browser):
    """The tests share one, as opening it takes longer than most of them."""
    return browser.new_context(offline=True, viewport={"width": 1366, "height": 768})


@pytest.fixture
def open_report(window, cli, tmp_path):
    page, problems = window.new_page(), []
    page.on("pageerror", problems.append)
    page.on("request", lambda sent: sent.url.startswith("file:") or problems.append(sent.url))

    def show(source, *kanga):
        assert cli("report", "-", *kanga, "-o", tmp_path / "report.html", stdin=source).status == 0
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield show
    page.close()
    assert problems == []
