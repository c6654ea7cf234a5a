# Appendices 1 to 4. Where a table gives a range, a profile takes its lenient end.
parameters:
  forestry: {about: Appendix 1 applies, kind: flag, value: false}
  flood: {about: Appendix 2 applies, kind: flag, value: false}
  high_relief: {about: Appendix 3 applies, kind: flag, value: false}
  urban: {about: Appendix 4 applies, kind: flag, value: false}
  beam_divergence: {about: Divergence of the laser beam, unit: mrad, declared: true}
  pulse_rate: {about: Pulse repetition frequency, unit: kHz, declared: true}
  sensor_returns: {about: Returns that the sensor can record for one pulse, unit: count, declared: true}

# One group, since the later of two profiles would replace the stricter values of the other.
profiles:
  forestry-boreal-area: {about: "Boreal or Acadian forest, area-based inventory", group: application, forestry: true, anpd: 2, rmse_z: 0.10, rmse_r: 0.35}
  forestry-boreal-tree: {about: "Boreal or Acadian forest, single trees", group: application, forestry: true, anpd: 6, rmse_z: 0.10, rmse_r: 0.35}
  forestry-deciduous-area: {about: "Deciduous or Great Lakes forest, area-based inventory", group: application, forestry: true, anpd: 2, rmse_z: 0.10, rmse_r: 0.35}
  forestry-deciduous-tree: {about: "Deciduous or Great Lakes forest, single trees", group: application, forestry: true, anpd: 4, rmse_z: 0.10, rmse_r: 0.35}
  forestry-montane-area: {about: "Montane, coast, Columbia or subalpine forest, area-based inventory", group: application, forestry: true, anpd: 6, rmse_z: 0.10, rmse_r: 0.35}
  forestry-montane-tree: {about: "Montane, coast, Columbia or subalpine forest, single trees", group: application, forestry: true, anpd: 6, rmse_z: 0.10, rmse_r: 0.35}
  flood-high: {about: "Flood mapping of towns and diked land", group: application, flood: true, anpd: 4, rmse_z: 0.075, rmse_r: 0.15}
  flood-medium: {about: "Flood mapping of other settled or farmed land", group: application, flood: true, anpd: 2, rmse_z: 0.10, rmse_r: 0.351}
  flood-low: {about: "Flood mapping of thinly peopled land", group: application, flood: true, anpd: 2, rmse_z: 0.10, rmse_r: 0.351}
  high-relief: {about: Mountains and steep slopes, high_relief: true}
  urban: {about: Urban mapping in general, group: application, urban: true, anpd: 10, rmse_z: 0.075, rmse_r: 0.25}
  urban-buildings: {about: Building footprints, group: application, urban: true, anpd: 8, rmse_z: 0.075, rmse_r: 0.25}
  urban-land-cover: {about: Urban land cover, group: application, urban: true, anpd: 5, rmse_z: 0.075, rmse_r: 0.25}
  urban-terrain: {about: Urban terrain, group: application, urban: true, anpd: 4, rmse_z: 0.075, rmse_r: 0.25}
  urban-utilities: {about: Utilities and corridors, group: application, urban: true, anpd: 10, rmse_z: 0.075, rmse_r: 0.25}
  urban-trees: {about: Single urban trees, group: application, urban: true, anpd: 4, rmse_z: 0.075, rmse_r: 0.25}
  urban-forest: {about: Urban forest canopy, group: application, urban: true, anpd: 2, rmse_z: 0.075, rmse_r: 0.25}
  urban-3d-model: {about: 3D city models, group: application, urban: true, anpd: 6, rmse_z: 0.075, rmse_r: 0.25}

