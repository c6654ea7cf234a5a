# 6.1 Project planning
parameters:
  vendor_aoi: {about: The AOI was found in the delivery, kind: flag, measure: {metric: inputs.from_vendor, role: aoi}}
  min_overlap: {about: Least swath overlap, unit: "%", formula: "20 if forestry or flood else 15"}
  advised_scan_angle:
    about: Largest advisable angle from nadir
    unit: deg
    formula: "15 if high_relief else 20 if forestry or flood or urban or bathymetric else 30"
  advised_base_distance: {about: Greatest advisable distance to a base station, unit: km, formula: "30 if high_relief else 35"}
  pdop: {about: Worst PDOP during collection, unit: ratio, declared: true}
  satellites: {about: Fewest satellites in view during collection, unit: count, declared: true}
  base_distance: {about: Greatest distance from the aircraft to the nearest base station, unit: km, declared: true}

rules:
  - id: method-plan
    clause: "6.1.1, Table 2"
    title: The method is set out before flying
    obligation: shall
    category: paperwork
    attest: A plan sent in before collection covered flights, survey control, ground truth, processing, quality control and schedule.

  - id: plan-changes
    clause: "6.1.1, 6.1.2"
    title: Changes of method or instruments are approved first
    obligation: shall
    category: paperwork
    attest: The contracting authority approved each change before collection, and any substitute instrument was at least as good.
    reading: It stands among the considerations, but is worded as an order.

  - id: instrument-details
    clause: "6.1.2, Table 3"
    title: The sensor, GNSS and IMU are documented
    obligation: shall
    category: paperwork
    attest: Make, model and year are given for each instrument, with the sensor's owner and last calibration and the published coordinates of the reference stations.

  - id: malfunctions
    clause: "6.1.2, Table 3"
    topic: malfunctions
    title: Sensor failures and replacements are reported
    obligation: shall
    category: paperwork
    attest: Every sensor change, failure or replacement was reported, and the maker's calibration was supplied if asked for.

  - id: coverage
    clause: "6.1.3, Table 4"
    topic: coverage
    title: The data covers the AOI and its buffer
    obligation: shall
    measure: {metric: coverage.share}
    at_least: 100
    remedy: Deliver the missing tiles, or fly the uncovered ground.

  - id: returns
    clause: "6.1.3, 6.2.2, Table 6"
    topic: returns
    title: First and last returns are recorded
    obligation: shall
    category: acquisition
    measure: {metric: returns.most}
    at_least: 2
    otherwise: review
    reading: Bare ground gives one return a pulse, so data without second returns is left to a person.
    remedy: Export every return that the sensor recorded.

  - id: intensity
    clause: "6.1.3, Table 4"
    topic: intensity
    title: Intensity is recorded and scaled to 16 bits
    obligation: shall
    category: format
    measure: {metric: intensity.bits}
    above: 12
    reading: Values that fit in 12 bits are taken as the sensor's own range, left unscaled.
    remedy: Scale intensity linearly to the range 0 to 65 535 and export again.

  - id: swath-overlap
    clause: "6.1.3, Table 4"
    topic: swath-overlap
    title: Neighbouring swaths overlap enough
    obligation: shall
    category: acquisition
    measure: {metric: swaths.overlap}
    at_least: min_overlap
    reading: The narrowest overlap is judged, not the planned one. Appendices 1 and 2 raise the minimum to 20 %.
    remedy: Fly a further line between the listed swaths.

  - id: swath-gaps
    clause: "6.1.3"
    topic: swath-gaps
    title: The usable parts of swaths leave no gap
    obligation: should
    category: acquisition
    measure: {metric: swaths.gaps, centre: usable_width}
    at_most: 0
    remedy: Fly a further line between the listed swaths.

  - id: pdop
    clause: "6.1.3"
    topic: pdop
    title: Satellite geometry is good during collection
    obligation: should
    category: acquisition
    declared: pdop
    below: 3
    remedy: Fly the affected lines again when the satellites are better placed.

  - id: satellites
    clause: "6.1.3"
    topic: satellites
    title: Enough satellites are in view
    obligation: should
    category: acquisition
    declared: satellites
    at_least: 7
    remedy: Process with more constellations, or fly the affected lines again.

  - id: base-distance
    clause: "6.1.3"
    topic: base-distance
    title: A base station is near the aircraft
    obligation: should
    category: acquisition
    measure: {metric: trajectory.base_distance}
    or_declared: base_distance
    at_most: advised_base_distance
    otherwise: review
    reading: The far end of the advised range is the limit. Network and PPP corrections are allowed instead, so an excess is left to a person.
    remedy: Add a base station, or show that network or PPP corrections reach the accuracy.

  - id: positioning-method
    clause: "6.1.3"
    title: The positioning method is described
    obligation: shall
    category: paperwork
    attest: The vendor has described the GNSS corrections and shown that they are accurate enough.
    reading: It stands among the considerations, but is worded as an order.

  - id: virtual-reference
    clause: "6.3.3"
    title: A virtual reference network is checked
    obligation: should
    category: acquisition
    attest: No virtual reference network was used, or its results were checked against known control.

  - id: cross-ties
    clause: "6.1.3"
    topic: cross-ties
    title: Cross-tie lines are flown
    obligation: should
    category: acquisition
    measure: {metric: swaths.cross_ties}
    at_least: 1
    remedy: Fly and deliver at least one line across the main lines.

  - id: scan-angle
    clause: "6.1.3"
    topic: scan-angle
    title: The scan angle is moderate
    obligation: should
    category: acquisition
    measure: {metric: swaths.scan_angle}
    at_most: advised_scan_angle
    reading: The limit is the top of the usual range, 30°. Appendix 3 advises 15°, and the other appendices 20°.
    remedy: Narrow the field of view, or withhold the swath edges where others cover them.

  - id: aoi-agreed
    clause: "6.1.3"
    title: The AOI in the delivery is the one that was ordered
    obligation: shall
    category: paperwork
    when: vendor_aoi
    attest: The AOI that came with the delivery is the contract's. Naming the AOI with --aoi, or in the project file, settles this too.
    reading: The AOI decides which ground is tested, so the vendor's own cannot be taken on trust.
