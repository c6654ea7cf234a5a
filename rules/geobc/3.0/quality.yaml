# 7 Quality control and accuracy reporting
parameters:
  density_cell: {about: Side of a sample area for density, unit: m, value: 20, positive: true}
  swath_cell: {about: Cell in which swaths are compared, unit: m, formula: "max(2, ceil(2 * nps))"}
  synthetic_allowed: {about: The checklist allows artificial points, kind: flag, value: false}
  milliradians: {about: Milliradians in a radian, unit: mrad, value: 1000, positive: true}
  tested_rmse_r: {about: Horizontal RMSE that the vendor found from orthophotos or cross-sections, unit: m, declared: true}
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

  - id: vertical-method
    clause: "7.1, 8.4"
    title: Vertical accuracy is tested in the USGS manner
    obligation: shall
    attest: >-
      The number, siting and survey accuracy of the checkpoints, and the report of the test, follow the USGS Lidar
      Base Specification 1.2 of 2014.
    reading: The text adopts that method by reference, and gives no figure from it. The limit remains that of Table 3.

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
    reading: >-
      The text speaks of single returns, usually last ones; every ground point is counted, whichever return it is.
      The mean must exceed the figure of Table 3; equalling it fails.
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
    reading: The text does not ask for this figure. It shows whether vegetation explains a low density.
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
    reading: The text wants spacing measured in both directions, and sets no limit on their difference.
    remedy: Keep swath IDs and times in the points, so that it can be measured.

  - id: intraswath
    clause: "7.3.1, Table 4"
    topic: intraswath
    title: A swath is smooth on hard, flat surfaces
    obligation: shall
    measure: {metric: intraswath.range, patch: 50}
    at_most: max_intraswath
    reading: The statistic is the whole range of heights in a patch, after its slope is removed.
    remedy: >-
      Name hard, flat surfaces with --test-areas. If they miss too, put stray points in class 7 or mend the sensor's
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
    reading: >-
      The worst tested square kilometre is judged. A point in class 1 or 17 is an error only if it is ground or
      belongs in one of required_classes, as 6.3 sends all other points to 17. Key points (8) count as ground, and
      class 20 does not.
    remedy: Correct the classification throughout, not only in the tested areas.

  - id: ground-artefacts
    clause: "7.5"
    topic: ground-artefacts
    title: The ground class has no spikes, pits, steps or bare patches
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
    reading: Points with the withheld flag are left out. Copies that the Branch accepts need a waiver.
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
