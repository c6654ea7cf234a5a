# Checkpoints and absolute vertical accuracy
parameters:
  vendor_checkpoints:
    about: The checkpoints were found in the delivery
    kind: flag
    measure: {metric: inputs.from_vendor, role: checkpoints}
  vegetated: {about: The area has vegetated land, kind: flag, value: true}
  min_open_checkpoints: {about: Fewest checkpoints in open terrain, unit: count, formula: "checkpoints_by_area(min(area, 10000))"}
  min_vegetated_checkpoints: {about: Fewest checkpoints in vegetation, unit: count, formula: "30 if vegetated else 0"}
  nva_sample: {about: Fewest checkpoints on which an NVA may pass; the number required has a rule of its own, unit: count, value: 20}
  checkpoint_area: {about: Even ground needed about a checkpoint, unit: m2, formula: "(5 * anps) ** 2"}
  checkpoint_rmse_z: {about: Vertical RMSE of the checkpoint survey, unit: m, declared: true}
  survey_error: {about: What the checkpoint survey adds to an RMSE, unit: m, formula: "checkpoint_rmse_z if stated(checkpoint_rmse_z) else 0"}

tables:
  checkpoints_by_area:
    unit: count
    match: up-to
    rows: [[1000, 30], [2000, 40], [3000, 50], [4000, 60], [5000, 70], [6000, 80], [7000, 90], [8000, 100], [9000, 110], [10000, 120]]

claims:
  vertical:
    title: Vertical
    rules: [nva-rmse, vva, vva-rmse, dem-nva-rmse, dem-vva, dem-vva-rmse]
    rests_on: [checkpoints-agreed, checkpoint-count, open-checkpoints, vegetated-checkpoints, checkpoints-inside,
               checkpoint-openness, checkpoint-slope, checkpoint-roughness, checkpoint-horizon, checkpoint-surfaces,
               checkpoint-independence, checkpoint-quadrants, survey-error]

