"""A module for each family of metrics. `frame/registry.py` finds them."""
