# Heights of a surface through the chosen points, less the surveyed heights of checkpoints.
arguments:
  interpolation:
    about: How the height at a checkpoint is taken from the points. It may name a parameter.
    kind: text
    choices: [tin, idw, kriging]
    default: tin
    settable: true
  survey_error: {about: "RMSE of the checkpoint survey, added in quadrature.", unit: m, default: 0}
metrics:
  accuracy.rmse:
    about: Root mean square of the residuals, times a factor.
    unit: m
    arguments: [cover, returns, classes, noise, interpolation, factor, survey_error]
  accuracy.percentile:
    about: A percentile of the absolute residuals.
    unit: m
    arguments: [cover, returns, classes, noise, interpolation, percentile]
  accuracy.mean:
    about: Mean of the residuals.
    unit: m
    arguments: [cover, returns, classes, noise, interpolation]
  accuracy.bias:
    about: Size of the mean of the residuals, whatever its sign.
    unit: m
    arguments: [cover, returns, classes, noise, interpolation]
  accuracy.largest:
    about: The largest absolute residual.
    unit: m
    arguments: [cover, returns, classes, noise, interpolation]
  accuracy.deviation:
    about: Sample standard deviation of the residuals.
    unit: m
    arguments: [cover, returns, classes, noise, interpolation]
  accuracy.normality:
    about: The Shapiro-Wilk p-value of the residuals. Their skew is shown beside it.
    unit: ratio
    arguments: [cover, returns, classes, noise, interpolation]
  accuracy.class_rmse:
    about: Root mean square of the residuals, times a factor, in the worst land-cover class.
    unit: m
    arguments: [cover, returns, classes, noise, interpolation, factor]
  accuracy.class_percentile:
    about: A percentile of the absolute residuals in the worst land-cover class.
    unit: m
    arguments: [cover, returns, classes, noise, interpolation, percentile]
  accuracy.rmse_3d:
    about: The horizontal RMSE and the vertical RMSE in open terrain, added in quadrature.
    unit: m
    arguments: [returns, classes, noise, interpolation, survey_error]
  checkpoints.count:
    about: Checkpoints in the buffered AOI at which the TIN gives a height. Those on one mark count once.
    unit: count
    noun: usable checkpoint
    arguments: [cover, returns, classes, noise, buffer]
  accuracy.report:
    about: >-
      Checkpoints listed with their measured and surveyed coordinates and residuals, and with the count, mean,
      deviation and RMSE of each axis. Heights are those of one cover; positions those that horizontal.rmse judges.
    unit: count
    noun: listed checkpoint
    arguments: [cover, returns, classes, noise]
