# How the points cover the tested area: the buffered AOI, or else the data's outline, less water.
arguments:
  density: {about: The density that a cell must reach., unit: points/m2}
  area: {about: Area of the smallest empty square that is a void., unit: m2, positive: true}
  swath_widths: {about: A further buffer as a multiple of the swath width., unit: ratio, default: 0}
  coverages:
    about: How many swaths are meant to cover each spot. Unstated, one is assumed, and a miss that more would explain is in doubt.
    unit: count
    optional: true
    positive: true
  accepts:
    about: The causes of a void that are acceptable. One that the points only suggest is left to a person.
    kind: texts
    choices: [water, dark surface, shadow, filled by another swath]
    default: [water, dark surface, filled by another swath]
  void_area:
    about: Area of the smallest void. If given, acceptable voids are left out, and not only water.
    unit: m2
    optional: true
    positive: true
  radius:
    about: If given, a point counts for a cell only within this distance of the cell's centre.
    unit: m
    optional: true
    positive: true
metrics:
  water.present:
    about: Whether the area may hold water, by any polygon, breakline, water point or gap that looks like water.
    kind: flag
  area.size: {about: "Area of the AOI, or else of the data's outline.", unit: km2}
  coverage.share:
    about: Share of the buffered AOI, less water, that the data reaches. Needs an AOI.
    unit: "%"
    arguments: [buffer, swath_widths, tolerance]
  density.by_swath:
    about: Density in the central part of the thinnest swath, times the coverages; at most that of all swaths together.
    unit: points/m2
    arguments: [returns, noise, buffer, centre, coverages, void_area, accepts]
  density.spacing_by_swath:
    about: One over the square root of the density by swath.
    unit: m
    arguments: [returns, noise, buffer, centre, coverages, void_area, accepts]
  density.mean: {about: Points over area., unit: points/m2, arguments: [returns, classes, noise, buffer, void_area, accepts]}
  density.spacing:
    about: One over the square root of the mean density.
    unit: m
    arguments: [returns, classes, noise, buffer, void_area, accepts]
  density.cell_share:
    about: Share of grid cells that reach a density.
    unit: "%"
    arguments: [returns, classes, noise, buffer, cell, density, void_area, accepts]
  density.under_canopy:
    about: Density of the given ground classes where most pulses give several returns.
    unit: points/m2
    arguments: [classes, noise, buffer]
  spacing.delaunay:
    about: A percentile of each point's mean Delaunay edge length.
    unit: m
    arguments: [returns, classes, noise, buffer, percentile, void_area, accepts]
  spacing.voronoi_density:
    about: A percentile of one over each point's Voronoi area. The opposite percentile is shown beside it.
    unit: points/m2
    arguments: [returns, classes, noise, buffer, percentile, void_area, accepts]
  regularity.aggregate:
    about: Share of cells that hold a point from the central part of any swath.
    unit: "%"
    arguments: [returns, classes, noise, buffer, cell, radius, centre, void_area, accepts]
  regularity.by_swath:
    about: Share of cells in a swath's central part that hold one of its points, in the worst swath.
    unit: "%"
    arguments: [returns, classes, noise, buffer, cell, radius, centre, void_area, accepts]
  voids.count: {about: Unacceptable voids in all swaths together., unit: count, noun: void, arguments: [returns, noise, buffer, area, accepts]}
  voids.share: {about: Share of the tested area in unacceptable voids., unit: "%", arguments: [returns, noise, buffer, area, accepts]}
  voids.short_of_swaths:
    about: Area of the squares in which fewer swaths have a point than are meant to.
    unit: m2
    arguments: [returns, noise, buffer, area, coverages, accepts]
  voids.in_swaths:
    about: Unacceptable voids in the central part of single swaths. Those that another swath fills are listed too.
    unit: count
    noun: void
    arguments: [returns, noise, buffer, area, centre, accepts]
