"""gis/: a GeoTIFF for each grid of a result, and a GeoPackage of all that has a place."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator

from ...specs.evidence import EvidenceGrid
from ...specs.result import Result
from ...specs.wording import counted, sentences
from .. import evidence
from ..safe_text import one_line
from .geopackage import geopackage
from .layers import OutputLayer, defect_layer, failing_cells, failure_layer, table_layer, tile_layer
from .rasters import geotiff, picture

_PACKAGE = "evidence.gpkg"


def render(result: Result) -> dict[str, bytes]:
    """Return the files of the gis folder, by name."""
    files: dict[str, bytes] = {}
    contents = []
    for key, grid in result.evidence.items():
        if isinstance(grid, EvidenceGrid) and (image := geotiff(grid, result.crs)):
            name = _free_name(grid.title, _ids(result, key), [file.removesuffix(".tif") for file in files])
            files[f"{name}.tif"] = image
            contents.append((f"{name}.tif", "", grid.title, _labels(result, key), grid.method))
    if view := result.overview:
        for name, png in (("hillshade", view.hillshade), ("intensity", view.intensity)):
            files[f"{name}.tif"] = picture(png, view.bounds, result.crs)
            contents.append(
                (
                    f"{name}.tif",
                    "",
                    name.capitalize(),
                    "",
                    "Of the first returns, as grey values for display.",
                )
            )
    layers: dict[str, OutputLayer] = {}
    for key, layer in _layers(result):
        name = _free_name(layer.title, _ids(result, key), layers)
        layers[name] = layer
        left_out = f"{counted(layer.left_out, 'more feature')} left out." if layer.left_out else ""
        method = sentences(f"{layer.method.rstrip('.')}.", left_out)
        contents.append((_PACKAGE, name, layer.title, _labels(result, key), method))
    if layers:
        files[_PACKAGE] = geopackage(layers, result.crs)
    return files | {"contents.csv": _listing(contents)} if files else {}


def _layers(result: Result) -> Iterator[tuple[str, OutputLayer]]:
    """With the key of the evidence that each is made of."""
    yield from (
        ("", layer) for layer in (tile_layer(result), failure_layer(result), defect_layer(result)) if layer
    )
    for key, item in result.evidence.items():
        if isinstance(item, EvidenceGrid):
            found = [failing_cells(item, target) for target in evidence.density_targets(result, key)]
        else:
            found = [table_layer(item)]
        yield from ((key, layer) for layer in found if layer)


def _ids(result: Result, key: str) -> Iterable[str]:
    return dict.fromkeys(standard.id for standard in evidence.citing(result, key))


def _labels(result: Result, key: str) -> str:
    return ", ".join(standard.label for standard in evidence.citing(result, key))


def _free_name(title: str, standards: Iterable[str], taken: Collection[str]) -> str:
    wanted = re.sub(r"[^a-z0-9]+", "_", " ".join([title, *standards]).lower()).strip("_")[:60] or "evidence"
    name, copy = wanted, 1
    while name in taken:
        copy += 1
        name = f"{wanted}_{copy}"
    return name


def _listing(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["File", "Layer", "Content", "Standards", "Method"])
    # The apostrophe keeps a spreadsheet from running a cell as a formula.
    writer.writerows([re.sub(r"^(?=[=+@-])", "'", one_line(cell)) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")
