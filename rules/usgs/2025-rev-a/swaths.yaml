# Positional Accuracy Validation: the horizontal statement, and relative accuracy
parameters:
  swath_cell: {about: Cell for relative accuracy, unit: m, formula: "2 * ceil(anps)"}
  max_intraswath: {about: "Largest RMSD within a swath, which Table 2 keeps in step with rmse_z", unit: m, formula: "0.6 * rmse_z"}
  max_interswath: {about: "Largest RMSD between swaths, which Table 2 keeps in step with rmse_z", unit: m, formula: "0.8 * rmse_z"}
  wide_step: {about: Area of overlap over which a step counts as widespread, unit: m2, value: 2000, positive: true}
  max_swath_shift: {about: Largest horizontal offset between two swaths, unit: m, value: 0.35}

rules:
  - id: validation
    clause: Positional Accuracy Validation
    title: Accuracy is verified before classification
    obligation: shall
    category: paperwork
    attest: Absolute and relative vertical accuracy were verified before any class or product was made, and a report gives the methods.

  - id: horizontal-statement
    clause: Absolute Horizontal Accuracy
    title: Horizontal accuracy is stated in the ASPRS form
    obligation: shall
    category: paperwork
    attest: The report states the horizontal accuracy class and the tested RMSE in the words of the ASPRS standard of 2024.

  - id: horizontal-rmse
    clause: Absolute Horizontal Accuracy
    topic: horizontal-rmse
    title: Horizontal RMSE
    obligation: should
    measure: {metric: horizontal.rmse}
    reported: true
    reading: No limit is set. The value serves to check the producer's statement.
    remedy: Supply horizontal checkpoints.

  - id: intraswath
    clause: Intraswath Precision, Table 2
    topic: intraswath
    title: A swath is smooth on hard surfaces
    obligation: shall
    measure: {metric: intraswath.corrected_range, cell: swath_cell, patch: "100 * swath_cell ** 2", slope: 2}
    at_most: max_intraswath
    reading: >-
      The statistic is the RMS of the signed, slope-corrected ranges in about 100 cells. The correction overshoots on
      a slope, so patches are sought on ground under 2°, and an excess that overshoot may explain is left to a person.
    remedy: Check the sensor's range noise and calibration, and fly the listed swaths again if it persists.

  - id: precision-areas
    clause: Intraswath Precision
    topic: precision-areas
    title: A shapefile gives the producer's test areas and their values
    obligation: shall
    category: paperwork
    measure:
      metric: deliverables.missing_fields
      keywords: [intraswath, intra swath, precision, smooth surface]
      formats: [shp]
      columns: ['minimum: .*min.*', 'maximum: .*max.*', 'RMSDz: .*rms.*']
      spelling: free
    at_most: 0
    reading: The text does not name the fields, so one that is not recognised is left to a person.
    remedy: Deliver the sample polygons with the least, greatest and RMS corrected range of each.

  - id: precision-sampling
    clause: Intraswath Precision
    title: The producer tested every lift and sensor
    obligation: shall
    category: paperwork
    attest: >-
      The sample areas are polygons of about 100 cells on hard surfaces with single returns. They cover each lift of
      each aircraft and sensor, and the left, middle and right of the swath where the land allows.

  - id: interswath-rmsd
    clause: Interswath (Overlap) Consistency, Table 2
    topic: interswath
    title: Heights match where swaths overlap
    obligation: shall
    measure: {metric: interswath.rmsd, cell: swath_cell, slope: 10}
    at_most: max_interswath
    otherwise: review
    reading: >-
      Each pair is compared on open ground under 10°, outside water, plane against plane. Table 2 gives the value, but the
      text decides on the separation images and excuses snow and temporal polygons, so an excess is left to a person.
    remedy: Run a strip adjustment on these pairs, then remake their tiles.

  - id: interswath-local
    clause: Interswath (Overlap) Consistency
    topic: interswath-local
    title: Open, level overlap is within the first colour break
    obligation: shall
    measure: {metric: interswath.max, cell: swath_cell, slope: 10}
    at_most: max_interswath
    otherwise: review
    reading: >-
      Larger differences fail only where they are joined and widespread, which a person judges from the map.
      The text gives 8 cm; other levels follow Table 2, as the images' colours do.
    remedy: Run a strip adjustment on these pairs, then remake their tiles.

  - id: interswath-max
    clause: Interswath (Overlap) Consistency
    topic: interswath-max
    title: Open, level overlap is within the second colour break
    obligation: shall
    measure: {metric: interswath.max, cell: swath_cell, slope: 10, wide: wide_step}
    at_most: "2 * max_interswath"
    otherwise: review-unless-sure
    reading: >-
      A larger difference fails where it is joined, widespread and follows the flight lines: here, a step across the
      overlap that covers wide_step. A smaller one is left to a person. Snow or a temporal polygon needs a waiver.
    remedy: Run a strip adjustment on these pairs, then remake their tiles.

  - id: swath-shift
    clause: Interswath (Overlap) Consistency
    topic: swath-shift
    title: Overlapping swaths lie in the same place
    obligation: shall
    screen: true
    measure: {metric: interswath.shift}
    at_most: max_swath_shift
    reading: >-
      The text wants swaths to agree throughout, and sets no horizontal limit. Over 0.35 m is left to a person; a
      contract with a horizontal accuracy should set max_swath_shift to it.
    remedy: Calibrate the boresight or process the trajectory again, then remake the tiles of these pairs.

  - id: interswath-overall
    clause: Interswath (Overlap) Consistency
    title: The separation images show no pattern along the flight lines
    obligation: shall
    attest: >-
      Over the whole work unit, wooded and steep ground included, the swath separation images show no joined,
      widespread differences that follow the flight lines. Water, snow and temporal polygons do not count.
