"""Measures a delivery. It knows nothing of any standard."""
