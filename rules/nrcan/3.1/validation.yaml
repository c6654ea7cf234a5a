# 6.4.1 Checkpoints
parameters:
  vendor_checkpoints:
    about: The checkpoints were found in the delivery
    kind: flag
    measure: {metric: inputs.from_vendor, role: checkpoints}
  checkpoint_step: {about: Area for each checkpoint up to 2 500 km², unit: km2, value: 25, positive: true}
  checkpoint_block: {about: Area for each five further checkpoints beyond 2 500 km², unit: km2, value: 500, positive: true}
  further_blocks: {about: Blocks begun beyond 2 500 km², unit: count, formula: "max(0, ceil((area - 2500) / checkpoint_block))"}
  min_checkpoints:
    about: Fewest vertical checkpoints
    unit: count
    formula: "max(20, ceil(min(area, 2500) / checkpoint_step)) + 5 * further_blocks"
  nva_sample: {about: "Fewest checkpoints on which an NVA may pass: three in five of the least 20", unit: count, value: 12}
  vva_sample: {about: "Fewest checkpoints on which a VVA may pass, as in ASPRS 2014", unit: count, value: 5}
  checkpoint_area: {about: Flat ground needed about a checkpoint, unit: m2, formula: "(5 * anps) ** 2"}
  checkpoint_rmse_z: {about: Vertical RMSE of the checkpoint survey, unit: m, declared: true}
  checkpoint_rmse_r: {about: Horizontal RMSE of the checkpoint survey, unit: m, declared: true}
  dem: {about: A bare-earth DEM is ordered or supplied, kind: flag, formula: dem_supplied}
  dem_supplied: {about: A bare-earth DEM is supplied, kind: flag, measure: {metric: raster.supplied, product: dem}}
  dem_rmse_z: {about: Required vertical RMSE of the DEM, unit: m, formula: rmse_z}
  dem_max_vva:
    about: Largest 95th-percentile error of the DEM in vegetation
    unit: m
    formula: "max_vva if dem_rmse_z == rmse_z else 3 * dem_rmse_z"

claims:
  vertical:
    title: Vertical
    rules: [nva-rmse, nva-95, vva, dem-nva-rmse, dem-vva]
    rests_on: [checkpoints-agreed, checkpoint-count, checkpoint-slope, checkpoint-openness, checkpoint-horizon,
               checkpoint-surfaces, checkpoint-quadrants, checkpoint-independence, checkpoint-history,
               checkpoint-accuracy, checkpoints-inside]
  horizontal:
    title: Horizontal
    rules: [horizontal-rmse, horizontal-95]
    rests_on: [checkpoints-agreed, checkpoint-surfaces, checkpoint-independence, checkpoint-history,
               checkpoint-horizontal-accuracy, checkpoints-inside]

