"""Check airborne LiDAR deliveries against standards."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["LidarcheckError", "Result", "check", "evaluate"]
_MODULES = {
    "LidarcheckError": "..specs.errors",
    "Result": "..specs.result",
    "check": ".api",
    "evaluate": ".api",
}

if TYPE_CHECKING:
    from ..specs.errors import LidarcheckError
    from ..specs.result import Result
    from .api import check, evaluate
else:

    def __getattr__(name: str) -> object:
        """On first use, since every worker process imports this package and needs none of them."""
        if name not in __all__:
            raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
        return getattr(import_module(_MODULES[name], __name__), name)
