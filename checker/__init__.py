"""Check airborne LiDAR deliveries against standards."""

from ..specs.errors import LidarcheckError
from ..specs.result import Result
from .api import check, evaluate

__all__ = ["LidarcheckError", "Result", "check", "evaluate"]
