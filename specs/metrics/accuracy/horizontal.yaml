# Positions in the data, less the surveyed positions of checkpoints.
metrics:
  horizontal.rmse:
    about: Radial root mean square error, times a factor, from a table of pairs or from features found in the points.
    unit: m
    arguments: [noise, factor]
  horizontal.count: {about: Horizontal checkpoints that have a measured position., unit: count, noun: horizontal checkpoint, arguments: [noise]}
