"""Widens a result to 5 000 tiles and 10 000 defects, and gives its page's size and the time it takes to open.

python benchmarks/review_page.py lidarcheck-demo/result.json    # needs the test extra, and chromium
"""

import shutil
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

import shapely
from playwright.sync_api import sync_playwright

from lidarcheck.adapters.results import read_result
from lidarcheck.checker.api import PICTURES
from lidarcheck.reports.html import render
from lidarcheck.specs.result import Result

TILES, DEFECTS, TILE = 5000, 10_000, 1000


def corner(number: int) -> tuple[int, int]:
    return 500_000 + number % 100 * TILE, 5_500_000 + number // 100 * TILE


def widened(result: Result) -> Result:
    files = []
    for number, file in zip(range(TILES), cycle(result.files)):
        x, y = corner(number)
        files.append(
            file.model_copy(update={"name": f"{number}_{file.name}", "bounds": (x, y, x + TILE, y + TILE)})
        )
    defects = []
    for number, defect in zip(range(DEFECTS), cycle(result.defects)):
        tile = number % TILES
        x, y = (axis + 300 * (1 + number // TILES) for axis in corner(tile))
        changes = {"id": f"{defect.kind}-{number}", "x": x, "y": y, "files": [files[tile].name]}
        changes["outline"] = shapely.to_wkt(shapely.Point(x, y).buffer(20, quad_segs=4), 1)
        changes["view"] = defect.view if number < PICTURES else None
        defects.append(defect.model_copy(update=changes))
    return result.model_copy(update={"files": files, "defects": defects})


def main(path: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        report = Path(folder, "report.html")
        print(f"{report.write_bytes(render(widened(read_result(path)))) / 1e6:.1f} MB")
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        for _ in range(3):
            page = browser.new_page()
            start = time.perf_counter()
            page.goto(report.as_uri())
            page.wait_for_selector("#list .row")
            page.evaluate("new Promise(requestAnimationFrame)")
            print(f"{time.perf_counter() - start:.1f} s until the list is drawn")
            page.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
