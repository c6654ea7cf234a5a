# The design of the checkpoint survey, accuracy in detail, and horizontal accuracy.
arguments:
  cover:
    about: The checkpoints that count. Horizontal ones are corners and targets; all means open and vegetated.
    kind: text
    choices: [open, vegetated, horizontal, all]
  area: {about: Area of the square about a checkpoint that is examined., unit: m2, default: 25, positive: true}
  site:
    about: Area of a test site. Checkpoints are clustered into sites of at most this area; without it the AOI is one site.
    unit: km2
    optional: true
    positive: true
  least: {about: The fewest checkpoints of each land-cover class that a site needs., unit: count}
  surface: {about: The classes that mark the water surface., kind: numbers}
metrics:
  checkpoints.outside: {about: Checkpoints outside the AOI. Needs an AOI., unit: count, planned: true}
  checkpoints.reused: {about: Checkpoints that share a name or a position with a control point., unit: count, planned: true}
  checkpoints.control: {about: Control points in the checkpoint table., unit: count, planned: true}
  checkpoints.slope:
    about: Slope of the plane through the ground points about a checkpoint; the steepest.
    unit: deg
    arguments: [cover, area]
    planned: true
  checkpoints.obstructed:
    about: Open-terrain checkpoints whose square holds multiple returns or points well above the ground.
    unit: count
    arguments: [noise, area]
    planned: true
  checkpoints.horizon:
    about: The highest angle above the horizon at which an open-terrain checkpoint sees points.
    unit: deg
    arguments: [noise]
    planned: true
  checkpoints.spacing:
    about: The least distance between two checkpoints of one land cover, as a share of their site's diagonal.
    unit: "%"
    arguments: [site]
    planned: true
  checkpoints.quadrant_share:
    about: The least share of a site's checkpoints in one quadrant of its bounding rectangle.
    unit: "%"
    arguments: [site]
    planned: true
  checkpoints.sites:
    about: Test sites that hold enough checkpoints of each land-cover class found in them.
    unit: count
    arguments: [cover, site, least]
    planned: true
  accuracy.class_rmse:
    about: Root mean square of the residuals, times a factor, in the worst land-cover class.
    unit: m
    arguments: [cover, returns, classes, noise, factor]
    planned: true
  accuracy.class_percentile:
    about: A percentile of the absolute residuals in the worst land-cover class.
    unit: m
    arguments: [cover, returns, classes, noise, percentile]
    planned: true
  accuracy.normality:
    about: The Shapiro-Wilk p-value of the residuals. Their skew is shown beside it.
    unit: ratio
    arguments: [cover, returns, classes, noise]
    planned: true
  bathymetry.rmse:
    about: Root mean square of the residuals of submerged checkpoints on a TIN of the given bed classes, times a factor.
    unit: m
    arguments: [classes, factor]
    planned: true
  bathymetry.depth:
    about: Root mean square of the depths of submerged checkpoints.
    unit: m
    arguments: [surface]
    planned: true
  bathymetry.density:
    about: Points of the given bed classes over the area that the water-surface classes cover.
    unit: points/m2
    arguments: [classes, surface]
    planned: true
  horizontal.rmse: {about: "Radial root mean square error, times a factor.", unit: m, arguments: [factor], planned: true}
