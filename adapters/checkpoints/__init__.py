"""Surveyed checkpoints from a table or a vector file, in metres in the plane."""

from .land_cover import land_class
from .model import Checkpoint, CheckpointSet
from .pairs import Pair, PairTable, read_pairs
from .reading import read_checkpoints

__all__ = ["Checkpoint", "CheckpointSet", "Pair", "PairTable", "land_class", "read_checkpoints", "read_pairs"]
