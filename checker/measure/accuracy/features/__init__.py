"""Finds surveyed features in the points, for horizontal accuracy."""
