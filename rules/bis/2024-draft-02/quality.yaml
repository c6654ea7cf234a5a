# 5 Data quality assessment
parameters:
  vendor_checkpoints:
    about: The checkpoints were found in the delivery
    kind: flag
    measure: {metric: inputs.from_vendor, role: checkpoints}
  max_vva: {about: Largest 95th-percentile error in vegetation, unit: m, formula: "3 * rmse_z"}
  site_area: {about: Area that one test site serves, unit: km2, value: 50, positive: true}
  site_checkpoints: {about: Fewest checkpoints of a land-cover class in a test site, unit: count, value: 20}
  open_area: {about: Part of the AOI that is open or built up, unit: km2, at_most: "1.05 * area"}  # it may be rounded up
  nva_sample: {about: "Fewest checkpoints on which an NVA may pass, as in ASPRS 2014", unit: count, value: 20}
  vva_sample: {about: "Fewest checkpoints on which a VVA may pass, as in ASPRS 2014", unit: count, value: 5}
  max_site_elevation: {about: Most that test sites may lie above the median ground, unit: m, value: 5}
  checkpoint_rmse_z: {about: Vertical RMSE of the checkpoint survey, unit: m, declared: true}
  spacing_classes: {about: Classes whose spacing and density are tested; empty for all, kind: numbers, value: []}
  min_regularity: {about: Least share of cells that hold a point, unit: "%", value: 90}

claims:
  vertical:
    title: Vertical
    rules: [nva-rmse, nva-95, vva, dem-nva-rmse, dem-nva-95, dem-vva]
    rests_on: [checkpoints-agreed, checkpoint-count, open-test-sites, vegetated-test-sites, checkpoint-openness,
               checkpoint-spacing, checkpoint-quadrants, checkpoint-design, checkpoint-accuracy]
  horizontal:
    title: Horizontal
    rules: [horizontal-rmse, horizontal-95]
    rests_on: [checkpoints-agreed, checkpoint-design]

