"""Points as plain columns."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Surface(IntEnum):
    """What a return came from, by its LAS class."""

    GROUND = 2
    LOW_VEGETATION = 3
    MEDIUM_VEGETATION = 4
    HIGH_VEGETATION = 5
    BUILDING = 6
    WATER = 9


@dataclass(frozen=True, eq=False)
class Cloud:
    """Points in absolute metres, in the order flown. Clouds share columns: never change one in place."""

    x: Floats
    y: Floats
    z: Floats
    time: Floats
    """Adjusted standard GPS time."""
    source_id: NDArray[np.uint16]
    classification: NDArray[np.uint8]
    return_number: NDArray[np.uint8]
    number_of_returns: NDArray[np.uint8]
    intensity: NDArray[np.uint16]
    scan_angle: NDArray[np.float32]
    """Degrees from nadir, negative to the left of the aircraft."""
    scan_direction: Mask
    """True while the beam sweeps from left to right."""
    edge_of_flight_line: Mask
    overlap: Mask
    withheld: Mask
    synthetic: Mask
    key_point: Mask
    channel: NDArray[np.uint8]

    def __len__(self) -> int:
        return len(self.x)

    def columns(self) -> dict[str, NDArray[Any]]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def select(self, which: Mask | Indices | slice) -> "Cloud":
        return Cloud(**{name: column[which] for name, column in self.columns().items()})

    def replace(self, **columns: ArrayLike) -> "Cloud":
        """A cloud with other values in some columns. A single value fills its column."""
        filled = {
            name: np.broadcast_to(values, len(self)).astype(getattr(self, name).dtype)
            for name, values in columns.items()
        }
        return dataclasses.replace(self, **filled)

    @staticmethod
    def concat(clouds: Iterable["Cloud"]) -> "Cloud":
        parts = [cloud.columns() for cloud in clouds]
        return Cloud(**{name: np.concatenate([part[name] for part in parts]) for name in parts[0]})

    def pulses(self) -> Indices:
        """The pulse that each point belongs to, counted from 0."""
        starts = np.zeros(len(self), bool)
        starts[1:] = (np.diff(self.time) != 0) | (np.diff(self.source_id) != 0) | (np.diff(self.channel) != 0)
        return np.cumsum(starts, dtype=np.intp)
