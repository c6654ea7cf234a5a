# 7 Quality control and accuracy reporting, and Appendix A
parameters:
  density_cell: {about: Side of a sample area for density, unit: m, value: 20, positive: true}
  swath_cell: {about: Cell in which swaths are compared, unit: m, formula: "max(2, ceil(2 * nps))"}
  synthetic_allowed: {about: The checklist allows artificial points, kind: flag, value: false}
  milliradians: {about: Milliradians in a radian, unit: mrad, value: 1000, positive: true}
  beam_divergence: {about: Divergence of the laser beam, unit: mrad, declared: true}
  gnss_error: {about: Horizontal RMSE of the aircraft's GNSS position, unit: m, declared: true}
  imu_error: {about: Roll and pitch error of the IMU, unit: deg, declared: true}
  flying_height: {about: Flying height above the ground, unit: m, declared: true, positive: true}
  ground_sample_distance: {about: Distance between samples on the ground, unit: m, declared: true}

rules:
  - id: checkpoint-quadrants
    clause: "7.0"
    topic: checkpoint-quadrants
    title: Checks are spread over the whole area
    obligation: shall
    measure: {metric: checkpoints.quadrant_share, cover: open}
    above: 0
    otherwise: review
    reading: No figure is given. A quadrant without any checkpoint is left to a person.
    remedy: Survey checkpoints in the part that has none.

  - id: nva-rmse
    clause: "7.1, Table 3"
    topic: nva-rmse
    title: Heights in open terrain are accurate (RMSE)
    obligation: shall
    measure: {metric: accuracy.rmse, cover: open, returns: single, classes: ground_classes}
    at_most: rmse_z
    reading: The surface is a TIN of single returns from the ground. There is no limit under vegetation.
    remedy: Check the vertical datum and calibration, adjust to control points and export again.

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

  - id: density
    clause: "7.2.1, Table 3"
    topic: density
    title: Ground points are dense enough
    obligation: shall
    measure: {metric: density.mean, returns: all, classes: ground_classes}
    above: anpd
    reading: Every ground point counts, whichever return it is. The mean must exceed the figure of Table 3; equalling it fails.
    remedy: Recover more ground in classification, or fly further lines.

  - id: density-coverage
    clause: "7.2.1"
    topic: density-coverage
    title: Most sample areas reach the ground density
    obligation: shall
    measure: {metric: density.cell_share, returns: all, classes: ground_classes, cell: density_cell, density: anpd}
    at_least: 65
    reading: Every cell of a grid stands in for the random sample. A cell that equals the density reaches it.
    remedy: Recover more ground in the cells that fall short, or fly them again.

  - id: canopy-ground-density
    clause: "7.2.1"
    topic: canopy-ground-density
    title: Density of ground points under canopy
    obligation: should
    measure: {metric: density.under_canopy, classes: ground_classes}
    reported: true
    remedy: Classify the ground, so that its density can be measured.

  - id: spacing
    clause: "7.2.2, Table 3"
    topic: spacing
    title: Ground points are close enough together
    obligation: shall
    measure: {metric: density.spacing, returns: all, classes: ground_classes}
    at_most: nps
    reading: The mean spacing comes from the ground density, as in the glossary. The "≥ 10" printed for QL5 is taken as at most 10 m.
    remedy: Recover more ground in classification, or fly further lines.

  - id: track-spacing
    clause: "7.2.2, 8.7"
    topic: track-spacing
    title: Difference of along-track and cross-track spacing
    obligation: should
    measure: {metric: spacing.track_difference}
    reported: true
    remedy: Keep swath IDs and times in the points, so that it can be measured.

  - id: intraswath
    clause: "7.3.1, Table 4"
    topic: intraswath
    title: A swath is smooth on hard, flat surfaces
    obligation: shall
    measure: {metric: intraswath.range, patch: 50}
    at_most: max_intraswath
    reading: The statistic is the whole range of heights in a patch, after its slope is removed.
    remedy: Put stray points in class 7, check the sensor's range noise, and fly again if it persists.

  - id: interswath-rmsd
    clause: "7.3.2, Table 4"
    topic: interswath
    title: Overlapping swaths agree in height
    obligation: shall
    measure: {metric: interswath.rmsd, cell: swath_cell}
    at_most: max_interswath_rmsd
    reading: No cell size is given. Planes are compared in cells of twice the spacing, and of at least 2 m.
    remedy: Adjust the listed swaths against each other and export again.

  - id: interswath-max
    clause: "7.3.2, Table 4"
    topic: interswath-max
    title: Overlapping swaths nowhere differ much
    obligation: shall
    measure: {metric: interswath.max, cell: swath_cell}
    at_most: max_interswath
    remedy: Adjust the listed swaths against each other and export again.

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
    reported: true
    reading: The result must be delivered, and no limit is set.
    remedy: Survey features that show in the points, such as roof corners or painted marks.

  - id: horizontal-calculated
    clause: "7.4.2"
    topic: horizontal-calculated
    title: Horizontal error expected from beam, GNSS and IMU
    obligation: should
    declared: "hypot(beam_divergence / milliradians * flying_height, gnss_error, radians(imu_error) * flying_height)"
    unit: m
    reported: true
    remedy: Declare the beam divergence, the GNSS and IMU errors and the flying height.

  - id: horizontal-calculated-direct
    clause: "7.4.2"
    topic: horizontal-calculated-direct
    title: Horizontal error expected from direct georeferencing
    obligation: should
    declared: "hypot(radians(imu_error) * flying_height, ground_sample_distance / 3)"
    unit: m
    reported: true
    remedy: Declare the IMU error, the flying height and the ground sample distance.

  - id: classification-accuracy
    clause: "7.5, Table 5"
    topic: classification-accuracy
    title: Few points are in the wrong class
    obligation: shall
    measure: {metric: classification.error_share, block: 1000}
    at_most: max_classification_error
    reading: The worst tested square kilometre is judged. A point left in class 1 that belongs in a required class is an error.
    remedy: Correct the classification throughout, not only in the tested areas.

  - id: ground-artefacts
    clause: "7.5"
    topic: ground-artefacts
    title: The ground class has no ridges, divots or bare patches
    obligation: shall
    measure: {metric: classification.ground_artefacts, classes: ground_classes}
    at_most: 0
    otherwise: review
    reading: Real terrain can look like an artefact, so what is found is left to a person.
    remedy: Adjust the swaths or edit the ground class at the listed places.

  - id: duplicates
    clause: "7.5"
    topic: duplicates
    title: No two points share a position
    obligation: shall
    measure: {metric: duplicates.count}
    at_most: 0
    remedy: Remove the surplus copies.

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

  - id: classification-consistency
    clause: "7.5"
    topic: classification-consistency
    title: Classification is alike in all tiles
    obligation: shall
    measure: {metric: classes.odd_tiles}
    at_most: 0
    otherwise: review
    reading: A tile may lack a class because its land differs, so such tiles are left to a person.
    remedy: Classify the listed tiles with the same settings as the rest.

  - id: checkpoint-count
    clause: "Appendix A, Table 7"
    topic: checkpoint-count
    title: There are enough checkpoints to fill the accuracy report
    obligation: should
    measure: {metric: checkpoints.count, cover: open, returns: single, classes: ground_classes}
    at_least: 20
    reading: The text sets no number. Its model report has twenty rows, which is taken as advice.
    remedy: Survey more checkpoints in open terrain.

  - id: nva-mean
    clause: "Appendix A, Table 7"
    topic: nva-mean
    title: Mean height error in open terrain
    obligation: should
    measure: {metric: accuracy.mean, cover: open, returns: single, classes: ground_classes}
    reported: true
    remedy: Supply open-terrain checkpoints.

  - id: nva-deviation
    clause: "Appendix A, Table 7"
    topic: nva-deviation
    title: Deviation of height errors in open terrain
    obligation: should
    measure: {metric: accuracy.deviation, cover: open, returns: single, classes: ground_classes}
    reported: true
    remedy: Supply open-terrain checkpoints.

  - id: accuracy-table
    clause: "Appendix A, Table 7"
    topic: accuracy-table
    title: The residuals are set out in the form of Table 7
    obligation: should
    category: paperwork
    measure: {metric: accuracy.report, cover: open, returns: single, classes: ground_classes}
    reported: true
    reading: The table is made from the points, to set against the vendor's own. It does not stand in for that one.
    remedy: Supply open-terrain checkpoints.

  - id: accuracy-report
    clause: "Appendix A, Table 7"
    topic: accuracy-report
    title: The accuracy report has the prescribed form
    obligation: shall
    category: paperwork
    attest: The vendor reports each checkpoint's coordinates and residuals, with their count, mean, deviation and RMSE, as in Table 7.
