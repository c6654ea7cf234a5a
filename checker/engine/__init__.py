"""Loads, resolves and judges rules. It knows nothing of LiDAR."""
