# Heights of the DEM, less the surveyed heights of checkpoints.
arguments:
  cover:
    about: The checkpoints that count. All means open and vegetated.
    kind: text
    choices: [open, vegetated, all]
metrics:
  dem.rmse:
    about: Root mean square of the DEM's residuals at checkpoints, times a factor.
    unit: m
    arguments: [cover, factor]
  dem.percentile:
    about: A percentile of the DEM's absolute residuals at checkpoints.
    unit: m
    arguments: [cover, percentile]
