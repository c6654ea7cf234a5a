# Guideline 3.3 and 3.4.6: absolute and relative accuracy, and how they are reported
parameters:
  interpolation:
    about: How heights at checkpoints are taken from the points for RMSE_V
    kind: text
    choices: [tin, idw, kriging]
    value: tin
  vegetated_interpolation:
    about: The same for the RMSE in vegetation, where the paper advises kriging
    kind: text
    choices: [tin, idw, kriging]
    formula: interpolation
  rmse_3d: {about: Required RMSE in three dimensions, unit: m, formula: "hypot(rmse_r, rmse_z)"}
  min_test_areas: {about: Fewest test areas for relative accuracy, unit: count, value: 30}

claims:
  horizontal:
    title: Horizontal
    rules: [horizontal-rmse, horizontal-95]
    rests_on: [checkpoints-agreed, checkpoint-design, checkpoint-independence, horizontal-checkpoints,
               checkpoint-horizontal-accuracy]
    wording:
      horizontal-rmse: >-
        Under the Indian guideline for assessing airborne LiDAR data quality (Gautam and others, 2025), this data was
        tested against the horizontal accuracy class of $limit_cm cm RMSE_H. The test gave RMSE_H = $value_cm cm.
  vertical:
    title: Vertical
    rules: [vertical-rmse, nva-rmse, nva-95, vva, vva-rmse, dem-nva-rmse, dem-nva-95, dem-vva]
    rests_on: [checkpoints-agreed, checkpoint-count, site-checkpoint-count, open-test-sites, vegetated-test-sites,
               checkpoint-openness, checkpoint-spacing, checkpoint-quadrants, checkpoint-design, checkpoint-accuracy,
               checkpoint-independence, site-choice]
    wording:
      vertical-rmse: >-
        Under the Indian guideline for assessing airborne LiDAR data quality (Gautam and others, 2025), this data was
        tested against the vertical accuracy class of $limit_cm cm RMSE_V. The test gave RMSE_V = $value_cm cm.
  three-dimensional:
    title: Three-dimensional
    rules: [rmse-3d]
    rests_on: [checkpoints-agreed, checkpoint-count, site-checkpoint-count, open-test-sites, checkpoint-openness,
               checkpoint-spacing, checkpoint-quadrants, checkpoint-design, checkpoint-accuracy,
               checkpoint-independence, site-choice, horizontal-checkpoints, checkpoint-horizontal-accuracy]
    wording:
      rmse-3d: >-
        Under the Indian guideline for assessing airborne LiDAR data quality (Gautam and others, 2025), this data was
        tested against the three-dimensional accuracy class of $limit_cm cm RMSE_3D. The test gave RMSE_3D = $value_cm cm.

rules:
  - id: vertical-rmse
    clause: "Guideline 3.3.2, Guideline 3"
    topic: vertical-rmse
    title: Heights are accurate with the survey's error added (RMSE_V)
    obligation: shall
    measure:
      metric: accuracy.rmse
      cover: open
      returns: all
      classes: ground_classes
      interpolation: interpolation
      survey_error: checkpoint_rmse_z
    at_most: rmse_z
    places: 3
    reading: >-
      The accuracy class is the draft's quality level. The contract may choose the interpolation here, and the
      draft's own rules keep the TIN that the terms order.
    min_sample: nva_sample
    remedy: Check the vertical datum and calibration, adjust to control points, or survey the checkpoints more accurately.

  - id: rmse-3d
    clause: "Guideline 3.3.4"
    topic: rmse-3d
    title: Points are accurate in three dimensions (RMSE_3D)
    obligation: shall
    measure:
      metric: accuracy.rmse_3d
      returns: all
      classes: ground_classes
      interpolation: interpolation
      survey_error: checkpoint_rmse_z
    at_most: rmse_3d
    reading: >-
      Equations 7 and 8 differ by the survey's error, and 8, which includes it, is taken. Unless the contract
      states a class, the limit is the horizontal and vertical ones added in quadrature.
    min_sample: nva_sample
    remedy: Fix whichever of the horizontal and vertical errors is too large.

  - id: test-areas
    clause: "Guideline 3.3.5"
    topic: test-areas
    title: Relative accuracy has enough test areas
    obligation: should
    measure: {metric: test_areas.count}
    at_least: min_test_areas
    reading: An area counts if it is open, even and gentle, and some swath has enough points in it to be tested.
    remedy: Draw more separate areas of hard, flat ground.

  - id: test-area-spread
    clause: "Guideline 3.3.5"
    title: The test areas are spread over the project
    obligation: should
    attest: The test areas for relative accuracy lie evenly over the whole area.

  - id: intraswath-range
    clause: "Guideline 3.3.5"
    topic: intraswath-range
    title: Range of heights in the cells of one swath
    obligation: should
    measure: {metric: intraswath.cell_range, cell: swath_cell}
    reported: true
    reading: The paper sets no limit and no cell size. The draft's limit on the deviation within a swath holds.
    remedy: Supply test areas of hard, flat ground, so that it can be measured.

  - id: interswath-rmsd
    clause: "Guideline 3.3.5"
    topic: interswath-rmsd
    title: RMSE of the height differences between swaths
    obligation: should
    measure: {metric: interswath.rmsd, cell: swath_cell}
    reported: true
    reading: The paper sets no limit. The draft's limit on the deviation in overlaps holds.
    remedy: Keep swath IDs in the points, so that it can be measured.

  - id: accuracy-statement
    clause: "Guideline 3.4.6"
    topic: accuracy-statement
    title: Accuracy is stated in the set form
    obligation: shall
    category: paperwork
    attest: >-
      For each of RMSE_H, RMSE_V and RMSE_3D, the report names the guideline and its year, the accuracy class tested
      and the value found, in centimetres.
    reading: This is about the vendor's report. The accuracy statement of this assessment gives the three sentences from the measured values.
