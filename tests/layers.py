"""Vector files as GDAL writes them, in any of its formats."""

import warnings

import numpy as np
import pyogrio
import pyproj
import shapely

UTM = pyproj.CRS(3157).to_wkt()
_DRIVERS = {".gdb": "OpenFileGDB", ".sqlite": "SQLite", ".dxf": "DXF"}


def write_layer(path, shapes, crs="EPSG:3157", fields=None, **options):
    """Adds a layer where the file is there already."""
    path.parent.mkdir(parents=True, exist_ok=True)
    fields = fields or {}
    columns = [np.array(values, object if isinstance(values[0], str) else None) for values in fields.values()]
    kind = shapes[0].geom_type + " Z" * shapes[0].has_z
    options = {"driver": _DRIVERS.get(path.suffix), "append": path.exists(), **options}
    with warnings.catch_warnings(action="ignore"):
        pyogrio.raw.write(
            path, shapely.to_wkb(shapes), columns, list(fields), geometry_type=kind, crs=crs, **options
        )
    return path
