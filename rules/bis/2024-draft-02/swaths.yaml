# 5.3 Relative accuracy
parameters:
  max_intraswath: {about: Largest deviation of heights within a swath, unit: m, value: 0.07}
  max_interswath: {about: Largest deviation of heights in an overlap, unit: m, value: 0.10}
  swath_cell: {about: Cell in which swaths are compared, unit: m, value: 2, positive: true}

rules:
  - id: intraswath
    clause: "5.3, 4.1.6 b"
    topic: intraswath
    title: A swath is smooth on hard, flat surfaces
    obligation: shall
    measure: {metric: intraswath.deviation}
    at_most: max_intraswath
    places: 2
    reading: The deviation is from the patch's plane, rounded to the centimetre. The proposed 7 cm applies unless the contract states a figure.
    remedy: Check the sensor's range noise and calibration, and fly the listed swaths again if it persists.

  - id: interswath
    clause: "5.3, 4.1.6 b"
    topic: interswath
    title: Heights match where swaths overlap
    obligation: shall
    measure: {metric: interswath.deviation, cell: swath_cell}
    at_most: max_interswath
    places: 2
    reading: >-
      The deviation is of both swaths' points from one plane, rounded to the centimetre. An offset between
      the swaths shows in it at about half its size.
    remedy: Run a strip adjustment on these pairs, then remake their tiles.

  - id: interswath-offset
    clause: "5.3"
    topic: interswath-offset
    title: Mean offset between overlapping swaths
    obligation: should
    measure: {metric: interswath.offset, cell: swath_cell}
    reported: true
    remedy: Keep swath IDs in the points, so that it can be measured.
