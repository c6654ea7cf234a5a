# 7.3 Relative accuracy, and the overlap of 5.3
parameters:
  swath_cell: {about: Cell in which swaths are compared, unit: m, formula: "max(2, ceil(2 * nps))"}

rules:
  - id: intraswath
    clause: "7.3.1, Table 4"
    topic: intraswath
    title: A swath is smooth on hard, flat surfaces
    obligation: shall
    measure: {metric: intraswath.range, patch: 50}
    at_most: max_intraswath
    reading: The statistic is the whole range of heights in a patch, after its slope is removed.
    remedy: >-
      Name hard, flat surfaces with --test-areas. If they miss too, put stray points in class 7 or mend the sensor's
      range noise and fly again.

  - id: interswath-rmsd
    clause: "7.3.2, Table 4"
    topic: interswath
    title: Swaths give the same heights where they overlap (RMSD)
    obligation: shall
    measure: {metric: interswath.rmsd, cell: swath_cell}
    at_most: max_interswath_rmsd
    reading: >-
      No cell size is given. Planes are compared in cells of twice the spacing, and of at least 2 m. The worst pair
      of swaths is judged.
    remedy: Check the boresight, run a strip adjustment on the listed pairs, and deliver their tiles again.

  - id: interswath-max
    clause: "7.3.2, Table 4"
    topic: interswath-max
    title: Overlapping swaths nowhere differ much
    obligation: shall
    measure: {metric: interswath.max, cell: swath_cell}
    at_most: max_interswath
    reading: >-
      The difference is that of two swaths' planes in one cell, not of single points. An isolated excess that the
      Branch accepts needs a waiver.
    remedy: Look at the listed spots. Unless the ground changed between passes, run a strip adjustment on those pairs.

  - id: swath-overlap
    clause: "5.3"
    topic: swath-overlap
    title: Neighbouring swaths overlap enough
    obligation: shall
    category: acquisition
    measure: {metric: swaths.overlap}
    at_least: min_overlap
    reading: >-
      The text sets the overlap to plan for; the narrowest that was flown is judged. The limit is 30 % unless the
      project sets vegetated, which makes it 50 %.
    remedy: Fly a further line between the listed swaths.

  - id: vegetated-overlap
    clause: "5.3"
    topic: vegetated-overlap
    title: The overlap is enough for vegetated land, unless the land is open
    obligation: shall
    category: acquisition
    when: not stated(vegetated) and min_overlap == 30
    measure: {metric: swaths.overlap}
    at_least: 50
    otherwise: review
    reading: >-
      Only open urban land is let off with 30 %. Where the contract names neither the land nor another overlap, less
      than 50 % is left to a person.
    remedy: Add the profile urban or vegetated, as in geobc:ql2+urban. Over vegetation, fly further lines.
