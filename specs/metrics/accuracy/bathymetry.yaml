# The bed under water.
arguments:
  surface: {about: The classes that mark the water surface., kind: numbers}
  fixed: {about: The error allowed at no depth., unit: m}
  per_depth: {about: "The error allowed for each metre of depth, added in quadrature.", unit: ratio}
metrics:
  bathymetry.within:
    about: Submerged checkpoints whose residual on a TIN of the given bed classes is within the error allowed at their depth.
    unit: "%"
    arguments: [classes, surface, fixed, per_depth]
  bathymetry.depth: {about: Depth of the shallowest submerged checkpoint., unit: m, arguments: [surface]}
  bathymetry.density:
    about: Points of the given bed classes over the area that the water-surface classes cover.
    unit: points/m2
    arguments: [classes, surface]
