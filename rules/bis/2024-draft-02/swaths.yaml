# 5.3 Relative accuracy
parameters:
  max_intraswath: {about: Largest deviation of heights within a swath, unit: m, value: 0.07}
  max_interswath: {about: Largest deviation of heights in an overlap, unit: m, value: 0.10}
  swath_cell: {about: Cell in which swaths are compared, unit: m, value: 2, positive: true}
  max_swath_shift: {about: Largest horizontal offset between two swaths, unit: m, formula: "rmse_r if stated(rmse_r) else 0.35"}

rules:
  - id: intraswath
    clause: "5.3, 4.1.6 b"
    topic: intraswath
    title: A swath is smooth on hard, flat surfaces
    obligation: shall
    measure: {metric: intraswath.deviation}
    at_most: max_intraswath
    places: 2
    reading: The deviation is from the patch's plane, rounded to the centimetre. The proposed 7 cm applies unless the contract states a value.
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
    title: No swath lies above its neighbour
    obligation: shall
    screen: true
    measure: {metric: interswath.offset, cell: swath_cell}
    at_most: max_interswath
    reading: >-
      The draft's deviation halves a step, so one of 0.19 m would meet every level. A mean offset above the same
      limit is left to a person.
    remedy: Run a strip adjustment on these pairs, then remake their tiles.

  - id: swath-shift
    clause: "5.3, 5.2"
    topic: swath-shift
    title: Overlapping swaths lie in the same place
    obligation: shall
    screen: true
    measure: {metric: interswath.shift}
    at_most: max_swath_shift
    reading: >-
      The draft tests overlaps in height only. Swaths that lie further apart than the contract's horizontal RMSE,
      or 0.35 m without one, are left to a person.
    remedy: Calibrate the boresight or process the trajectory again, then remake the tiles of these pairs.
