"""Rasters against the points, and water in the DEM."""
