"""Rasters' headers and digests, and the one pass over all their cells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ....adapters.rasters import Raster, RasterContents, describe_raster, files_of, read_contents
from ....specs.errors import InputError
from ..core.memoising import once
from ..core.survey import Survey
from ..core.tasks import Task


@once
def header_of(survey: Survey, path: Path) -> Raster | InputError:
    try:
        return describe_raster(path)
    except InputError as error:
        return error


def with_digests(survey: Survey, rasters: Sequence[Raster]) -> list[Raster]:
    digests = survey.tasks.digests([files_of(raster) for raster in rasters])
    return [replace(raster, digest=digest) for raster, digest in zip(rasters, digests, strict=True)]


@dataclass(frozen=True)
class ReadContents(Task[RasterContents]):
    stage = "Reading rasters"
    raster: Raster
    metres_per_value: float | None
    above_sea: bool

    def run(self) -> RasterContents:
        return read_contents(self.raster, self.metres_per_value, self.above_sea)
