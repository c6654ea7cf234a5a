# Heights of a TIN of the chosen points, less the surveyed heights of checkpoints.
metrics:
  accuracy.rmse:
    about: Root mean square of the residuals, times a factor.
    unit: m
    arguments: [cover, returns, classes, noise, factor]
  accuracy.percentile:
    about: A percentile of the absolute residuals.
    unit: m
    arguments: [cover, returns, classes, noise, percentile]
  accuracy.mean: {about: Mean of the residuals., unit: m, arguments: [cover, returns, classes, noise]}
  accuracy.deviation:
    about: Sample standard deviation of the residuals.
    unit: m
    arguments: [cover, returns, classes, noise]
  checkpoints.count:
    about: Checkpoints at which the TIN gives a height.
    unit: count
    arguments: [cover, returns, classes, noise]
