"""report.html in a real browser."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright
from reporting import calculated_subjects, conserved

from landmrv.reports.render import render_report

CLIPPED = """() => [document.documentElement, ...document.querySelectorAll('.frame, .working, .symbols, dd')]
    .filter(part => part.scrollWidth > part.clientWidth + 1).map(part => part.innerText.slice(0, 60))"""


@pytest.fixture
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        stop = pytest.fail if os.environ.get("LANDMRV_REQUIRE_SHARED") else pytest.skip
        stop("chromium is not installed")
    with sync_playwright() as playwright:
        # Containers run as root, where chromium's own sandbox cannot start.
        yield playwright.chromium.launch(executable_path=chromium, args=["--no-sandbox"])


@pytest.mark.slow
def test_the_page_fits_desktops_and_phones_asks_for_nothing_and_leads_to_each_value(browser, tmp_path):
    strata = ["Bosque_inundable_de_la_margen_izquierda_del_caño_grande_sector_norte"]
    strata += [f"estrato {number}" for number in range(20)]
    *_, subject = calculated_subjects(*conserved(strata, 2), "es")
    report = tmp_path / "report.html"
    report.write_bytes(render_report(subject)["report.html"])

    for width in (1280, 820, 360):
        page = browser.new_page(viewport={"width": width, "height": 800})
        requests, complaints = [], []
        page.on("request", lambda request, seen=requests: seen.append(request.url))
        page.on("console", lambda message, seen=complaints: seen.append(message.text))
        page.goto(report.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
        assert complaints == []
        assert page.evaluate(CLIPPED) == []
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 4

    # A value whose own working is folded away: following it must unfold that.
    folded = page.locator("details .working").last
    assert not folded.is_visible()
    page.locator(f'.working a[href="#{folded.get_attribute("id")}"]').first.click()
    assert folded.is_visible()
    assert page.locator(".draft").bounding_box()["y"] == 0
