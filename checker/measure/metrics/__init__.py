"""A module for each family of metrics. `core/registry.py` finds them."""
