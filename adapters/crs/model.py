"""What a file stores about its CRS, and what that means."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class WktRecord:
    """One WKT, as a LAS record stores it."""

    text: str
    user_id: str = "LASF_Projection"
    extended: bool = False  # stored in an EVLR

    @property
    def official(self) -> bool:
        return self.user_id == "LASF_Projection"


@dataclass(frozen=True)
class CrsRecords:
    """All that a LAS file stores about its CRS, not yet interpreted."""

    wkts: tuple[WktRecord, ...] = ()
    geo_keys: tuple[int, ...] = ()  # the whole GeoTIFF key directory, four numbers to an entry
    geo_doubles: tuple[float, ...] = ()
    geo_ascii: str = ""
    wkt_flag: bool = False


@dataclass(frozen=True)
class CrsDescription:
    """The meaning of a CRS, part by part.

    Whatever the file does not state is None. Parts that could be read are given in every state.
    """

    state: Literal["stated", "absent", "unreadable", "conflicting"] = "stated"
    problem: str = ""
    has_wkt: bool = False
    wkt_version: int | None = None
    name: str = "none"
    horizontal_datum: str | None = None
    epoch: str | None = None
    projection: str | None = None
    utm_zone: int | None = None
    horizontal_unit: str | None = None
    vertical_unit: str | None = None
    vertical_datum: str | None = None
    geoid: str | None = None
    horizontal_wkt: str | None = None
    metres_per_unit: float | None = None
    metres_per_z_unit: float | None = None
