# Screens of the points, for defects that the texts forbid in words.
arguments:
  catch_all:
    about: Classes besides 0 and 1 that may hold a point whose own class is not ordered.
    kind: numbers
    default: []
  step: {about: The smallest step that counts., unit: m, default: 0.1, positive: true}
  low_top: {about: The height at which low vegetation (class 3) ends., unit: m, positive: true}
  medium_top: {about: The height at which medium vegetation (class 4) ends., unit: m, positive: true}
metrics:
  screens.cloud:
    about: Places where cloud, fog or smoke gave the returns, and not the land.
    unit: count
    noun: [patch of cloud or fog, patches of cloud or fog]
    arguments: [noise, buffer]
  screens.outliers:
    about: Points far above or below the surface that are neither noise class nor withheld.
    unit: count
    noun: outlier
    arguments: [noise]
  screens.ground_objects:
    about: Buildings, bridges and scrub in the ground class.
    unit: count
    noun: [object in the ground, objects in the ground]
    arguments: [noise, buffer]
  screens.ground_gaps:
    about: Patches of bare ground that are left out of the ground class.
    unit: count
    noun: [gap in the ground, gaps in the ground]
    arguments: [noise, catch_all, buffer]
  screens.near_duplicates:
    about: Pulses that are displaced copies of others, or were invented from them.
    unit: count
    noun: [displaced copy, displaced copies]
  screens.tile_steps:
    about: Edges at which the ground of two point tiles steps. Without the given classes, the lowest points are the ground.
    unit: count
    noun: [step between tiles, steps between tiles]
    arguments: [classes, step]
  screens.vegetation_bands:
    about: Share of the points of class 3, 4 or 5 that lie outside its band of height, in the worst class and km².
    unit: "%"
    arguments: [noise, low_top, medium_top]