rules:
  - id: checkpoints-agreed
    clause: "6.4.1"
    title: The checkpoints in the delivery were surveyed apart from the points
    obligation: shall
    category: paperwork
    when: vendor_checkpoints
    attest: >-
      The checkpoints that came with the delivery are those of the surveyor's own report. Naming them with --checkpoints,
      or in the project file, settles this too.
    reading: A table that was moved along with the points would hide any error, so the vendor's cannot be taken on trust.

  - id: checkpoint-count
    clause: "6.4.1"
    topic: checkpoint-count
    title: There are enough checkpoints for the area
    obligation: shall
    measure: {metric: checkpoints.count, cover: all, returns: all, classes: ground_classes, buffer: 0}
    at_least: min_checkpoints
    reading: >-
      20 up to 500 km². Every 25 km² adds one up to 2 500 km², and beyond that every 500 km² adds five.
      A part of a step counts as a whole one. Checkpoints in the buffer are extras, and do not count.
    remedy: Survey more checkpoints inside the AOI.

  - id: checkpoint-count-preferred
    clause: "6.4.1"
    topic: checkpoint-count-preferred
    title: There are 30 checkpoints or more
    obligation: should
    measure: {metric: checkpoints.count, cover: all, returns: all, classes: ground_classes, buffer: 0}
    at_least: 30
    remedy: Survey more checkpoints inside the AOI.

  - id: open-checkpoints
    clause: "6.4.1"
    topic: open-checkpoints
    title: A large area has its share of open-terrain checkpoints
    obligation: should
    when: "area > 2500"
    measure: {metric: checkpoints.count, cover: open, returns: single, buffer: 0}
    at_least: "3 * further_blocks"
    reading: Three for each 500 km² beyond 2 500 km². The guideline does not print how the first hundred are split.
    remedy: Survey more checkpoints in open terrain.

  - id: vegetated-checkpoints
    clause: "6.4.1"
    topic: vegetated-checkpoints
    title: A large area has its share of vegetated checkpoints
    obligation: should
    when: "area > 2500"
    measure: {metric: checkpoints.count, cover: vegetated, returns: all, classes: ground_classes, buffer: 0}
    at_least: "2 * further_blocks"
    reading: Two for each 500 km² beyond 2 500 km². The guideline does not print how the first hundred are split.
    remedy: Survey more checkpoints in vegetation.

  - id: checkpoint-mix
    clause: "6.4.1"
    title: Each kind of checkpoint has its share
    obligation: should
    attest: >-
      The numbers of open-terrain, vegetated and horizontal checkpoints follow Table C.1 of the ASPRS
      positional accuracy standards of 2014, or the contracting authority agreed to others.
    reading: The guideline cites that table and does not print it.

  - id: checkpoint-slope
    clause: "6.4.1, Table 13"
    topic: checkpoint-slope
    title: Checkpoints lie on flat ground
    obligation: shall
    measure: {metric: checkpoints.slope, cover: all, area: checkpoint_area}
    below: 10
    remedy: Replace the listed checkpoints with others on flat ground.

  - id: checkpoint-openness
    clause: "6.4.1, Table 13"
    topic: checkpoint-openness
    title: Open-terrain checkpoints are clear of objects
    obligation: shall
    measure: {metric: checkpoints.obstructed, area: checkpoint_area}
    at_most: 0
    remedy: Replace the listed checkpoints with others where pulses give single returns.

  - id: checkpoint-horizon
    clause: "6.4.1"
    topic: checkpoint-horizon
    title: Open-terrain checkpoints have an open sky
    obligation: shall
    measure: {metric: checkpoints.horizon}
    at_most: 15
    otherwise: review
    reading: Forests and dense towns are exempt. Only open-terrain checkpoints are measured, and an excess is left to a person.
    remedy: Replace the listed checkpoints with others further from trees and buildings.

  - id: checkpoint-surfaces
    clause: "6.4.1, Table 13"
    topic: checkpoint-surfaces
    title: Checkpoints are on suitable surfaces
    obligation: shall
    attest: >-
      The checkpoints sample every land cover and avoid ploughed, very dark or sharply contrasting
      ground, and the horizontal ones are on distinct features on flat, hard ground.

  - id: checkpoint-quadrants
    clause: "6.4.1"
    topic: checkpoint-quadrants
    title: Checkpoints are spread over the whole AOI
    obligation: shall
    measure: {metric: checkpoints.quadrant_share}
    at_least: 20
    otherwise: review
    reading: The limit is the glossary's, for a rectangle. Shape and access may excuse a miss.
    remedy: Survey more checkpoints in the thinly covered quadrant.

  - id: checkpoint-spacing
    clause: "6.4.1"
    topic: checkpoint-spacing
    title: Checkpoints are not bunched
    obligation: should
    measure: {metric: checkpoints.spacing}
    at_least: 10
    otherwise: review
    reading: The limit is the glossary's. The clause allows closer checkpoints near important features.
    remedy: Replace bunched checkpoints with others further apart.

  - id: checkpoint-independence
    clause: "6.4.1"
    topic: checkpoint-independence
    title: No checkpoint is also a control point
    obligation: shall
    measure: {metric: checkpoints.reused}
    at_most: 0
    remedy: Replace the listed checkpoints with points that played no part in calibration.

  - id: checkpoint-history
    clause: "6.4.1"
    title: Checkpoints are independent and recent
    obligation: shall
    attest: No checkpoint served in calibration, and any from an earlier survey is at most three years old, undisturbed and announced beforehand.

  - id: checkpoint-accuracy
    clause: "6.4.1, 6.2.3"
    topic: checkpoint-accuracy
    title: Checkpoint heights are far better than the data
    obligation: shall
    declared: checkpoint_rmse_z
    at_most: "min(rmse_z / 3, 0.05 / 1.96)"
    reading: A third of the required RMSE, and never worse than 5 cm at 95 % confidence.
    remedy: Survey the checkpoints again by a more accurate method.

  - id: checkpoint-horizontal-accuracy
    clause: "6.4.1, 6.2.3"
    topic: checkpoint-horizontal-accuracy
    title: Checkpoint positions are far better than the data
    obligation: shall
    declared: checkpoint_rmse_r
    at_most: "min(rmse_r / 3, 0.05 / 1.7308)"
    reading: A third of the required RMSE, and never worse than 5 cm at 95 % confidence.
    remedy: Survey the checkpoints again by a more accurate method.

  - id: checkpoints-inside
    clause: "6.4.1"
    topic: checkpoints-inside
    title: Checkpoints lie inside the AOI
    obligation: shall
    measure: {metric: checkpoints.outside}
    at_most: 0
    otherwise: review
    reading: >-
      It stands among the considerations, but is worded as an order. The contracting authority may allow extra
      checkpoints in the buffer, so a person must confirm that it did. They add nothing to checkpoint-count.
    remedy: Replace the listed checkpoints with others inside the AOI.

  - id: normality
    clause: "6.4.1"
    topic: normality
    title: Open-terrain errors look normally distributed
    obligation: should
    measure: {metric: accuracy.normality, cover: open, returns: single}
    at_least: 0.05
    otherwise: review
    reading: The clause assumes normal errors and names no test. Shapiro-Wilk at 5 % serves as a warning.
    remedy: Look for blunders or bias, and report a percentile beside the RMSE.

  - id: nva-blunders
    clause: "6.4.1"
    topic: nva-blunders
    title: No checkpoint in open terrain looks like a blunder
    obligation: should
    measure: {metric: accuracy.largest, cover: open, returns: single}
    at_most: "3 * rmse_z"
    reading: The text gives no limit. Three times the target RMSE is that of ASPRS Edition 2, taken at second hand. The checkpoint stays in every statistic.
    remedy: Look into the listed checkpoints and the ground there, and report the cause. Do not drop them.

  - id: nva-bias
    clause: "6.4.1"
    topic: nva-bias
    title: Heights in open terrain have little bias
    obligation: should
    measure: {metric: accuracy.bias, cover: open, returns: single}
    at_most: "rmse_z / 4"
    reading: The text gives no limit. A quarter of the target RMSE is that of ASPRS Edition 2, taken at second hand. The bias is not removed.
    remedy: Check the geoid, the base stations and the calibration, and adjust to control points, never to the checkpoints.

  - id: nva-mean
    clause: "6.4.1"
    topic: nva-mean
    title: Mean height error in open terrain
    obligation: should
    measure: {metric: accuracy.mean, cover: open, returns: single}
    reported: true
    reading: The guideline sets no limit. It is shown to help judge whether the errors are normal.
    remedy: Supply open-terrain checkpoints.

  - id: nva-deviation
    clause: "6.4.1"
    topic: nva-deviation
    title: Deviation of height errors in open terrain
    obligation: should
    measure: {metric: accuracy.deviation, cover: open, returns: single}
    reported: true
    reading: The guideline sets no limit. It is shown to help judge whether the errors are normal.
    remedy: Supply open-terrain checkpoints.

  - id: dem-nva-rmse
    clause: "6.4.1"
    topic: dem-nva-rmse
    title: The DEM is accurate in open terrain
    obligation: shall
    when: dem
    measure: {metric: dem.rmse, cover: open}
    at_most: dem_rmse_z
    reading: The contract sets the DEM's limits. Until it does, those of the points apply.
    min_sample: nva_sample
    remedy: Fix the ground classification and make the DEM again.

  - id: dem-vva
    clause: "6.4.1"
    topic: dem-vva
    title: The DEM is accurate under vegetation
    obligation: shall
    when: dem
    measure: {metric: dem.percentile, cover: vegetated, percentile: 95}
    at_most: dem_max_vva
    reading: The contract sets the DEM's limits. Until it does, those of the points apply.
    min_sample: vva_sample
    remedy: Fix the ground classification and make the DEM again.
