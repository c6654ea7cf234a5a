"""Surveyed checkpoints from a table or a vector file, in metres in the plane."""

from .model import Checkpoint, CheckpointSet
from .reading import read_checkpoints

__all__ = ["Checkpoint", "CheckpointSet", "read_checkpoints"]