rules:
  - id: checkpoints-agreed
    clause: "5.1"
    title: The checkpoints in the delivery were surveyed apart from the points
    obligation: shall
    category: paperwork
    when: vendor_checkpoints
    attest: >-
      The checkpoints that came with the delivery are those of the surveyor's own report. Naming them with --checkpoints,
      or in the project file, settles this too.
    reading: A table that was moved along with the points would hide any error, so the vendor's cannot be taken on trust.

  - id: checkpoint-slope
    clause: "5.1, 5.1.3"
    topic: checkpoint-slope
    title: Checkpoints lie on level ground
    obligation: should
    measure: {metric: checkpoints.slope, cover: all}
    below: 10
    otherwise: review
    reading: The draft gives no limit. A slope of 10° or more is left to a person.
    remedy: Replace the listed checkpoints with others on level ground.

  - id: low-test-sites
    clause: "5.1, 5.2, 5.3, 5.4 f"
    title: Test sites are on the lowest ground
    obligation: should
    topic: low-test-sites
    measure: {metric: checkpoints.elevation, cover: open, classes: ground_classes}
    at_most: max_site_elevation
    otherwise: review
    or_attest: Wherever there was a choice, accuracy and the photographs' GSD were tested in the low parts of the area.
    reading: >-
      The draft gives no limit, and also wants the sites all over the AOI. Open-terrain checkpoints that lie mostly
      above its median ground are left to a person.
    remedy: Survey test sites on lower ground, or confirm that there was no choice.

  - id: checkpoint-openness
    clause: "5.1.1 c"
    topic: checkpoint-openness
    title: Open-terrain checkpoints are clear of objects
    obligation: shall
    measure: {metric: checkpoints.obstructed}
    at_most: 0
    otherwise: review
    reading: The draft does not say how much ground must be clear, so a doubtful site is left to a person.
    remedy: Replace the listed checkpoints with others where pulses give single returns.

  - id: nva-rmse
    clause: "5.1.1, 4.1.6 a, Table 3"
    topic: nva-rmse
    title: Heights in open terrain are accurate (RMSE)
    obligation: shall
    measure: {metric: accuracy.rmse, cover: open, returns: all, classes: ground_classes}
    at_most: rmse_z
    places: 3
    reading: The outliers to be filtered are noise points. No checkpoint is dropped.
    min_sample: nva_sample
    remedy: Check the vertical datum and calibration, adjust to control points and export again.

  - id: nva-95
    clause: "5.1.1, 5.1.3, Table 3"
    topic: nva-95
    title: Heights in open terrain are accurate (95 % confidence)
    obligation: shall
    measure: {metric: accuracy.rmse, cover: open, returns: all, classes: ground_classes, factor: 1.96}
    at_most: "1.96 * rmse_z"
    places: 3
    min_sample: nva_sample
    remedy: Check the vertical datum and calibration, adjust to control points and export again.

  - id: vva
    clause: "5.1.1, 5.1.3, Table 3"
    topic: vva
    title: Heights under vegetation are accurate (95th percentile)
    obligation: shall
    measure: {metric: accuracy.percentile, cover: vegetated, returns: all, classes: ground_classes, percentile: 95}
    at_most: max_vva
    places: 2
    min_sample: vva_sample
    remedy: Classify the ground again under vegetation, or fly with the leaves off.

  - id: vva-rmse
    clause: "5.1.1"
    topic: vva-rmse
    title: RMSE of heights under vegetation
    obligation: should
    measure: {metric: accuracy.rmse, cover: vegetated, returns: all, classes: ground_classes}
    reported: true
    reading: The committee's terms of reference want the VVA as an RMSE, and set no limit. The limit on the 95th percentile holds.
    remedy: Supply checkpoints in vegetation.

  - id: dem-nva-rmse
    clause: "5.1.1, Table 3"
    topic: dem-nva-rmse
    title: The DEM is accurate in open terrain (RMSE)
    obligation: shall
    measure: {metric: dem.rmse, cover: open}
    at_most: rmse_z
    places: 3
    min_sample: nva_sample
    remedy: Fix the ground classification and make the DEM again.

  - id: dem-nva-95
    clause: "5.1.1, Table 3"
    topic: dem-nva-95
    title: The DEM is accurate in open terrain (95 % confidence)
    obligation: shall
    measure: {metric: dem.rmse, cover: open, factor: 1.96}
    at_most: "1.96 * rmse_z"
    places: 3
    min_sample: nva_sample
    remedy: Fix the ground classification and make the DEM again.

  - id: dem-vva
    clause: "5.1.1, Table 3"
    topic: dem-vva
    title: The DEM is accurate under vegetation
    obligation: shall
    measure: {metric: dem.percentile, cover: vegetated, percentile: 95}
    at_most: max_vva
    places: 2
    min_sample: vva_sample
    remedy: Fix the ground classification and make the DEM again.

  - id: nva-mean
    clause: "5.1.1"
    topic: nva-mean
    title: Mean height error in open terrain
    obligation: should
    measure: {metric: accuracy.mean, cover: open, returns: all, classes: ground_classes}
    reported: true
    remedy: Supply open-terrain checkpoints.

  - id: nva-deviation
    clause: "5.1.1"
    topic: nva-deviation
    title: Deviation of height errors in open terrain
    obligation: should
    measure: {metric: accuracy.deviation, cover: open, returns: all, classes: ground_classes}
    reported: true
    remedy: Supply open-terrain checkpoints.

  - id: nva-blunders
    clause: "5.1.1"
    topic: nva-blunders
    title: No checkpoint in open terrain looks like a blunder
    obligation: should
    measure: {metric: accuracy.largest, cover: open, returns: all, classes: ground_classes}
    at_most: "3 * rmse_z"
    reading: The text gives no limit. Three times the target RMSE is that of ASPRS Edition 2, taken at second hand. The checkpoint stays in every statistic.
    remedy: Look into the listed checkpoints and the ground there, and report the cause. Do not drop them.

  - id: nva-bias
    clause: "5.1.1"
    topic: nva-bias
    title: Heights in open terrain have little bias
    obligation: should
    measure: {metric: accuracy.bias, cover: open, returns: all, classes: ground_classes}
    at_most: "rmse_z / 4"
    reading: The text gives no limit. A quarter of the target RMSE is that of ASPRS Edition 2, taken at second hand. The bias is not removed.
    remedy: Check the geoid, the base stations and the calibration, and adjust to control points, never to the checkpoints.

  - id: checkpoint-count
    clause: "5.1.2 i"
    topic: checkpoint-count
    title: There are enough checkpoints for the area
    obligation: shall
    measure: {metric: checkpoints.count, cover: all, returns: all, classes: ground_classes}
    at_least: "site_checkpoints * ceil(area / site_area)"
    reading: A part of 50 km² needs a whole test site. The number in each site and class has rules of its own.
    remedy: Survey more checkpoints inside the AOI.

  - id: open-test-sites
    clause: "5.1.2 i"
    topic: open-test-sites
    title: Open and built-up land has enough test sites
    obligation: shall
    when: "open_area > 0"
    measure: {metric: checkpoints.sites, cover: open, returns: all, classes: ground_classes, site: site_area, least: site_checkpoints}
    at_least: "ceil(open_area / site_area)"
    reading: A part of 50 km² needs a whole site. A site counts if each land cover surveyed in it has 20 usable checkpoints, and it lies apart from the others.
    remedy: Survey more test sites in open terrain, or fill up those that have too few checkpoints.

  - id: vegetated-test-sites
    clause: "5.1.2 i"
    topic: vegetated-test-sites
    title: Vegetated land has enough test sites
    obligation: shall
    when: "area > open_area"
    measure: {metric: checkpoints.sites, cover: vegetated, returns: all, classes: ground_classes, site: site_area, least: site_checkpoints}
    at_least: "ceil((area - open_area) / site_area)"
    reading: Sites are counted as for open land. All of the AOI beyond open_area is taken as vegetated.
    remedy: Survey more test sites in vegetation, or fill up those that have too few checkpoints.

  - id: checkpoint-spacing
    clause: "5.1.2 ii"
    topic: checkpoint-spacing
    title: Checkpoints in a test site are not bunched
    obligation: shall
    measure: {metric: checkpoints.spacing, site: site_area}
    at_least: 10
    places: 0
    reading: >-
      Only checkpoints of one land cover are compared, since each cover needs its own 20. A site's rectangle is drawn
      about its checkpoints. The share of the diagonal is rounded to a whole percent, as the limit is printed.
    remedy: Replace bunched checkpoints with others further apart.

  - id: checkpoint-quadrants
    clause: "5.1.2 ii"
    topic: checkpoint-quadrants
    title: Each quadrant of a test site has its share of checkpoints
    obligation: shall
    measure: {metric: checkpoints.quadrant_share, site: site_area}
    at_least: 20
    places: 0
    reading: The share is rounded to a whole percent, as the limit is printed.
    remedy: Survey more checkpoints in the thinly covered quadrant.

  - id: checkpoint-design
    clause: "5.1.2 iii, 5.1.2 ii, 5.2.1"
    title: The checkpoint survey is agreed and reported whole
    obligation: shall
    attest: The design was agreed beforehand, its vertical and horizontal sites span the AOI and each of its land covers, and no checkpoint was dropped for a poor result.

  - id: checkpoint-accuracy
    clause: "5.1.2 iv"
    topic: checkpoint-accuracy
    title: Checkpoint heights are far better than the data
    obligation: shall
    declared: checkpoint_rmse_z
    below: "rmse_z / 3"
    reading: The checkpoints' error must be less than a third of the required RMSE.
    remedy: Survey the checkpoints again by a more accurate method.

  - id: contour-interval
    clause: "5.1.3, Table 4"
    topic: contour-interval
    title: No contours are delivered without a stated interval
    obligation: shall
    category: paperwork
    when: not stated(contour_interval)
    measure: {metric: deliverables.count, keywords: [contour, cnt], formats: vector_formats}
    at_most: 0
    otherwise: review
    reading: Table 4 binds wherever contours are made, and cannot be applied without their interval.
    remedy: State contour_interval, or add a profile such as contour-0.5, and check again.

  - id: contour-rmse
    clause: "5.1.3, Table 4"
    topic: contour-rmse
    title: Each open land cover is accurate enough for the contours (RMSE)
    obligation: shall
    when: stated(contour_interval)
    measure: {metric: accuracy.class_rmse, cover: open, returns: all, classes: ground_classes}
    at_most: "0.3 * contour_interval"
    places: 2
    min_sample: nva_sample
    remedy: Adjust to control points and export again, or agree on a wider interval.

  - id: contour-nva
    clause: "5.1.3, Table 4"
    topic: contour-nva
    title: Each open land cover is accurate enough for the contours (95 % confidence)
    obligation: shall
    when: stated(contour_interval)
    measure: {metric: accuracy.class_rmse, cover: open, returns: all, classes: ground_classes, factor: 1.96}
    at_most: "0.6 * contour_interval"
    places: 2
    min_sample: nva_sample
    remedy: Adjust to control points and export again, or agree on a wider interval.

  - id: contour-vva
    clause: "5.1.3, Table 4"
    topic: contour-vva
    title: Each vegetated land cover is accurate enough for the contours
    obligation: shall
    when: stated(contour_interval)
    measure: {metric: accuracy.class_percentile, cover: vegetated, returns: all, classes: ground_classes, percentile: 95}
    at_most: "0.6 * contour_interval"
    places: 2
    min_sample: vva_sample
    remedy: Classify the ground again under vegetation, or agree on a wider interval.

  - id: contour-checkpoints
    clause: "5.1.3, Table 4"
    topic: contour-checkpoints
    title: Checkpoints are accurate enough for the contours
    obligation: shall
    when: stated(contour_interval)
    declared: "1.96 * checkpoint_rmse_z"
    unit: m
    at_most: "0.2 * contour_interval"
    places: 2
    reading: The column is a third of the accuracy at 95 % confidence, so it is taken at 95 % too.
    remedy: Survey the checkpoints again by a more accurate method.

  - id: horizontal-95
    clause: "5.2"
    topic: horizontal-95
    title: Positions are accurate (95 % confidence)
    obligation: shall
    measure: {metric: horizontal.rmse, factor: 1.7308}
    at_most: "1.7308 * rmse_r"
    reading: The draft asks only that this be reported. Its limit follows from the RMSE that the project states.
    remedy: Check the horizontal datum and boresight, adjust to control points and export again.

  - id: horizontal-rmse
    clause: "5.2.1, 4.1.6 a"
    topic: horizontal-rmse
    title: Positions are accurate (RMSE)
    obligation: shall
    measure: {metric: horizontal.rmse}
    at_most: rmse_r
    reading: The draft sets no limit and requires the project to state one.
    remedy: Check the horizontal datum and boresight, adjust to control points and export again.

  - id: missing-frames
    clause: "5.5"
    title: No photograph is missing
    obligation: shall
    category: acquisition
    when: photography
    attest: Overlaps were checked over the highest ground, and no frame is missing.
