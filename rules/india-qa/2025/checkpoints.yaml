# Guideline 3.1 and 3.2: test sites, control points and checkpoints
parameters:
  min_checkpoints:
    about: Fewest open-terrain checkpoints, and fewest horizontal ones
    unit: count
    formula: "checkpoints_by_area(min(area, 10000))"
  min_vegetated_checkpoints: {about: Fewest further checkpoints in vegetation, unit: count, value: 30}
  max_gradient: {about: "Steepest ground at an open-terrain checkpoint, as rise over run", unit: ratio, value: 0.10}
  checkpoint_rmse_r: {about: Horizontal RMSE of the checkpoint survey, unit: m, declared: true}

tables:
  checkpoints_by_area:
    about: Checkpoints by the project's area in km² (Guideline Table 1)
    unit: count
    match: up-to
    rows: [[1000, 30], [2000, 40], [3000, 50], [4000, 60], [5000, 70], [6000, 80], [7000, 90], [8000, 100], [9000, 110], [10000, 120]]

rules:
  - id: site-checkpoint-count
    clause: "5.1.2 i, Terms 5 a"
    topic: site-checkpoint-count
    title: There are enough checkpoints to fill the test sites
    obligation: shall
    measure: {metric: checkpoints.count, cover: all, returns: all, classes: ground_classes}
    at_least: "site_checkpoints * ceil(area / site_area)"
    reading: The terms and the paper both keep the draft's test sites, which soon need more checkpoints than Table 1.
    remedy: Survey more checkpoints inside the AOI.

  - id: draft-checkpoint-accuracy
    clause: "5.1.2 iv"
    topic: draft-checkpoint-accuracy
    title: Checkpoint heights also meet the BIS draft, which asks for more
    obligation: should
    declared: checkpoint_rmse_z
    below: "rmse_z / 3"
    reading: The paper lets checkpoints be twice as good as the data, and the draft wants three times.
    remedy: The delivery fails the BIS draft (bis) on this, whatever the outcome here. Survey the checkpoints by a more accurate method.

  - id: vegetated-checkpoint-slope
    clause: "5.1, 5.1.3"
    topic: vegetated-checkpoint-slope
    title: Checkpoints in vegetation lie on level ground
    obligation: should
    measure: {metric: checkpoints.slope, cover: vegetated}
    below: 10
    otherwise: review
    reading: Neither text gives a limit for vegetation. A slope of 10° or more is left to a person.
    remedy: Replace the listed checkpoints with others on level ground.

  - id: site-choice
    clause: "Guideline 3.1, Guideline 3.2.1"
    title: Test sites are low, even and typical of the area
    obligation: shall
    attest: >-
      The test sites are flat and low-lying and take in each land cover that the area has, wetlands included, and no
      open-terrain checkpoint is at a kerb, a marking or a sudden change of height.

  - id: difficult-terrain
    clause: "Guideline 1"
    title: The plan allows for mountains, deltas and towns
    obligation: should
    category: acquisition
    attest: >-
      Any mountains had more overlap, control and checkpoints, any mangrove or delta a stricter density, and any
      crowded town cross lines and tests on smaller areas.
    reading: The paper gives no limit for these, so they are advice.

  - id: checkpoint-independence
    clause: "Guideline 3.2.1, Guideline 3"
    topic: checkpoint-independence
    title: No checkpoint is also a control point
    obligation: shall
    measure: {metric: checkpoints.reused}
    at_most: 0
    remedy: Replace the listed checkpoints with others that played no part in calibration.

  - id: control-spread
    clause: "Guideline 3.2.1"
    title: Control points are well spread and well sited
    obligation: should
    category: acquisition
    attest: The control points lie evenly, in both the middle and the outer parts of the area, on firm, level ground under an open sky.

  - id: checkpoint-clearance
    clause: "Guideline 3.2.1"
    topic: checkpoint-clearance
    title: Open-terrain checkpoints keep away from tall objects
    obligation: should
    measure: {metric: checkpoints.clearance}
    at_least: 10
    reading: An object is tall from 2 m above the checkpoint.
    remedy: Replace the listed checkpoints with others further from trees and buildings.

  - id: checkpoint-horizon
    clause: "Guideline 3.2.1"
    topic: checkpoint-horizon
    title: Open-terrain checkpoints have an open sky
    obligation: should
    measure: {metric: checkpoints.horizon}
    at_most: 45
    reading: The sky must be clear from an elevation of 30° to 45° upwards. The lenient end is taken.
    remedy: Replace the listed checkpoints with others under an open sky.

  - id: survey-method
    clause: "Guideline 3.2.1.1"
    title: The field survey used a preferred method
    obligation: should
    category: acquisition
    attest: >-
      Points were surveyed by static control with RTK, a real-time network, real-time PPP under a clear sky,
      conventional instruments under trees, or terrestrial or mobile scanning in the open.

  - id: vegetated-siting
    clause: "Guideline 3.2.2"
    title: Checkpoints in vegetation are well placed
    obligation: should
    attest: They lie on smooth ground with sky enough for GNSS, away from trunks, walls and the densest foliage.

  - id: vegetated-checkpoints
    clause: "Guideline 3.2.2"
    topic: vegetated-checkpoints
    title: There are enough further checkpoints in vegetation
    obligation: should
    measure: {metric: checkpoints.count, cover: vegetated, returns: all, classes: ground_classes}
    at_least: min_vegetated_checkpoints
    remedy: Survey more checkpoints in vegetation.

  - id: horizontal-checkpoints
    clause: "Guideline 3.2.2, Guideline Table 1"
    topic: horizontal-checkpoints
    title: There are enough horizontal checkpoints for the area
    obligation: shall
    measure: {metric: horizontal.count}
    at_least: min_checkpoints
    reading: Table 1 is taken as the adequate number that the paper requires. It serves horizontal accuracy as well as NVA, so each needs the number.
    remedy: Survey more roof corners or targets.

  - id: checkpoint-horizontal-accuracy
    clause: "Guideline 3.2.2"
    topic: checkpoint-horizontal-accuracy
    title: Checkpoint positions are twice as good as the data
    obligation: shall
    declared: checkpoint_rmse_r
    at_most: "rmse_r / 2"
    remedy: Survey the checkpoints again by a more accurate method.

examples:
  - about: A little over 1 000 km² takes the second row of Table 1
    profile: ql1
    values: {area: 1000.5, checkpoint-count: 39, horizontal-checkpoints: 40}
    expect: {checkpoint-count: fail, horizontal-checkpoints: pass}
