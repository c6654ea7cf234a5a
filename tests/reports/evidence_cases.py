"""Results with evidence of known shape, for the figures and the two reports that show them."""

import numpy as np
import shapely

from lidarcheck.specs.evidence import Column, EvidenceGrid, EvidenceTable
from lidarcheck.specs.measurement import Figure, Place
from tests.reports.results import figure, result, standard, tile

WEST, SOUTH = 500_000, 5_400_000
HOSTILE = "<script>document.title='x'</script><b>&amp; {{ 7*7 }} (\\) \x1b\udcff"


def table(title, names, rows, shapes=()):
    columns = [
        Column(name=name) if isinstance(name, str) else Column(name=name[0], unit=name[1]) for name in names
    ]
    geometries = [shape.wkt for shape in shapes]
    return EvidenceTable(
        title=title, method=f"Method of {title}", columns=columns, rows=rows, geometries=geometries
    )


def grid(title, values, unit, cell=20):
    """`values` is an array whose first row is the southernmost."""
    rows, columns = np.indices(np.shape(values)).reshape(2, -1)
    fields = {"title": title, "method": f"Method of {title}", "unit": unit, "cell": cell}
    return EvidenceGrid.from_cells(columns + WEST // cell, rows + SOUTH // cell, np.ravel(values), **fields)


def density_rule(target=2):
    aim = [Figure(name="density to reach", value=target, unit="points/m2")]
    fields = {"figures": aim, "evidence": ["density"], "metric": "density.cell_share"}
    return figure("density-coverage", "fail", 80, 90, "%", "at_least", **fields)


def checkpoints(*residuals, name="CP"):
    rows = [
        [f"{name}{n}", "open", dz, "" if dz is not None else "outside the data"]
        for n, dz in enumerate(residuals)
    ]
    spots = [shapely.Point(WEST + 30 * n, SOUTH + 20 * n) for n in range(len(rows))]
    return table(
        "Checkpoints", ["Checkpoint", "Cover", ("Residual", "m"), "Not counted because"], rows, spots
    )


def surveyed(text="Tile", **fields):
    """Every kind of figure. `text` goes wherever another party's words can."""
    box = shapely.box(WEST, SOUTH, WEST + 200, SOUTH + 200)
    swaths = [shapely.box(WEST + x, SOUTH, WEST + x + 120, SOUTH + 200) for x in (0, 80)]
    void = shapely.box(WEST + 50, SOUTH + 50, WEST + 60, SOUTH + 60)
    evidence = {
        "areas": table("Areas", ["Area"], [["AOI"]], [box]),
        "density": grid("Density", [[0.5, 1.5], [2.0, 5.0]], "points/m2"),
        "heights": checkpoints(0.03, -0.12, None, name=text),
        "shifts": table(
            "Horizontal checkpoints", ["Checkpoint", "Residual x", "Residual y"], [[text, 0.1, -0.2]]
        ),
        "voids": table("Voids", ["Void", ("Area", "m2"), "Excuse"], [[1, 100.0, "none"]], [void]),
        "swaths": table("Swaths", ["Swath", "Kind"], [[text, "line"], ["2", "line"]], swaths),
        "pairs": table("Swath pairs", ["Pair", ("RMSD", "m")], [[text, 0.11], ["Swaths 2 and 3", 0.01]]),
        "steps": grid("Swath differences", [[0.11, -0.01]], "m", cell=10),
    }
    places = [Place(name=text, value=0.11)]
    rules = [
        figure("nva-rmse", "pass", 0.0875, 0.1, metric="accuracy.rmse", evidence=["heights"]),
        figure("horizontal-rmse", "pass", 0.22, 0.35, metric="horizontal.rmse", evidence=["shifts"]),
        density_rule(),
        figure("voids", "fail", 1, 0, "count", metric="voids.count", evidence=["voids"], remedy=text),
        figure(
            "swath-overlap", "pass", 33, 15, "%", "at_least", metric="swaths.overlap", evidence=["swaths"]
        ),
        figure(
            "interswath",
            "fail",
            0.11,
            0.08,
            metric="interswath.rmsd",
            evidence=["pairs", "steps"],
            places=places,
        ),
    ]
    usual = {"evidence": evidence, "files": [tile(text)], "notes": [text]}
    return result(standard(*rules), **usual | fields)
