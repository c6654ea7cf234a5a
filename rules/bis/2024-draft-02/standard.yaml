id: bis
version: "2024-draft-02"
revision: 2
added: [aoi-agreed, breakline-heights, checkpoints-agreed, cloud, dem-shift, dem-source, dem-steps,
        dsm-above-dem, dsm-source, ground-artefacts, ground-gaps, ground-objects, low-test-sites,
        near-duplicates, nva-bias, nva-blunders, outliers, points-unchanged, required-endlap, required-sidelap,
        single-pass-density, swath-shift, synthetic-untested, tile-steps, vegetation-bands, vva-rmse, withheld]
title: "Airborne LiDAR Data Acquisition, Part 1: Requirements (LITD 22 (23096), draft V02)"
publisher: Bureau of Indian Standards, January 2024
note: >-
  This is a draft for comment. Its quality levels set vertical accuracy only: the project states density and
  horizontal accuracy. As its introduction orders, a result is rounded, half to even, to the places of a printed limit.
  Limits that are strict or that the project states, a maker's values, and records of time and cloud are compared unrounded.
include: [applications.yaml, acquisition.yaml, equipment.yaml, quality.yaml, density.yaml, swaths.yaml, processing.yaml, rasters.yaml, deliverables.yaml, names.yaml, screens.yaml]
rounding: half-even
levels: [ql0, ql1, ql2, ql3]
defaults: {noise: noise_classes, ordered_classes: required_classes, also_ground: [20], sample_seed: sample_seed}

parameters:
  anpd: {about: Required pulse density, unit: pulses/m2, positive: true}
  rmse_z: {about: Required vertical RMSE, unit: m, positive: true}
  rmse_r: {about: Required horizontal RMSE, unit: m, positive: true}
  nps: {about: Nominal pulse spacing, unit: m, formula: "1 / sqrt(anpd)", positive: true}
  noise_classes: {about: Classes left out of measurements, kind: numbers, value: [7, 18]}
  ground_classes: {about: Classes that make the bare-earth surface, kind: numbers, value: [2]}
  area: {about: Area of the AOI, unit: km2, measure: {metric: area.size}}
  photographs: {about: The contract orders photographs taken with the survey, kind: flag, formula: true_orthophotos}
  orthophotos: {about: Orthophotos are ordered or supplied, kind: flag, formula: photographs or orthophotos_supplied}
  camera_declared:
    about: The vendor declares values of a camera
    kind: flag
    formula: stated(sidelap) or stated(endlap) or stated(sun_elevation) or stated(camera_fov) or stated(focal_length)
  photography: {about: Photographs were taken with the survey, kind: flag, formula: photographs or camera_declared or orthophotos}

profiles:
  ql0: {about: Quality level 0, group: level, rmse_z: 0.05}
  ql1: {about: Quality level 1, group: level, rmse_z: 0.10}
  ql2: {about: Quality level 2, group: level, rmse_z: 0.15}
  ql3: {about: Quality level 3, group: level, rmse_z: 0.20}

no_requirement:
  "1": Scope.
  "2": References.
  "3": Abbreviations.
  "4": Heading.
  "4.1": Heading.
  "5": Introduction to quality assessment.
  "6": Heading.
  "7": Heading.
  "7.2": Definition of metadata.
  "7.4": Heading.
  Annex A: An empty list of Indian standards.
  Annex B: An empty list of international standards.