rules:
  - id: double-coverage
    clause: "Appendix 1, Appendix 2, Appendix 3, Appendix 4, Appendix 5"
    topic: double-coverage
    title: Swaths overlap by half
    obligation: should
    category: acquisition
    when: forestry or flood or high_relief or urban or bathymetric
    measure: {metric: swaths.overlap}
    at_least: 50
    reading: The overlap of whole swaths is judged, also for Appendix 2, since that is what covers the ground twice.
    remedy: Fly further lines between the listed swaths.

  - id: usable-overlap
    clause: "Appendix 2, Table B1"
    topic: usable-overlap
    title: The usable parts of swaths overlap by a fifth
    obligation: shall
    category: acquisition
    when: flood
    measure: {metric: swaths.overlap}
    at_least: "100 - 0.8 * usable_width"
    reading: >-
      Table B1 counts its 20 % between the usable parts. Where those are 95 % of the width, whole swaths
      must overlap by 24 %.
    remedy: Fly a further line between the listed swaths.

  - id: scan-angle-limit
    clause: "Appendix 1, Appendix 2, Table A2, Table B1"
    topic: scan-angle-limit
    title: The scan angle stays within 25° of nadir
    obligation: shall
    category: acquisition
    when: forestry or flood
    measure: {metric: swaths.scan_angle}
    at_most: 25
    review_if: {at_most: "25 if flood else 30"}
    reading: >-
      Both appendices give this as the least that is acceptable, so it binds a contract that names them. Appendix 1
      also finds 30° harmless over open or spiky canopies, so in forestry up to that is left to a person.
    remedy: Narrow the field of view, or withhold the swath edges where others cover them.

  - id: sensor-returns
    clause: "Appendix 2, Table B1"
    topic: sensor-returns
    title: The sensor can record four returns
    obligation: should
    category: acquisition
    when: flood
    declared: sensor_returns
    at_least: 4
    remedy: Use a sensor that records at least four returns a pulse.

  - id: forest-returns
    clause: "Appendix 1, Table A2"
    topic: forest-returns
    title: The sensor can record four returns in forest
    obligation: shall
    category: acquisition
    when: forestry
    declared: sensor_returns
    at_least: 4
    reading: Appendix 1 calls Table A2 a set of minimum requirements, so it binds a contract that names the appendix.
    remedy: Use a sensor that records at least four returns a pulse.

  - id: beam-divergence
    clause: "Appendix 1, Table A2"
    topic: beam-divergence
    title: The beam is narrow
    obligation: shall
    category: acquisition
    when: forestry
    declared: beam_divergence
    at_least: 0.1
    at_most: 0.6
    reading: Appendix 1 calls Table A2 a set of minimum requirements, so it binds a contract that names the appendix.
    remedy: Use a sensor or setting whose divergence is in the range.

  - id: pulse-rate
    clause: "Appendix 1, Table A2"
    topic: pulse-rate
    title: The pulse rate is high enough
    obligation: shall
    category: acquisition
    when: forestry
    declared: pulse_rate
    at_least: 50
    reading: Appendix 1 calls Table A2 a set of minimum requirements, so it binds a contract that names the appendix.
    remedy: Raise the pulse repetition frequency.

  - id: forest-uniformity
    clause: "Appendix 1"
    title: One kind of sensor and one leaf state serve the whole project
    obligation: should
    category: acquisition
    when: forestry
    attest: Sensors and settings were alike throughout, and leaf-on and leaf-off flights were not mixed.

  - id: forest-dem-cell
    clause: "Appendix 1"
    topic: dem-resolution
    title: The DEM is fine enough to normalise heights
    obligation: should
    when: forestry and dem
    measure: {metric: raster.coarsest_cell, product: dem}
    at_most: 2
    remedy: Make the DEM again with smaller cells.

  - id: canopy-ground-density
    clause: "Appendix 1, Appendix 2"
    topic: canopy-ground-density
    title: Density of ground points under canopy
    obligation: should
    measure: {metric: density.under_canopy, classes: ground_classes}
    reported: true
    reading: The guideline wants enough ground returns under vegetation and sets no limit. It is shown for every profile.
    remedy: Classify the ground, so that its density can be measured.

  - id: flood-flows
    clause: "Appendix 2"
    title: Rivers are low and steady
    obligation: should
    category: acquisition
    when: flood
    attest: The area was flown at base flow, with much the same water levels on all flights.

  - id: flood-orthophotos
    clause: "Appendix 2"
    title: Recent orthophotos are at hand
    obligation: should
    category: paperwork
    when: flood
    attest: Good, recent orthophotos exist, or taking them with the survey was considered.

  - id: flood-buildings
    clause: "Appendix 2"
    topic: buildings-removed
    title: Buildings are kept out of the terrain
    obligation: should
    when: flood
    measure: {metric: classification.class_accuracy, classes: [6]}
    at_least: 90
    otherwise: review
    reading: The share of building points in class 6 is measured. Buildings left in class 1 are out of the terrain too, so a miss is left to a person.
    remedy: Move buildings and other structures to class 6.

  - id: hydro-flattening
    clause: "Appendix 2, Appendix 4"
    topic: hydro-flattening
    title: Water in the DEM is flat and runs downhill
    obligation: should
    when: flood or urban
    measure: {metric: hydro.unflattened}
    at_most: 0
    remedy: Flatten the listed water bodies with breaklines and make the DEM again.

  - id: relief-planning
    clause: "Appendix 3, Table C1"
    title: The flight plan allows for the mountains
    obligation: should
    category: acquisition
    when: high_relief
    attest: The plan used small blocks laid along the terrain and a lower pulse rate, and allowed for late snow, turbulence and blocked satellites.

  - id: urban-planning
    clause: "Appendix 4, Table D1"
    title: The flight plan limits shadows between buildings
    obligation: should
    category: acquisition
    when: urban
    attest: Lines were laid across the street grid, with a small footprint and, unless trees are the subject, with the leaves off.

  - id: urban-surface-model
    clause: "Appendix 4"
    topic: dsm
    title: A surface model covers the AOI
    obligation: should
    category: paperwork
    when: urban
    measure: {metric: raster.coverage, product: dsm}
    at_least: 100
    remedy: Add a surface model of the whole AOI.

  - id: urban-terrain-model
    clause: "Appendix 4"
    topic: dem-coverage
    title: A bare-earth DEM covers the AOI
    obligation: should
    category: paperwork
    when: urban
    measure: {metric: raster.coverage, product: dem}
    at_least: 100
    remedy: Add a DEM of the whole AOI, made with breaklines.

  - id: urban-canopy-model
    clause: "Appendix 4"
    topic: canopy-models
    title: A canopy height model covers the AOI
    obligation: should
    category: paperwork
    when: urban
    measure: {metric: raster.coverage, product: canopy}
    at_least: 100
    remedy: Add a canopy height model of the whole AOI.

  - id: urban-intensity-image
    clause: "Appendix 4"
    topic: intensity-images
    title: An intensity image covers the AOI
    obligation: should
    category: paperwork
    when: urban
    measure: {metric: raster.coverage, product: intensity}
    at_least: 100
    remedy: Add an intensity image of the whole AOI.
