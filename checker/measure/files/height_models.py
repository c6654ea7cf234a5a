"""Tells the tiles of a height model from the hillshades and other rasters that lie among them."""

from collections.abc import Mapping
from pathlib import Path

import shapely
from shapely.affinity import affine_transform

from ....adapters.delivery import DeliveredFile
from ....adapters.rasters import Raster
from ..paperwork.file_roles import roles_of


def companions(product: str, paths: Mapping[str, Path], rasters: Mapping[str, Raster]) -> list[str]:
    """Name the rasters among a product's files that are something else, such as hillshades.

    Their ground must be covered by the product's own tiles. A name alone is not enough: it may be a place's.
    """
    others = [
        name
        for name, raster in rasters.items()
        if raster.data_type == "uint8" or _named_otherwise(product, name, paths[name])
    ]
    own = shapely.STRtree([_outline(raster) for name, raster in rasters.items() if name not in others])
    if not len(own):
        return []

    def beside(raster: Raster) -> bool:
        outline = _outline(raster)
        shared = shapely.area(shapely.intersection(own.geometries[own.query(outline)], outline)).sum()
        return raster.data_type == "uint8" if outline.is_empty else bool(shared > outline.area / 2)

    return [name for name in others if beside(rasters[name])]


def _named_otherwise(product: str, name: str, path: Path) -> bool:
    roles = roles_of(DeliveredFile(path, tuple(name.split("/")[:-1])))
    return bool(roles) and product not in roles


def _outline(raster: Raster) -> shapely.Polygon:
    if raster.transform is None:
        return shapely.Polygon()
    a, b, x, d, e, y = raster.transform
    return affine_transform(shapely.box(0, 0, raster.columns, raster.rows), [a, b, d, e, x, y])
