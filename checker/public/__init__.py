"""Check airborne LiDAR deliveries against standards.

    result = lidarcheck.check(lidarcheck.Project(points=["tiles"], standards=["nrcan"]))
    result.finding("nrcan", "voids")
    lidarcheck.write_reports(result, "out")

This folder installs as the root package, `lidarcheck`.
"""

import importlib
import logging
from typing import TYPE_CHECKING

__all__ = [
    "LidarcheckError",
    "Project",
    "Result",
    "Verdict",
    "__version__",
    "check",
    "evaluate",
    "load_result",
    "write_reports",
]

# The log goes nowhere until the program that imports us says where.
logging.getLogger("lidarcheck").addHandler(logging.NullHandler())

# Every worker process imports this package, so each name is loaded on first use.
_MODULES = {
    "LidarcheckError": "lidarcheck.specs.errors",
    "Project": "lidarcheck.specs.project",
    "Result": "lidarcheck.specs.result",
    "Verdict": "lidarcheck.specs.verdicts",
    "check": "lidarcheck.checker.api",
    "evaluate": "lidarcheck.checker.api",
    "load_result": "lidarcheck.checker.api",
    "write_reports": "lidarcheck.reports.output",
}

if TYPE_CHECKING:
    from lidarcheck.checker.api import check, evaluate, load_result
    from lidarcheck.reports.output import write_reports
    from lidarcheck.specs.errors import LidarcheckError
    from lidarcheck.specs.project import Project
    from lidarcheck.specs.result import Result
    from lidarcheck.specs.verdicts import Verdict

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version("lidarcheck")
        if name not in _MODULES:
            raise AttributeError(f"module 'lidarcheck' has no attribute '{name}'")
        return getattr(importlib.import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return __all__
