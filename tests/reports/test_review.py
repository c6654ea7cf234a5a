"""A buyer reviews a delivery in a real browser, and checks it again with what the page saved."""

import json
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from typer.testing import CliRunner

from lidarcheck.checker.cli import app
from lidarcheck.reports.html import render
from lidarcheck.specs.defects import Defect
from lidarcheck.specs.result import PointFile
from tests.reports.evidence_cases import HOSTILE, surveyed

NAME = '=Zoë "Z" <img src=x onerror=alert(1)>, </script>'
OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server"]


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        pytest.skip("Chromium is not installed (apt-get install chromium)")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def page(browser):
    """Fails the test on any script error, dialog or request beyond the file."""
    page, trouble = browser.new_context(viewport={"width": 1300, "height": 900}).new_page(), []
    page.set_default_timeout(120_000)
    for event in ("pageerror", "dialog"):
        page.on(event, lambda what: trouble.append(str(what)))
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda request: request.url.startswith("http") and trouble.append(request.url))
    yield page
    assert trouble == []


def open_review(page, path):
    page.goto(path.as_uri())
    page.click("nav a[href='#review']")


def save(page, folder):
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def colours_in(page, canvas):
    pixels = "c.getContext('2d').getImageData(0, 0, c.width, c.height).data"
    script = f"c => new Set(new Uint32Array({pixels}.buffer)).size"
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.eval_on_selector(canvas, script)


def test_a_buyer_takes_delft_to_a_decision_on_every_place(page, samples, tmp_path):
    def check(*options):
        points = samples.parent / "real-surveys/delft/points"
        command = ["check", points, "-s", "geobc:ql2", "-s", "nrcan", "--workers", "1", "--format", "html"]
        run = CliRunner().invoke(
            app, list(map(str, [*command, "--out", tmp_path, *options])), catch_exceptions=False
        )
        assert run.exit_code == 1, run.output
        result = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
        return result, {f"{s['id']}.{f['rule']}": f for s in result["standards"] for f in s["findings"]}

    first, before = check()
    count = len(first["defects"])
    assert before["geobc.voids"]["verdict"] == "review"
    open_review(page, tmp_path / "report.html")
    assert min(colours_in(page, canvas) for canvas in ("#map", "#hillshade", "#intensity")) > 100

    page.click("[data-decision=waive]")
    expect(page.locator("#progress")).to_have_text(f"0 of {count} decided")  # no name yet
    page.fill("#by", NAME)
    page.fill("#note", NAME)
    page.click("[data-decision=waive]")
    page.keyboard.press("a")
    page.reload()
    expect(page.locator("#progress")).to_have_text(f"2 of {count} decided")
    page.locator("#list").focus()
    for _ in range(page.locator("#list details").count() - 1):
        page.keyboard.press("Shift+A")
    expect(page.locator("#progress")).to_have_text(f"{count} of {count} decided")
    decisions = save(page, tmp_path)

    page.get_by_role("tab", name="Classification sample").click()
    for _ in range(page.locator("#list .row").count()):
        page.fill("#answer [name=wrong]", "0")
        page.keyboard.press("Enter")
    sheet = save(page, tmp_path)

    page.get_by_role("tab", name="Declarations").click()
    page.select_option("select[name='nrcan.checkpoint-history']", "not met")
    page.locator("select[name='nrcan.checkpoint-history'] + input").fill(NAME)
    page.fill("input[name='nrcan.checkpoint_rmse_z']", "2 cm")
    form = save(page, tmp_path)

    second, after = check("--decisions", decisions, "--review-sheet", sheet, "--form", form)
    assert [d["decision"]["by"] for d in second["defects"]] == [NAME] * count
    assert second["defects"][0]["decision"]["note"] == NAME
    verdicts = {
        "geobc.voids": ("pass", "attested"),
        "nrcan.duplicates": ("waived", "measured"),
        "nrcan.checkpoint-history": ("fail", "attested"),
        "nrcan.checkpoint-accuracy": ("pass", "declared"),
    }
    assert {rule: (after[rule]["verdict"], after[rule]["basis"]) for rule in verdicts} == verdicts
    assert (
        before["nrcan.classification-accuracy"]["measured"],
        after["nrcan.classification-accuracy"]["measured"],
    ) == (None, 0)

    page.evaluate("localStorage.clear()")
    open_review(page, tmp_path / "report.html")
    page.reload()
    expect(page.locator("#progress")).to_have_text(f"{count} of {count} decided")
    expect(page.locator("#said")).to_contain_text(f"waived by {NAME} on")
    assert page.locator("main img").count() == 0


def test_ten_thousand_defects_stay_text_and_can_be_found_on_the_map(page, tmp_path):
    def corner(number):
        return 500_000 + number % 100 * 1000, 5_500_000 + number // 100 * 1000

    files = [
        PointFile(name=f"{HOSTILE} {n}", bounds=(*corner(n), *(c + 1000 for c in corner(n))))
        for n in range(5000)
    ]
    texts = dict.fromkeys(("cause", "note"), HOSTILE) | {"rules": [HOSTILE], "files": [HOSTILE]}
    defects = [
        Defect(
            id=f"void-{n}",
            kind="void",
            name=f"Void {n}",
            action="refly",
            verdict="review",
            x=corner(n // 2)[0] + 500,
            y=corner(n // 2)[1] + n % 2 * 500,
            **texts,
        )
        for n in range(10_000)
    ]
    made = surveyed(HOSTILE).model_copy(update={"files": files, "defects": defects})
    (path := tmp_path / "report.html").write_bytes(render(made))
    open_review(page, path)
    assert page.locator("#list .row").count() == 100
    expect(page.locator("#no-pictures")).to_contain_text("--pictures")

    page.locator("#map").click()
    expect(page.locator("#what")).to_contain_text("Void 5")
    spot = page.locator("#pointer").text_content()
    page.mouse.down()
    box = page.locator("#map").bounding_box()
    page.mouse.move(box["x"] + 300, box["y"] + 100, steps=3)
    page.mouse.up()
    page.locator("#map").hover()
    assert page.locator("#pointer").text_content() != spot

    page.fill("#by", "Buyer")
    page.check("#whole")
    page.click("[data-decision=reject]")
    assert save(page, tmp_path).read_text(encoding="utf-8").count('"reject"') == 10_000
    assert page.locator("main img").count() == 0
