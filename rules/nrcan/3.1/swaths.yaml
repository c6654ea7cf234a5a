# 6.4.6 Relative accuracy
parameters:
  swath_cell: {about: Cell for relative accuracy, unit: m, formula: "ceil(2 * anps)"}
  max_swath_shift: {about: Largest horizontal offset between two swaths, unit: m, formula: rmse_r}

rules:
  - id: intraswath
    clause: "6.4.6, 6.2.3, Table 18"
    topic: intraswath
    title: A swath is smooth on hard, flat surfaces
    obligation: shall
    measure: {metric: intraswath.cell_range, cell: swath_cell, patch: 50}
    at_most: "0.6 * rmse_z"
    reading: >-
      The statistic is the RMS of each cell's height range, after the patch's slope is removed. Patches may lie
      anywhere across a swath, so keep test areas within its usable width.
    remedy: Check the sensor's range noise and calibration, and fly the listed swaths again if it persists.

  - id: interswath-rmsd
    clause: "6.4.6, 6.2.3, Table 18"
    topic: interswath
    title: Heights match where swaths overlap
    obligation: shall
    measure: {metric: interswath.rmsd, cell: swath_cell}
    at_most: "0.8 * rmse_z"
    reading: Each pair is compared on open ground, plane against plane, so that slope does not count as error.
    remedy: Run a strip adjustment on these pairs, then remake their tiles.

  - id: interswath-max
    clause: "6.4.6, 6.2.3, Table 18"
    topic: interswath-max
    title: Overlapping swaths nowhere differ much
    obligation: shall
    measure: {metric: interswath.max, cell: swath_cell}
    at_most: "1.6 * rmse_z"
    reading: The largest difference of two swaths in one open cell is judged, plane against plane.
    remedy: Run a strip adjustment on these pairs, then remake their tiles.

  - id: swath-shift
    clause: "6.4.6, 6.2.3"
    topic: swath-shift
    title: Overlapping swaths lie in the same place
    obligation: shall
    screen: true
    measure: {metric: interswath.shift}
    at_most: max_swath_shift
    reading: >-
      The clause wants returns to be consistent across overlaps, and tests heights only. Swaths that lie further
      apart than the horizontal RMSE are left to a person.
    remedy: Calibrate the boresight or process the trajectory again, then remake the tiles of these pairs.
