"""Checkpoints at chosen spots of a simulated scene."""

from lidarcheck.checker.demo import SimulatedCheckpoint, write_checkpoints


def mark(scene, name, x, y, cover="open", above=0.0, site=""):
    """At local coordinates, surveyed `above` the true ground."""
    x, y = x + scene.origin[0], y + scene.origin[1]
    return SimulatedCheckpoint(name, x, y, float(scene.ground([x], [y])[0]) + above, cover, site)


def surveyed(project, points, folder):
    return project.model_copy(update={"checkpoints": str(write_checkpoints(points, folder / "points.csv"))})


def figures(measurement):
    return {figure.name: figure.value for figure in measurement.figures}


def rows(measurement, title):
    """Each row of an evidence table as a mapping, by its first cell."""
    table = next(each for each in measurement.evidence if each.title == title)
    return {row[0]: dict(zip((c.name for c in table.columns), row, strict=True)) for row in table.rows}
