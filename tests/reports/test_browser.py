import shutil

import numpy as np
import pytest
from typer.testing import CliRunner

from synthetic.mixtures import Mixture, rows_of, table_of, wilson
from thermaudit.cli.main import app
from thermaudit.reports import write_reports

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.mark.skipif(not CHROMIUM, reason="no Chromium on the PATH")
def test_a_referee_reaches_a_cells_working_wide_and_narrow(audited, tmp_path):
    playwright = pytest.importorskip("playwright.sync_api")
    index = write_reports([audited("gerasymchuk-2019")], tmp_path)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        for width in (1280, 360):
            page = browser.new_page(viewport={"width": width, "height": 800})
            requests, errors = [], []
            page.on("request", lambda request, seen=requests: seen.append(request.url))
            page.on("console", lambda message, seen=errors: seen.append(message.text))
            page.goto(index.as_uri())
            page.click("h2 a")
            page.click("#finding-1 h3 a")
            page.click("td:target > button")
            working = page.locator(":popover-open")
            assert all(text in working.inner_text() for text in ("0.0310", "0.17193", "5.716 ± 0.0005", "Bounds"))
            assert working.locator("math").first.bounding_box()["width"] > 50
            assert "✗" in page.inner_text("td:target > button")
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)").count(True) == 14
            assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]
            broken = "[...document.links].filter(a => a.hash && !document.querySelector(a.hash)).map(a => a.hash)"
            assert page.evaluate(broken) == []
            assert [url for url in requests if not url.startswith(("file:", "data:"))] == errors == []
        browser.close()


@pytest.mark.skipif(not CHROMIUM, reason="no Chromium on the PATH")
def test_the_index_of_consistency_tests_sorts(tmp_path):
    playwright = pytest.importorskip("playwright.sync_api")
    mixture = Mixture(lambda x, T: wilson(x, 0.35, 0.6))
    for name, points in (("a", 11), ("b", 9), ("c", 101)):
        (tmp_path / f"{name}.csv").write_text(table_of(rows_of(mixture.isotherm(np.linspace(0, 1, points)))))
    CliRunner().invoke(app, ["consistency", str(tmp_path), "--out", str(tmp_path / "out"), "--no-plots"])
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=CHROMIUM, args=OFFLINE).new_page(
            viewport={"width": 360, "height": 800}
        )
        page.goto((tmp_path / "out/index.html").as_uri())
        for order in (["b.csv", "a.csv", "c.csv"], ["c.csv", "a.csv", "b.csv"]):
            page.click("text=Points")
            assert page.locator("td.file").all_inner_texts() == order
        page.click("tbody a")
        assert "c.csv" in page.inner_text("h1")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
