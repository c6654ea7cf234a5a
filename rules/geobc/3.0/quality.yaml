# 7 Quality control and accuracy reporting
parameters:
  vendor_checkpoints:
    about: The checkpoints were found in the delivery
    kind: flag
    measure: {metric: inputs.from_vendor, role: checkpoints}
  density_cell: {about: Side of a sample area for density, unit: m, value: 20, positive: true}
  nva_sample: {about: "Fewest checkpoints on which an NVA may pass: the rows of Table 7", unit: count, value: 20}
  synthetic_allowed: {about: The checklist allows artificial points, kind: flag, value: false}
  milliradians: {about: Milliradians in a radian, unit: mrad, value: 1000, positive: true}
  tested_rmse_r: {about: Horizontal RMSE that the vendor found from orthophotos or cross-sections, unit: m, declared: true}
  beam_divergence: {about: Divergence of the laser beam, unit: mrad, declared: true}
  gnss_error: {about: Horizontal RMSE of the aircraft's GNSS position, unit: m, declared: true}
  imu_error: {about: Roll and pitch error of the IMU, unit: deg, declared: true}
  flying_height: {about: Flying height above the ground, unit: m, declared: true, positive: true}
  flown_height: {about: Flying height above the ground by the trajectory, unit: m, measure: {metric: trajectory.flown_height}}
  greater_flying_height:
    about: The greater of the declared flying height and the trajectory's
    unit: m
    formula: >-
      flying_height if not stated(flown_height) else
      max(flying_height, flown_height) if stated(flying_height) else flown_height
  ground_sample_distance: {about: Distance between samples on the ground, unit: m, declared: true}

claims:
  vertical:
    title: Vertical
    rules: [nva-rmse]
    rests_on: [checkpoints-agreed, checkpoint-quadrants, vertical-method, checkpoint-openness, checkpoint-independence,
               checkpoints-inside]
  horizontal:
    title: Horizontal
    rules: [horizontal-rmse]
    rests_on: [checkpoints-agreed, checkpoint-independence, checkpoints-inside]

rules:
  - id: checkpoints-agreed
    clause: "7.1"
    title: The checkpoints in the delivery were surveyed apart from the points
    obligation: shall
    category: paperwork
    when: vendor_checkpoints
    attest: >-
      The checkpoints that came with the delivery are those of the surveyor's own report. Naming them with --checkpoints,
      or in the project file, settles this too.
    reading: A table that was moved along with the points would hide any error, so the vendor's cannot be taken on trust.

  - id: checkpoint-quadrants
    clause: "7.0"
    topic: checkpoint-quadrants
    title: Checks are spread over the whole area
    obligation: shall
    measure: {metric: checkpoints.quadrant_share, cover: open}
    above: 0
    otherwise: review
    reading: No limit is given. A quadrant without any checkpoint is left to a person.
    remedy: Survey checkpoints in the part that has none.

  - id: nva-rmse
    clause: "7.1, Table 3"
    topic: nva-rmse
    title: Heights in open terrain are accurate (RMSE)
    obligation: shall
    measure: {metric: accuracy.rmse, cover: open, returns: single, classes: ground_classes}
    at_most: rmse_z
    reading: The surface is a TIN of single returns from the ground. There is no limit under vegetation.
    min_sample: nva_sample
    remedy: Check the vertical datum and calibration, adjust to control points and export again.

  - id: nva-blunders
    clause: "7.1"
    topic: nva-blunders
    title: No checkpoint in open terrain looks like a blunder
    obligation: should
    measure: {metric: accuracy.largest, cover: open, returns: single, classes: ground_classes}
    at_most: "3 * rmse_z"
    reading: The text gives no limit. Three times the target RMSE is that of ASPRS Edition 2, taken at second hand. The checkpoint stays in every statistic.
    remedy: Look into the listed checkpoints and the ground there, and report the cause. Do not drop them.

  - id: nva-bias
    clause: "7.1"
    topic: nva-bias
    title: Heights in open terrain have little bias
    obligation: should
    measure: {metric: accuracy.bias, cover: open, returns: single, classes: ground_classes}
    at_most: "rmse_z / 4"
    reading: The text gives no limit. A quarter of the target RMSE is that of ASPRS Edition 2, taken at second hand. The bias is not removed.
    remedy: Check the geoid, the base stations and the calibration, and adjust to control points, never to the checkpoints.

  - id: vertical-method
    clause: "7.1, 8.4"
    title: Vertical accuracy is tested in the USGS manner
    obligation: shall
    attest: >-
      The number, siting and survey accuracy of the checkpoints, and the report of the test, follow the USGS Lidar
      Base Specification 1.2 of 2014.
    reading: The text adopts that method by reference, and gives no limit from it. The limit remains that of Table 3.

  - id: orthometric-heights
    clause: "7.1"
    topic: heights
    title: Heights are orthometric
    obligation: shall
    category: format
    measure: {metric: crs.heights}
    one_of: [orthometric]
    remedy: Apply the geoid model and state the vertical datum in each file.

  - id: checkpoint-openness
    clause: "7.1"
    topic: checkpoint-openness
    title: Open-terrain checkpoints are clear of objects
    obligation: shall
    measure: {metric: checkpoints.obstructed}
    at_most: 0
    otherwise: review
    reading: Single returns are only called ideal, so a doubtful site is left to a person.
    remedy: Replace the listed checkpoints with others on clear, bare ground.

  - id: checkpoint-independence
    clause: "7.1"
    topic: checkpoint-independence
    title: No checkpoint is also a control point
    obligation: shall
    measure: {metric: checkpoints.reused}
    at_most: 0
    reading: The glossary forbids using one point as both.
    remedy: Replace the listed checkpoints with points that played no part in the adjustment.

  - id: excursions-agreed
    clause: "7.3.1, 7.3.2"
    title: Isolated excesses are discussed before flying
    obligation: should
    category: paperwork
    attest: Vendor and Branch settled beforehand how to treat the odd value beyond the limits of Table 4.

  - id: accuracy-methods
    clause: "7.3.1, 7.3.2, 7.4.1"
    title: The vendor's accuracy tests are documented
    obligation: shall
    category: paperwork
    attest: The delivery gives the method, sample locations and results of the intraswath, interswath and horizontal tests.

  - id: horizontal-rmse
    clause: "7.4.1, Appendix A"
    topic: horizontal-rmse
    title: Horizontal accuracy is measured (RMSE)
    obligation: shall
    measure: {metric: horizontal.rmse}
    or_declared: tested_rmse_r
    reported: true
    reading: >-
      The result must be delivered, and no limit is set. Any method will do, so without horizontal checkpoints it
      may be declared.
    remedy: Survey features that show in the points, such as roof corners or painted marks.

  - id: horizontal-calculated
    clause: "7.4.2"
    topic: horizontal-calculated
    title: Horizontal error expected from beam, GNSS and IMU
    obligation: should
    declared: >-
      hypot(beam_divergence / milliradians * greater_flying_height, gnss_error, radians(imu_error) * greater_flying_height)
    unit: m
    reported: true
    remedy: Declare the beam divergence, the GNSS and IMU errors and the flying height.

  - id: horizontal-calculated-direct
    clause: "7.4.2"
    topic: horizontal-calculated-direct
    title: Horizontal error expected from direct georeferencing
    obligation: should
    declared: "hypot(radians(imu_error) * greater_flying_height, ground_sample_distance / 3)"
    unit: m
    reported: true
    remedy: Declare the IMU error, the flying height and the ground sample distance.

  - id: synthetic-points
    clause: "7.5"
    topic: synthetic-points
    title: There are no artificial points
    obligation: shall
    when: not synthetic_allowed
    measure: {metric: flags.count, flag: synthetic}
    at_most: 0
    remedy: Remove the synthetic points.

  - id: no-smoothing
    clause: "7.5, 7.2"
    title: The points are as the sensor measured them
    obligation: shall
    attest: The points were not thinned, smoothed or interpolated, unless the checklist allows it.
    reading: 7.2 bans thinning outright and 7.5 lets the checklist allow it. The checklist governs.

  - id: classification-consistency
    clause: "7.5"
    topic: classification-consistency
    title: No tile lacks a class that the others have
    obligation: shall
    measure: {metric: classes.odd_tiles}
    at_most: 0
    otherwise: review
    reading: A tile may lack a class because its land differs, so such tiles are left to a person.
    remedy: Classify the listed tiles with the same settings as the rest.

  - id: seamless-classification
    clause: "7.5"
    title: No seam shows between swaths, lifts or tiles
    obligation: shall
    attest: >-
      A hillshade of the ground shows no ridge along a flight line. The look, density and quality of the classes do
      not change from one tile, swath or lift to the next.
    reading: Either fault rejects the delivery, and the measured rules find only its plainest forms.
