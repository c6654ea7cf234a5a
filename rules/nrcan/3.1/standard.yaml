id: nrcan
version: "3.1"
revision: 2
added: [aoi-agreed, bathymetric-overlap, checkpoints-agreed, cloud, dem-source, ground-gaps, ground-objects,
        near-duplicates, nva-bias, nva-blunders, outliers, swath-shift, synthetic-untested, tile-steps, withheld]
title: Federal Airborne LiDAR Data Acquisition Guideline
publisher: Natural Resources Canada, 2022
note: >-
  What the guideline lists as requirements is taken as "shall", and its considerations and recommendations as
  "should", unless they are worded as an order.
include: [planning.yaml, collection.yaml, processing.yaml, validation.yaml, classification.yaml, density.yaml, swaths.yaml, deliverables.yaml, applications.yaml, bathymetry.yaml, screens.yaml]
default_profile: cql1
levels: [cql1]
defaults: {noise: noise_classes, buffer: buffer, ordered_classes: required_classes, also_ground: [20], sample_seed: sample_seed, sample_density: min_sampling}

# CQL1 is the national minimum, so its values also stand where an appendix gives none.
parameters:
  anpd: {about: Required aggregate pulse density, unit: pulses/m2, value: 2, positive: true}
  rmse_z: {about: Required vertical RMSE, unit: m, value: 0.10, positive: true}
  rmse_r: {about: Required horizontal RMSE, unit: m, value: 0.351, positive: true}
  anps: {about: "Pulse spacing to the centimetre, for cell sizes", unit: m, formula: "round(1 / sqrt(anpd), 2)", positive: true}
  buffer: {about: Margin around the AOI that is collected and tested like it, unit: m, value: 100}
  noise_classes: {about: Classes left out of measurements, kind: numbers, value: [7, 18]}
  ground_classes: {about: Classes that make the bare-earth surface, kind: numbers, value: [2]}
  area: {about: Area of the AOI, unit: km2, measure: {metric: area.size}}

profiles:
  cql1: {about: "Canadian Quality Level 1, the national minimum", anpd: 2, rmse_z: 0.10, rmse_r: 0.351}

no_requirement:
  "1.0": Purpose and background.
  "2.0": Terms.
  "3.0": Intended readers.
  "4.0": Outline of the guideline.
  "5.0": Table 1, a summary of the requirements of section 6.
  "6.0": Heading.
  "6.1": Introduction to planning.
  "6.2": Introduction to collection.
  "6.3": Heading.
  "6.3.6": Puts derived products out of scope.
  "6.4": List of the checks, and who may run them.
  "7.0": Glossary.
  "8.0": References.
  "9.0": Revision history.
  Appendix 6: Advice to the contracting authority on drafting a contract.
