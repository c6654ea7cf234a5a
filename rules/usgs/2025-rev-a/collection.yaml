# Collection Requirements
parameters:
  sensor_returns: {about: Returns that the sensor can record for a pulse, unit: count, declared: true}
  usable_width: {about: Central share of a swath that is usable, unit: "%", value: 95, positive: true}
  coverages: {about: "Swaths that are meant to cover each spot, where the density rests on several", unit: count, positive: true}
  void_area: {about: Smallest gap that is a void, unit: m2, formula: "(4 * anps) ** 2"}
  void_causes:
    about: Causes for which a void is acceptable
    kind: texts
    value: [water, dark surface, shadow, filled by another swath]
  min_regularity: {about: Least share of cells that hold a pulse, unit: "%", value: 90}
  min_overlap_width: {about: Least overlap of neighbouring swaths, unit: m, value: 75}

rules:
  - id: coverage
    clause: Collection Area
    topic: coverage
    title: The data covers the AOI and its buffer
    obligation: shall
    measure: {metric: coverage.share}
    at_least: 100
    reading: The DPA is the AOI with 100 m around it. Where the polygon given is the DPA already, set buffer to 0.
    remedy: Deliver the missing tiles, or fly the uncovered ground.

  - id: clipped
    clause: Collection Area
    topic: clipped
    title: The points end at the edge of the DPA
    obligation: shall
    measure: {metric: coverage.beyond}
    at_most: 0
    otherwise: review
    reading: A task order may widen the DPA, to whole tiles for example, so data beyond it is left to a person.
    remedy: Clip the points to the DPA.

  - id: products-extent
    clause: Collection Area
    title: The other products fill the DPA and end at its edge
    obligation: shall
    attest: The breaklines, images and any further product reach the edge of the DPA at full quality, and neither they nor the DEM go past it.

  - id: quality-level
    clause: Quality Level
    title: Data below QL2 is not offered to 3DEP
    obligation: shall
    category: paperwork
    when: "anpd < 2 or rmse_z > 0.10"
    attest: The data is not a 3DEP collection, for which QL2 is the least.

  - id: sensor-returns
    clause: Multiple Discrete Returns
    topic: sensor-returns
    title: The sensor records three returns or more
    obligation: shall
    category: acquisition
    declared: sensor_returns
    at_least: 3
    remedy: Use a sensor that records at least three returns a pulse.

  - id: returns
    clause: Multiple Discrete Returns
    topic: returns
    title: Multiple returns are delivered
    obligation: shall
    category: acquisition
    measure: {metric: returns.most}
    at_least: 2
    otherwise: review
    reading: Bare land may give single returns only, so their absence is left to a person.
    remedy: Export again with every return of each pulse.

  - id: return-numbers
    clause: Multiple Discrete Returns, ASPRS LAS File Format
    topic: return-numbers
    title: Return numbers are valid
    obligation: shall
    category: format
    measure: {metric: returns.invalid}
    at_most: 0
    remedy: Export again with the return number and number of returns that the sensor recorded.

  - id: point-fields
    clause: Intensity Values
    topic: point-fields
    title: Returns carry an intensity
    obligation: shall
    category: format
    measure: {metric: las.empty_fields, fields: [intensity]}
    at_most: 0
    reading: A weak return may read zero, so only a file that is zero throughout fails.
    remedy: Export again with the intensity of each return.

  - id: intensity
    clause: Intensity Values, Classified Point Data
    topic: intensity
    title: Intensity is scaled to 16 bits
    obligation: shall
    category: format
    measure: {metric: intensity.bits}
    at_least: 16
    otherwise: review
    reading: Dark ground may not reach the top of the range, so fewer bits are left to a person. The files cannot show that the scaling was linear.
    remedy: Scale the sensor's range linearly to 0 to 65 535 and export again.

  - id: density
    clause: Nominal Pulse Spacing, Table 1
    topic: density
    title: Pulses are dense enough in each swath
    obligation: shall
    measure: {metric: density.by_swath, returns: first, centre: usable_width, coverages: coverages, accepts: void_causes}
    at_least: anpd
    reading: >-
      The thinnest swath is judged, in its central 95 %. A design that reaches the density by flying the ground
      several times states coverages. Until that is stated, a miss that all swaths together make good is left to a person.
    remedy: Fly the thin swaths again, lower or slower.

  - id: spacing
    clause: Nominal Pulse Spacing, Table 1
    topic: spacing
    title: Pulses are close enough together in each swath
    obligation: shall
    measure: {metric: density.spacing_by_swath, returns: first, centre: usable_width, coverages: coverages, accepts: void_causes}
    at_most: anps
    reading: >-
      The body gives 0.70 m for QL2 and Table 1 gives 0.71 m. The table governs, as printed, so its 0.35 m takes
      8.17 pulses/m² and its 1.41 m takes 0.503.
    remedy: Fly the thin swaths again, lower or slower.

  - id: voids
    clause: Data Voids
    topic: voids
    title: There are no unacceptable voids
    obligation: shall
    measure: {metric: voids.count, returns: first, area: void_area, accepts: void_causes}
    at_most: 0
    reading: A void is the square of four spacings. Another swath may fill it.
    remedy: Close the listed voids, or agree a waiver for them.

  - id: multiple-coverage
    clause: Data Voids
    topic: multiple-coverage
    title: The ground has as many swaths as the design needs
    obligation: shall
    when: "stated(coverages) and coverages > 1"
    measure: {metric: voids.short_of_swaths, returns: first, area: void_area, coverages: coverages, accepts: void_causes}
    at_most: 0
    reading: It applies once the contract sets coverages above 1. The causes that make other voids acceptable hold here too.
    remedy: Fly the listed ground again.

  - id: regularity
    clause: Spatial Distribution and Regularity
    topic: regularity
    title: Each swath's pulses are evenly spread
    obligation: shall
    measure: {metric: regularity.by_swath, returns: first, cell: "2 * anps", centre: usable_width,
              void_area: void_area, accepts: void_causes}
    at_least: min_regularity
    reading: The usable points are those of each swath's central 95 %, less noise. USGS may lower min_regularity in steep country.
    remedy: Balance scan rate against speed, and fly the patchy swaths again.

  - id: atmosphere
    clause: Collection Conditions
    topic: atmosphere
    title: The air below the aircraft is clear
    obligation: shall
    category: acquisition
    attest: No line was flown over cloud or fog.

  - id: ground-conditions
    clause: Collection Conditions
    topic: ground-conditions
    title: The ground is free of snow and floods
    obligation: shall
    category: acquisition
    attest: There was no wide flooding, and no snow but a light, even dusting that USGS accepted beforehand.

  - id: season
    clause: Collection Conditions
    topic: season
    title: Leaves are off, unless USGS agreed otherwise
    obligation: shall
    category: acquisition
    attest: The leaves were off, or USGS approved a leaf-on flight before the order was placed.

  - id: canopy-ground-density
    clause: Collection Conditions
    topic: canopy-ground-density
    title: Ground density under canopy
    obligation: should
    measure: {metric: density.under_canopy, classes: ground_classes}
    reported: true
    reading: No limit is set, so this one only informs the attestation that follows.
    remedy: Classify the ground, so that its density can be measured.

  - id: ground-reached
    clause: Collection Conditions
    title: Enough pulses reach the ground
    obligation: shall
    attest: The ground points under vegetation are enough for a sound bare-earth surface at this quality level.

  - id: swath-overlap
    clause: Overlap
    topic: swath-overlap
    title: Neighbouring swaths overlap enough
    obligation: shall
    category: acquisition
    measure: {metric: swaths.overlap_width}
    at_least: min_overlap_width
    reading: Parallel neighbours are measured across the line. A swath that ends in others is measured by how far it reaches into them.
    remedy: Fly a further line between the listed swaths.
