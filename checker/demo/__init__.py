"""A simulated survey, for the demo and the tests."""
