# 7.2 Density and spacing, and the duplicates of 7.5
rules:
  - id: density
    clause: "7.2.1, Table 3"
    topic: density
    title: Ground points are dense enough
    obligation: shall
    measure: {metric: density.mean, returns: all, classes: ground_classes}
    above: anpd
    reading: >-
      The text speaks of single returns, usually last ones; every ground point is counted, whichever return it is.
      The mean must exceed the value of Table 3; equalling it fails.
    remedy: Recover more ground in classification, or fly further lines.

  - id: density-coverage
    clause: "7.2.1"
    topic: density-coverage
    title: Most sample areas reach the ground density
    obligation: shall
    measure: {metric: density.cell_share, returns: all, classes: ground_classes, cell: density_cell, density: anpd}
    at_least: 65
    reading: Every cell of a grid stands in for the random sample. A cell that equals the density reaches it.
    remedy: Recover more ground in the cells that fall short, or fly them again.

  - id: canopy-ground-density
    clause: "7.2.1"
    topic: canopy-ground-density
    title: Density of ground points under canopy
    obligation: should
    measure: {metric: density.under_canopy, classes: ground_classes}
    reported: true
    reading: The text does not ask for this value. It shows whether vegetation explains a low density.
    remedy: Classify the ground, so that its density can be measured.

  - id: spacing
    clause: "7.2.2, Table 3"
    topic: spacing
    title: Ground points are close enough together
    obligation: shall
    measure: {metric: density.spacing, returns: all, classes: ground_classes}
    at_most: nps
    reading: The mean spacing comes from the ground density, as in the glossary. The "≥ 10" printed for QL5 is taken as at most 10 m.
    remedy: Recover more ground in classification, or fly further lines.

  - id: track-spacing
    clause: "7.2.2, 8.7"
    topic: track-spacing
    title: Difference of along-track and cross-track spacing
    obligation: should
    measure: {metric: spacing.track_difference}
    reported: true
    reading: The text wants spacing measured in both directions, and sets no limit on their difference.
    remedy: Keep swath IDs and times in the points, so that it can be measured.

  - id: duplicates
    clause: "7.5"
    topic: duplicates
    title: No two points share a position
    obligation: shall
    measure: {metric: duplicates.count}
    at_most: 0
    reading: >-
      Points with the withheld flag are left out. Copies that the Branch accepts need a waiver. Different pulses that
      round to one position are a circumstance that it may accept, so they are left to a person.
    remedy: Remove the surplus copies.
