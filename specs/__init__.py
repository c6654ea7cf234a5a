"""The data that the parts exchange: rule set, project, measurement, result and the metric catalogue."""
