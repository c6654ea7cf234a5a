# How metrics bear on each other, for comparing rule sets without data. A name may hold a *.

# The topic that a need of this name is about.
needs: {anpd: density, rmse_z: nva-rmse, rmse_r: horizontal-rmse}

# Arguments that move a figure a little and leave its meaning, so that limits still compare.
incidental:
  "*": [noise, buffer, keywords, void_area]
  "accuracy.*": [returns, classes]
  "checkpoints.*": [returns, classes, area]
  "interswath.*": [cell, slope]
  "intraswath.*": [cell, patch, slope]
  "names.*": [corner_unit, size]
  "tiles.misfits": [anchor, oblong, sheets]

# How an empty list reads, where that is not "none".
empty_means: {classes: all}

# What to know before taking a figure at face value.
remarks:
  - metrics: [density.mean, density.spacing, density.cell_share, spacing.delaunay, spacing.voronoi_density]
    arguments: {classes: [2]}
    says: It counts ground points only, which takes more pulses than the same value for first returns.
  - metrics: [spacing.voronoi_density]
    says: It is a low percentile of the density, which takes more pulses than the same value for the mean.

# Arguments that hold regular expressions. Of `name_patterns`, one must match each file's name.
expressions: [patterns, columns]
name_patterns: {names.faults: patterns, names.other_faults: patterns}

# No delivery is without faults under two values of this argument.
exclusive: {tiles.misfits: size}

# The first figure is never above the second.
ordered:
  - [raster.finest_cell, raster.coarsest_cell]

# `counter` counts the points that have one of the codes in `codes`; `lister` lists the codes found.
# The flag `widener` makes either look at more points.
tallies:
  - {counter: classes.count, codes: classes, lister: classes.present, widener: withheld, noun: class}

# A delivery that meets `given` also meets `then`.
implications:
  - given: {metric: swaths.unflagged_overlap, limits: {at_most: 0}}
    then: {metric: flags.count, arguments: {flag: overlap}, limits: {at_least: 1}}
    because: Where swaths overlap, some points must then carry the overlap flag.
  - given: {metric: flags.count, arguments: {flag: overlap}, limits: {at_least: 1}}
    then: {metric: las.point_format, limits: {one_of: [6, 7, 8, 9, 10]}}
    because: Only point formats 6 to 10 have that flag.
  - given: {metric: las.point_format, limits: {one_of: [6, 7, 8, 9, 10]}}
    then: {metric: las.version, limits: {none_of: ["1.0", "1.1", "1.2", "1.3"]}}
    because: Those formats came with LAS 1.4.
