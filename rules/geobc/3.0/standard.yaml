id: geobc
version: "3.0"
revision: 2
added: [aoi-agreed, checkpoints-agreed, cloud, dem-source, ground-gaps, ground-objects, near-duplicates,
        nva-bias, nva-blunders, outliers, product-extent, swath-shift, tile-steps, withheld]
title: Specifications for LiDAR for the Province of British Columbia
publisher: GeoBC, March 2017
note: Density and spacing count ground points, not pulses. The parameters stand for the checklist of section 8.1.
caution: >-
  This is edition 3.0, of 2017. Later editions ask for more under the same level names: a note at second hand gives
  QL2 of edition 5.3 as 8 last returns per m². Check which edition the contract names.
include: [checklist.yaml, acquisition.yaml, coverage.yaml, formatting.yaml, quality.yaml, classification.yaml, density.yaml, swaths.yaml, deliverables.yaml, accuracy-report.yaml, screens.yaml]
levels: [ql1, ql2, ql3, ql4, ql5]
defaults: {noise: noise_classes, ordered_classes: required_classes, catch_all: [17], also_ground: [8], sample_seed: sample_seed}

# Tables 3, 4 and 5. No formula gives all five levels, so each level states every limit.
parameters:
  anpd: {about: Density that ground points must exceed, unit: points/m2, positive: true}
  nps: {about: Largest spacing of ground points, unit: m, positive: true}
  rmse_z: {about: Required vertical RMSE, unit: m, positive: true}
  max_intraswath: {about: Largest height range on a smooth surface, unit: m}
  max_interswath_rmsd: {about: Largest RMS difference of two swaths, unit: m}
  max_interswath: {about: Largest single difference of two swaths, unit: m}
  max_classification_error: {about: Largest share of points in the wrong class in a square kilometre, unit: "%"}
  sample_seed: {about: Any whole number that draws the cells for the classification review; keep it from the vendor, value: 0}
  noise_classes: {about: "Classes left out of measurements; 18 is a structure here, not noise", kind: numbers, value: [7]}

profiles:
  ql1: {about: Quality level 1, group: level, rmse_z: 0.05, anpd: 8, nps: 0.5,
        max_intraswath: 0.03, max_interswath_rmsd: 0.04, max_interswath: 0.08, max_classification_error: 0.5}
  ql2: {about: Quality level 2, group: level, rmse_z: 0.10, anpd: 2, nps: 1.0,
        max_intraswath: 0.06, max_interswath_rmsd: 0.08, max_interswath: 0.16, max_classification_error: 1.0}
  ql3: {about: Quality level 3, group: level, rmse_z: 0.20, anpd: 0.5, nps: 2.0,
        max_intraswath: 0.12, max_interswath_rmsd: 0.16, max_interswath: 0.32, max_classification_error: 2.0}
  ql4: {about: Quality level 4, group: level, rmse_z: 1.0, anpd: 0.05, nps: 5.0,
        max_intraswath: 0.24, max_interswath_rmsd: 0.32, max_interswath: 0.64, max_classification_error: 5.0}
  ql5: {about: Quality level 5, group: level, rmse_z: 3.0, anpd: 0.01, nps: 10.0,
        max_intraswath: 0.48, max_interswath_rmsd: 0.64, max_interswath: 0.64, max_classification_error: 5.0}

no_requirement:
  "1.0": Record of amendments.
  "2.0": Introduction, and the meaning of shall and should.
  "3.0": Purpose and scope.
  "5.0": Definition of quality assurance.
  "6.0": Introduction to processing.
  "7.3": Definition of relative accuracy.
  "7.4": Why horizontal accuracy is hard to test.
  "8.0": Introduction to the deliverables.
  "10.0": References.
