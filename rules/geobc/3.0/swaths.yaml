# 7.3 Relative accuracy, and the overlap of 5.3
parameters:
  swath_cell: {about: Cell in which swaths are compared, unit: m, formula: "max(2, ceil(2 * nps))"}
  max_swath_shift: {about: Largest horizontal offset between two swaths, unit: m, value: 0.35}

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
      Name hard, flat surfaces with --test-areas. If they miss too, put stray points in class 7 or fix the sensor's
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
    review_if: {at_least: "0.8 * min_overlap"}
    reading: >-
      The text sets the overlap to plan for, and hills and drift take some of that. The narrowest that was flown is
      judged, and a shortfall of up to a fifth is left to a person. The limit is 30 % unless the project sets
      vegetated, which makes it 50 %.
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

  - id: swath-shift
    clause: "7.3.2"
    topic: swath-shift
    title: Overlapping swaths lie in the same place
    obligation: shall
    screen: true
    measure: {metric: interswath.shift}
    at_most: max_swath_shift
    reading: >-
      The clause wants swaths aligned, on inclined planes too, and sets no horizontal limit. Over 0.35 m is left to
      a person; a contract with a horizontal accuracy should set max_swath_shift to it.
    remedy: Calibrate the boresight or process the trajectory again, then remake the tiles of these pairs.
