"""Finds a delivery's inputs by their names and their content, and says what is in doubt."""

from .file_accounts import accounts
from .model import Choose, Discovery, Doubt, FoundInput
from .search import discover

__all__ = ["Choose", "Discovery", "Doubt", "FoundInput", "accounts", "discover"]
