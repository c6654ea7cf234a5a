"""A simulated survey, for the demo, the tests and the benchmarks.

It shares no code with the measuring, so that it can serve as the truth.

A scene's features are drawn in local metres from its south-west corner. All else is in absolute
metres: `Scene.ground`, lines, clouds, checkpoints, and the polygons given to faults and writers.
`Scene.place` and `Scene.box` turn local shapes into absolute ones.
"""

from . import example, faults, rasters
from .checkpoint_survey import field_survey, with_landmarks
from .flight import Flight, FlightLine
from .ground_truth import SimulatedCheckpoint, checkpoints, write_checkpoints, write_polygons
from .las_writer import Format, write_file, write_swaths, write_tiles
from .point_cloud import Cloud
from .reference_system import DEFAULT_CRS
from .scanner import simulate
from .scene import Building, Scene, Target

__all__ = [
    "DEFAULT_CRS",
    "Building",
    "Cloud",
    "Flight",
    "FlightLine",
    "Format",
    "Scene",
    "SimulatedCheckpoint",
    "Target",
    "checkpoints",
    "example",
    "faults",
    "field_survey",
    "rasters",
    "simulate",
    "with_landmarks",
    "write_checkpoints",
    "write_file",
    "write_polygons",
    "write_swaths",
    "write_tiles",
]

Checkpoint, Line = SimulatedCheckpoint, FlightLine
"""Their names in 0.1.0."""
