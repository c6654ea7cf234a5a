"""Layers as one GeoPackage."""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyogrio import get_gdal_config_option, raw, set_gdal_config_options
from pyogrio.errors import DataLayerError, DataSourceError

from ...specs.base import Scalar
from ...specs.errors import OutputError
from ...specs.evidence import Column
from ...specs.wording import show
from ..queries import is_number
from ..safe_text import one_line, printable
from ..saving import write_through
from .layers import OutputLayer

_SYNCHRONOUS = "OGR_SQLITE_SYNCHRONOUS"
_TRIAL_BYTES = 4_000_000
_UNIT_WORDS = {"%": "percent", "count": "", "ratio": "", None: ""}


def geopackage(layers: Mapping[str, OutputLayer], crs: str | None) -> bytes:
    """Return the bytes of a GeoPackage with these layers."""
    with TemporaryDirectory() as folder, warnings.catch_warnings(), _unsynchronised():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        path = Path(folder, "layers.gpkg")
        try:
            for name, layer in layers.items():
                _add(path, name, layer, crs)
        except (DataSourceError, DataLayerError):
            _require_room(path.parent)
            raise
        return path.read_bytes()


@contextmanager
def _unsynchronised() -> Iterator[None]:
    """The draft is read back at once. Waiting for the disk after each layer took half the time."""
    before = {_SYNCHRONOUS: get_gdal_config_option(_SYNCHRONOUS)}
    set_gdal_config_options({_SYNCHRONOUS: False})
    try:
        yield
    finally:
        set_gdal_config_options(before)


def _require_room(folder: Path) -> None:
    """GDAL reports a full disk as a missing table, or in other misleading words."""
    try:
        write_through(folder / "trial", bytes(_TRIAL_BYTES))
    except OSError as error:
        raise OutputError(
            f"Cannot make the GIS layers in the temporary folder {folder.parent}: {error.strerror}. "
            "Free some space there, or name another in the environment variable TMPDIR."
        ) from error


def _add(path: Path, name: str, layer: OutputLayer, crs: str | None) -> None:
    columns = [[row[index] for row in layer.rows] for index in range(len(layer.columns))]
    kinds = {shape.geom_type for shape in layer.shapes if shape is not None}
    simple = {kind.removeprefix("Multi") for kind in kinds}
    # One type for the layer, or QGIS asks which of them to load.
    kind = "Unknown" if len(simple) > 1 else max(kinds, key=len)
    raw.write(
        path,
        shapely.to_wkb(np.array(layer.shapes, dtype=object)),
        [_typed(values) for values in columns],
        _field_names(layer.columns),
        [np.array([value is None for value in values]) for values in columns],
        layer=name,
        driver="GPKG",
        geometry_type=kind,
        promote_to_multi=kind.startswith("Multi"),
        crs=crs,
        dataset_options={"VERSION": "1.2"},  # older programs warn of later versions
        layer_options={"DESCRIPTION": one_line(layer.method)},
    )


def _field_names(columns: Sequence[Column]) -> list[str]:
    names = ["fid", "geom"]
    for column in columns:
        words = f"{column.name} {_UNIT_WORDS.get(column.unit, column.unit)}".lower()
        name = re.sub(r"[^a-z0-9]+", "_", words).strip("_") or "field"
        names.append(f"{name}_{len(names)}" if name in names else name)
    return names[2:]


def _typed(values: Sequence[Scalar | None]) -> NDArray[Any]:
    present = [value for value in values if value is not None]
    if present and all(map(is_number, present)):
        whole = all(isinstance(value, int) for value in present)
        return np.array([value or 0 for value in values], np.int64 if whole else np.float64)
    return np.array([printable(show(value)) for value in values], dtype=object)
