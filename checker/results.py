"""Puts a result together, with what is needed to trace it."""

import datetime
import platform
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..adapters.digests import sha256_of
from ..specs.result import InputFile, Result
from .engine.contract import Standard
from .engine.judging import Sources

_MEASURING_LIBRARIES = ("laspy", "lazrs", "numpy", "pyproj", "pythoncdt", "scipy", "shapely")


def judged(standards: Iterable[Standard], sources: Sources, **fields: Any) -> Result:
    libraries = ("lidarcheck", *(_MEASURING_LIBRARIES if sources.has_delivery else ()))
    return Result(
        mode="check" if sources.has_delivery else "evaluate",
        created=datetime.datetime.now(datetime.UTC).replace(microsecond=0),
        software={name: version(name) for name in libraries} | {"python": platform.python_version()},
        standards=[standard.judge(sources) for standard in standards],
        evidence=sources.evidence,
        **fields,
    )


def input_file(role: str, path: str | Path) -> InputFile:
    return InputFile(role=role, path=str(path), sha256=sha256_of(Path(path)))
