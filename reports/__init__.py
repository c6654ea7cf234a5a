"""Renderings of one result. Nothing here measures or judges."""
