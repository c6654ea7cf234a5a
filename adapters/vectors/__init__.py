"""Shapefiles, GeoPackages, GeoJSON, KML and GML, read so that none can name another file or a server."""

from .layer import Layer
from .polygons import read_polygons
from .reading import VECTOR_SUFFIXES, read_layer, read_layers

__all__ = ["VECTOR_SUFFIXES", "Layer", "read_layer", "read_layers", "read_polygons"]
