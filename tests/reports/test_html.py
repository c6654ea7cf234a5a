"""The page is opened from a local file in headless Chromium, where a script works it as a reader would."""

import html
import json
import re
import shutil
import subprocess
from base64 import b64encode
from hashlib import sha256

import pytest

from lidarcheck.reports.html import render
from tests.reports.evidence_cases import HOSTILE, surveyed
from tests.reports.results import finding, full_standard, standard

READER = """
const seen = {}, refused = [];
document.addEventListener("securitypolicyviolation", (event) => refused.push(event.violatedDirective));
addEventListener("error", (event) => refused.push(event.message));
addEventListener("load", () => {
  const filters = document.getElementById("filters");
  const visible = () => [...document.querySelectorAll("#matrix tbody tr")].filter((row) => row.offsetHeight);
  const title = (row) => row.querySelector("summary").textContent.replace("Title of ", "");
  const titles = () => visible().map(title);
  const choose = (choices) => {
    filters.querySelector("button").click();
    for (const [name, words] of Object.entries(choices)) {
      const field = filters.elements[name];
      field.value = field.options ? [...field.options].find((option) => option.text === words).value : words;
      field.dispatchEvent(new Event("input", {bubbles: true}));
    }
    return titles();
  };
  seen.all = titles().length;
  seen.failing = choose({verdict: "Fail"});
  seen.counter = document.getElementById("shown").textContent;
  seen.both = choose({verdict: "Fail", standard: "beta@1.0:ql1"});
  seen.open = choose({verdict: "Failing or unresolved", standard: "beta@1.0:ql1"}).length;
  seen.recommended = choose({obligation: "Recommended"});
  seen.paperwork = choose({category: "Paperwork"});
  seen.close = choose({verdict: "Close pass"});
  seen.search = choose({words: "RIVIERE crue"});
  seen.cleared = choose({}).length;
  choose({verdict: "Pass"});
  document.querySelector("#failures a").click();
  const target = document.querySelector("tr:target");
  seen.linked = [target.offsetHeight > 0, target.querySelector("details").open, title(target)];
  seen.sections = [...document.querySelectorAll("h2")].map((heading) => heading.textContent);
  seen.deadLinks = [...document.links].filter((link) => !document.getElementById(link.hash.slice(1))).length;
  seen.figures = [...document.querySelectorAll("figure > svg")].filter((svg) => svg.clientHeight > 50).length;
  seen.name = document.querySelector("h1").textContent;
  seen.scripts = document.scripts.length;
  seen.sideways = document.documentElement.scrollWidth > innerWidth;
  seen.requests = performance.getEntriesByType("resource").length;
  setTimeout(() => (document.body.textContent = JSON.stringify({...seen, refused})), 100);
});
"""


@pytest.fixture(scope="module")
def made():
    survey = surveyed(HOSTILE, name=HOSTILE)
    papers = standard(
        finding("permit", category="paperwork", close=True, note="Crue de la rivière."), id="gamma"
    )
    return survey.model_copy(
        update={"standards": [*survey.standards, full_standard("heights", id="beta"), papers]}
    )


@pytest.fixture(scope="module")
def seen(made, tmp_path_factory):
    browser = shutil.which("chromium")
    if not browser:
        pytest.skip("Chromium is not installed (apt-get install chromium)")
    folder = tmp_path_factory.mktemp("browser")
    digest = b64encode(sha256(READER.encode()).digest()).decode()
    page = render(made).decode().replace("script-src ", f"script-src 'sha256-{digest}' ", 1)
    page = page.replace("<title>", f"<script>{READER}</script><title>", 1)
    (folder / "report.html").write_text(page, encoding="utf-8")
    offline = [
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--no-proxy-server",
    ]
    options = [
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        f"--user-data-dir={folder / 'profile'}",
        *offline,
    ]
    options += ["--window-size=1280,900", "--virtual-time-budget=2000", "--dump-dom"]
    command = [browser, *options, (folder / "report.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, check=True).stdout
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", shown, re.DOTALL)[1]))


def test_outcome_and_failures_come_first(seen):
    assert seen["sections"][:4] == ["Outcome", "What to do", "Review", "Failures"]


def test_the_matrix_starts_with_every_rule_and_returns_to_it(seen, made):
    assert seen["all"] == seen["cleared"] == sum(len(each.findings) for each in made.standards)


def test_the_verdict_filter_keeps_failures_apart_from_advice(seen):
    assert seen["failing"] == ["density-coverage", "voids", "interswath", "interswath"]
    assert seen["counter"] == f"4 of {seen['all']} rules"


def test_filters_combine(seen, made):
    unsettled = [
        f for f in made.standards[1].findings if f.verdict in ("fail", "error", "review", "not-checked")
    ]
    assert (seen["both"], seen["open"]) == (["interswath"], len(unsettled))


def test_rules_are_found_by_obligation_category_and_closeness(seen):
    assert (seen["recommended"], seen["paperwork"], seen["close"]) == (
        ["swath-overlap"],
        ["permit"],
        ["permit"],
    )


def test_search_ignores_case_accents_and_order_and_reads_folded_detail(seen):
    assert seen["search"] == ["permit"]


def test_a_failure_leads_to_its_rule_even_when_filtered_out(seen):
    assert seen["linked"] == [True, True, "density-coverage"]
    assert seen["deadLinks"] == 0


def test_it_shows_its_figures_and_asks_for_nothing(seen):
    assert (seen["figures"], seen["requests"], seen["refused"], seen["sideways"]) == (11, 0, [], False)


def test_another_partys_text_stays_text(seen):
    assert seen["name"] == HOSTILE.replace("\x1b\udcff", "\\x1b\\xff")
    assert seen["scripts"] == 3


def test_the_file_refers_to_nothing_outside_itself(made):
    page = render(made).decode()
    assert {
        target[:5] if target[0] != "#" else "#" for target in re.findall(r'(?:href|src)="(.*?)"', page)
    } == {"#", "data:"}
    assert not re.search(r"https?:|url\(|@import", page)
    assert "<b>&amp;" not in page
