id: usgs
version: "2025-rev-a"
revision: 2
added: [aoi-agreed, breakline-heights, checkpoints-agreed, cloud, dem-shift, dem-source, dem-steps, ground-gaps,
        ground-objects, near-duplicates, nva-bias, nva-blunders, outliers, swath-shift, synthetic-untested,
        tile-steps, withheld]
title: 3DEP Lidar Base Specification
publisher: U.S. Geological Survey, 2025
note: >-
  The text has no numbers, so clauses are its headings. Both its "shall" and its "will" are taken as "shall":
  an exception that USGS grants is a waiver. The datums are those of the conterminous states unless the contract sets others.
include: [collection.yaml, processing.yaml, swaths.yaml, accuracy.yaml, classification.yaml, metadata.yaml, products.yaml, surface.yaml, screens.yaml]
default_profile: ql2
levels: [ql0, ql1, ql2, ql3]
defaults: {noise: noise_classes, buffer: buffer}

parameters:
  anpd: {about: Required aggregate pulse density, unit: pulses/m2, value: 2, positive: true}
  rmse_z: {about: Required vertical RMSE, unit: m, value: 0.10, positive: true}
  anps:
    about: Pulse spacing as Table 1 prints it; for another density, rounded up to the millimetre
    unit: m
    formula: "round(1 / sqrt(anpd), 2) if anpd in [0.5, 2, 8] else ceil(1000 / sqrt(anpd)) / 1000"
    positive: true
  dem_cell_metric: {about: Cell of a DEM in metres, unit: m, value: 1, positive: true}
  dem_cell_feet: {about: Feet in the cell of a DEM in feet, unit: count, value: 2, positive: true}
  buffer: {about: Margin around the AOI that makes the defined project area (DPA), unit: m, value: 100}
  noise_classes: {about: Classes left out of measurements, kind: numbers, value: [7, 18]}
  ground_classes: {about: Classes that make the bare-earth surface, kind: numbers, value: [2]}
  area: {about: Area of the AOI, unit: km2, measure: {metric: area.size}}
  in_feet: {about: The points are in feet, kind: flag, measure: {metric: crs.in_feet}}
  foot: {about: "The longer of the two feet, rounded up", unit: m, value: 0.304801}

profiles:
  ql0: {about: Quality level 0, group: level, anpd: 8, rmse_z: 0.05, dem_cell_metric: 0.5, dem_cell_feet: 1}
  ql1: {about: Quality level 1, group: level, anpd: 8, rmse_z: 0.10, dem_cell_metric: 0.5, dem_cell_feet: 1}
  ql2: {about: "Quality level 2, the least that 3DEP accepts", group: level, anpd: 2, rmse_z: 0.10, dem_cell_metric: 1, dem_cell_feet: 2}
  ql3: {about: Quality level 3, group: level, anpd: 0.5, rmse_z: 0.20, dem_cell_metric: 2, dem_cell_feet: 5}

no_requirement:
  Introduction: Where the latest edition is published.
  Requirement Terminology: The meaning of "shall" and "will".
  Collection Requirements: Introduction to collection.
  Data Processing and Handling: Heading.
  Relative Vertical Accuracy: Introduction to the two tests that follow.
  Digital Elevation Model Surface Treatments: Heading.
  Tables: Values for the requirements that cite them.
  Glossary: Terms.
