"""Vector files of the formats that agencies use, read so that none can name another file or a server."""

from .layer import Layer
from .layer_choice import LayerChoice
from .polygons import read_polygons
from .reading import VECTOR_SUFFIXES, read_layer, read_layers

__all__ = ["VECTOR_SUFFIXES", "Layer", "LayerChoice", "read_layer", "read_layers", "read_polygons"]
