"""The contracts: rule set, project, measurement, result and the metric catalogue."""