rules:
  - id: checkpoints-agreed
    clause: Checkpoints
    title: The checkpoints in the delivery were surveyed apart from the points
    obligation: shall
    category: paperwork
    when: vendor_checkpoints
    attest: >-
      The checkpoints that came with the delivery are those of the surveyor's own report. Naming them with --checkpoints,
      or in the project file, settles this too.
    reading: A table that was moved along with the points would hide any error, so the vendor's cannot be taken on trust.

  - id: checkpoint-count
    clause: Checkpoints
    topic: checkpoint-count
    title: There are enough checkpoints for the area
    obligation: shall
    measure: {metric: checkpoints.count, cover: all, returns: all, classes: ground_classes}
    at_least: "min_open_checkpoints + min_vegetated_checkpoints"
    reading: The numbers are those of ASPRS 2024, to which the text refers. They are 30 to 120 by area in open terrain, and 30 in vegetation.
    remedy: Survey more checkpoints inside the data.

  - id: open-checkpoints
    clause: Checkpoints
    topic: open-checkpoints
    title: Enough checkpoints are in open terrain
    obligation: shall
    measure: {metric: checkpoints.count, cover: open, returns: all, classes: ground_classes}
    at_least: min_open_checkpoints
    remedy: Survey more checkpoints in open terrain.

  - id: vegetated-checkpoints
    clause: Checkpoints
    topic: vegetated-checkpoints
    title: Enough checkpoints are in vegetation
    obligation: shall
    when: vegetated
    measure: {metric: checkpoints.count, cover: vegetated, returns: all, classes: ground_classes}
    at_least: min_vegetated_checkpoints
    remedy: Survey more checkpoints in vegetation.

  - id: checkpoints-inside
    clause: Checkpoints, Collection Area
    topic: checkpoints-inside
    title: Checkpoints lie inside the DPA
    obligation: shall
    measure: {metric: checkpoints.beyond}
    at_most: 0
    remedy: Replace the listed checkpoints with others inside the DPA.

  - id: checkpoint-openness
    clause: Checkpoints
    topic: checkpoint-openness
    title: Open-terrain checkpoints are clear of objects
    obligation: shall
    measure: {metric: checkpoints.obstructed, area: checkpoint_area}
    at_most: 0
    reading: The text gives no size for the clear ground, so it is the square of five spacings that must be even.
    remedy: Replace the listed checkpoints with others where pulses give single returns.

  - id: checkpoint-slope
    clause: Checkpoints
    topic: checkpoint-slope
    title: Checkpoints lie on gentle slopes
    obligation: shall
    measure: {metric: checkpoints.slope, cover: all, area: checkpoint_area}
    below: 10
    otherwise: review
    reading: The text says "will", which admits exceptions, and hilly forest may have no flat spot. A miss is left to a person.
    remedy: Replace the listed checkpoints with others on flat ground.

  - id: checkpoint-roughness
    clause: Checkpoints
    topic: checkpoint-roughness
    title: The ground at checkpoints is even
    obligation: shall
    measure: {metric: checkpoints.roughness, cover: all, classes: ground_classes, area: checkpoint_area}
    below: "rmse_z / 3"
    otherwise: review
    reading: The deviation is that of the ground points from their plane. It includes the sensor's noise, so an excess is left to a person.
    remedy: Replace the listed checkpoints with others on even ground.

  - id: checkpoint-horizon
    clause: Checkpoints
    topic: checkpoint-horizon
    title: Open-terrain checkpoints have an open sky
    obligation: shall
    measure: {metric: checkpoints.horizon}
    at_most: 15
    otherwise: review
    reading: Forests and dense towns are exempt, so an excess is left to a person.
    remedy: Replace the listed checkpoints with others further from trees and buildings.

  - id: checkpoint-surfaces
    clause: Checkpoints, Table 3
    topic: checkpoint-surfaces
    title: Checkpoints are on suitable surfaces
    obligation: shall
    attest: >-
      None is on ploughed or disturbed ground, those for vegetation are in it (outside forest, under an open sky),
      and each land cover has about its share by area.

  - id: checkpoint-independence
    clause: Checkpoints
    topic: checkpoint-independence
    title: No checkpoint is also a control point
    obligation: shall
    measure: {metric: checkpoints.reused}
    at_most: 0
    remedy: Replace the listed checkpoints with points that played no part in calibration.

  - id: checkpoint-quadrants
    clause: Checkpoints
    topic: checkpoint-quadrants
    title: Checkpoints are spread over the whole area
    obligation: shall
    measure: {metric: checkpoints.quadrant_share}
    at_least: 20
    otherwise: review
    reading: The limit is the glossary's, for a rectangle. Shape and access may excuse a miss.
    remedy: Survey more checkpoints in the thinly covered quadrant.

  - id: checkpoint-spacing
    clause: Checkpoints
    topic: checkpoint-spacing
    title: Checkpoints are not bunched
    obligation: should
    measure: {metric: checkpoints.spacing}
    at_least: 10
    otherwise: review
    reading: The limit is the glossary's advice. The larger numbers of checkpoints cannot all lie so far apart.
    remedy: Replace bunched checkpoints with others further apart.

  - id: checkpoint-photographs
    clause: Checkpoints
    title: Each checkpoint is photographed
    obligation: shall
    category: paperwork
    attest: >-
      Each has daylight photographs from north, south, east and west, taken during its survey, that show the
      equipment and 10 feet of ground around it. They bear its ID, and come in one PDF or in folders.

  - id: nva-rmse
    clause: Absolute Vertical Accuracy, Table 4
    topic: nva-rmse
    title: Heights in open terrain are accurate (RMSE)
    obligation: shall
    measure: {metric: accuracy.rmse, cover: open, returns: all, classes: ground_classes, survey_error: survey_error}
    at_most: rmse_z
    reading: >-
      The surface is a TIN of ground points. The survey's own error is added once checkpoint_rmse_z is declared;
      until then the value is too low by that much, and the delivery cannot conform.
    min_sample: nva_sample
    remedy: Check the vertical datum and calibration, adjust to control points and export again.

  - id: nva-blunders
    clause: Absolute Vertical Accuracy
    topic: nva-blunders
    title: No checkpoint in open terrain looks like a blunder
    obligation: should
    measure: {metric: accuracy.largest, cover: open, returns: all, classes: ground_classes}
    at_most: "3 * rmse_z"
    reading: The text gives no limit. Three times the target RMSE is that of ASPRS Edition 2, taken at second hand. The checkpoint stays in every statistic.
    remedy: Look into the listed checkpoints and the ground there, and report the cause. Do not drop them.

  - id: nva-bias
    clause: Absolute Vertical Accuracy
    topic: nva-bias
    title: Heights in open terrain have little bias
    obligation: should
    measure: {metric: accuracy.bias, cover: open, returns: all, classes: ground_classes}
    at_most: "rmse_z / 4"
    reading: The text gives no limit. A quarter of the target RMSE is that of ASPRS Edition 2, taken at second hand. The bias is not removed.
    remedy: Check the geoid, the base stations and the calibration, and adjust to control points, never to the checkpoints.

  - id: survey-error
    clause: Absolute Vertical Accuracy
    topic: survey-error
    title: The checkpoints' own error is stated, so that the RMSE includes it
    obligation: shall
    declared: checkpoint_rmse_z
    reported: true
    remedy: Declare the vertical RMSE of the checkpoint survey.

  - id: checkpoint-accuracy
    clause: Absolute Vertical Accuracy
    topic: checkpoint-accuracy
    title: Checkpoint heights are twice as good as the data
    obligation: should
    declared: checkpoint_rmse_z
    at_most: "rmse_z / 2"
    reading: The glossary expects this, in its entry on RMSE.
    remedy: Survey the checkpoints again by a more accurate method.

  - id: vva
    clause: Absolute Vertical Accuracy, Table 3
    topic: vva
    title: Height error under vegetation (95th percentile)
    obligation: shall
    when: vegetated
    measure: {metric: accuracy.percentile, cover: vegetated, returns: all, classes: ground_classes, percentile: 95}
    reported: true
    reading: VVA has no limit. The glossary makes it a percentile and ASPRS 2024 an RMSE, so both are reported.
    remedy: Supply checkpoints in vegetation.

  - id: vva-rmse
    clause: Absolute Vertical Accuracy
    topic: vva-rmse
    title: Height error under vegetation (RMSE)
    obligation: shall
    when: vegetated
    measure: {metric: accuracy.rmse, cover: vegetated, returns: all, classes: ground_classes, survey_error: survey_error}
    reported: true
    remedy: Supply checkpoints in vegetation.

  - id: dem-nva-rmse
    clause: Absolute Vertical Accuracy, Table 4
    topic: dem-nva-rmse
    title: The DEM is accurate in open terrain
    obligation: shall
    measure: {metric: dem.rmse, cover: open}
    at_most: "sqrt(max(0, rmse_z ** 2 - survey_error ** 2))"
    reading: The survey's own error is taken off the limit in quadrature, which is the same test as adding it to the value.
    min_sample: nva_sample
    remedy: Fix the ground classification and make the DEM again.

  - id: dem-vva
    clause: Absolute Vertical Accuracy
    topic: dem-vva
    title: The DEM's error under vegetation (95th percentile)
    obligation: shall
    when: vegetated
    measure: {metric: dem.percentile, cover: vegetated, percentile: 95}
    reported: true
    remedy: Supply the DEM, and checkpoints in vegetation.

  - id: dem-vva-rmse
    clause: Absolute Vertical Accuracy
    topic: dem-vva-rmse
    title: The DEM's error under vegetation (RMSE)
    obligation: shall
    when: vegetated
    measure: {metric: dem.rmse, cover: vegetated}
    reported: true
    reading: Unlike the value for the points, this one leaves out the survey's own error.
    remedy: Supply the DEM, and checkpoints in vegetation.
