# 5.1 to 5.3 Errors, calibration, control and flying
parameters:
  max_withheld: {about: Share of withheld points beyond which a person looks, unit: "%", value: 5}
  min_control_points: {about: Fewest control points, unit: count, value: 10}
  open_terrain: {about: The terrain is open and not mountainous, kind: flag, value: false}
  boresight_calibrations: {about: Boresight calibrations made during the project, unit: count, declared: true}
  network_baseline: {about: Longest baseline of the control network, unit: km, declared: true}
  base_distance: {about: Greatest distance from the aircraft to the nearest base station, unit: km, declared: true}
  bank_angle: {about: Largest bank angle on line, unit: deg, declared: true}

rules:
  - id: malfunctions
    clause: "5.1"
    topic: malfunctions
    title: Malfunctions are recorded and reported
    obligation: shall
    category: paperwork
    attest: Every failure that interrupted the system was logged and made known to the Branch.

  - id: systematic-errors
    clause: "5.1.1"
    title: Systematic errors are removed
    obligation: shall
    category: acquisition
    attest: Offset, angle, range and atmospheric biases were found and corrected before delivery.

  - id: noise-withheld
    clause: "5.1.2, 6.3"
    topic: noise-withheld
    title: Points flagged as withheld are in class 7
    obligation: shall
    category: format
    measure: {metric: flags.outside_classes, flag: withheld, classes: [7]}
    at_most: 0
    reading: Class 7 is what marks a withheld point here, so a point with the withheld flag must be in it.
    remedy: Move outliers, noise and other withheld points to class 7.

  - id: withheld
    clause: "5.1.2, 6.3"
    topic: withheld
    title: Few points are withheld
    obligation: shall
    screen: true
    measure: {metric: flags.withheld_share, classes: noise_classes}
    at_most: max_withheld
    reading: Only unreliable points may be withheld, and the text sets no share. Noise and swath edges seldom make up more than max_withheld. Class 7 counts as withheld.
    remedy: Restore the sound points, or show why so many are unreliable.

  - id: noise-classified
    clause: "5.1.2, 6.3"
    title: Noise and unusable points are in class 7
    obligation: shall
    category: format
    attest: >-
      Stray high and low points, and unreliable ones at swath edges, were all put in class 7 and none in class 18.
      Sound returns were left out of it.

  - id: sensor-calibration
    clause: "5.2, 5.2.1"
    topic: sensor-calibration
    title: The sensor is calibrated and maintained
    obligation: shall
    category: acquisition
    attest: >-
      The sensor was maintained, and calibrated for geometry and intensity before the project. Lever arms were
      measured again after any move. One boresight calibration opened the project and another closed it. The Branch
      got any proof that it asked for.

  - id: boresight
    clause: "5.2.1"
    topic: boresight
    title: The boresight is calibrated at least twice
    obligation: shall
    category: acquisition
    declared: boresight_calibrations
    at_least: 2
    reading: This rule counts the calibrations. Their timing is confirmed under sensor-calibration.
    remedy: Fly a closing calibration and report it beside the opening one.

  - id: sloping-test-surfaces
    clause: "5.2.1, 5.2.3, 7.3.2, 7.4.1"
    title: Calibration and tests use slopes as well as flats
    obligation: should
    category: acquisition
    attest: Calibration, control points and accuracy tests took in smooth slopes that face different ways.

  - id: adjustment-overview
    clause: "5.2.2"
    title: The adjustment of the data is described
    obligation: should
    category: paperwork
    attest: The delivery outlines the steps to final positions, with method, software and results.

  - id: control-network
    clause: "5.2.3"
    title: A network of base stations supports the flights
    obligation: shall
    category: acquisition
    attest: >-
      The network has a fixed control point, a station for the trajectories, and a third point, observed at the same
      time, that closes the loop and serves as a checkpoint. The control points are spread over the whole area.

  - id: network-checkpoint
    clause: "5.2.3"
    title: A further checkpoint is tied to the network
    obligation: should
    category: acquisition
    attest: One more checkpoint was tied to the network, above all if the base station stands outside the project.

  - id: network-baselines
    clause: "5.2.3"
    topic: network-baselines
    title: Baselines of the network are short
    obligation: should
    category: acquisition
    declared: network_baseline
    at_most: 30
    remedy: Add stations to shorten the long baselines.

  - id: control-points
    clause: "5.2.3"
    topic: control-points
    title: There are enough control points
    obligation: shall
    category: acquisition
    measure: {metric: checkpoints.control}
    at_least: min_control_points
    remedy: Survey more control points, spread over the whole area.

  - id: base-distance
    clause: "5.2.3"
    topic: base-distance
    title: A base station is near the aircraft
    obligation: should
    category: acquisition
    measure: {metric: trajectory.base_distance}
    or_declared: base_distance
    at_most: "50 if open_terrain else 30"
    reading: The limit for mountains applies unless the project sets open_terrain.
    remedy: Add a base station, or process the trajectories again with precise ephemerides.

  - id: flight-plan
    clause: "5.3"
    title: The flight plan is sent in before flying
    obligation: shall
    category: paperwork
    attest: The Branch had the planned lines, overlap and buffer before collection began.

  - id: flight-plan-shapefile
    clause: "5.3"
    topic: flight-lines
    title: The flight plan comes as a shapefile
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [flight plan, flight line, planned lines], formats: [shp], shapes: [lines], shows: flight lines}
    at_least: 1
    remedy: Add the planned flight lines as a shapefile.

  - id: flight-plan-dgn
    clause: "5.3"
    topic: flight-plan-dgn
    title: The flight plan comes as a MicroStation file
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [flight plan, flight line, planned lines], formats: [dgn]}
    at_least: 1
    remedy: Add the planned flight lines as a V8 DGN file.

  - id: bank-angle
    clause: "5.3"
    topic: bank-angle
    title: The aircraft banks no more than 15° on line
    obligation: shall
    category: acquisition
    measure: {metric: trajectory.bank_angle}
    or_declared: bank_angle
    at_most: 15
    otherwise: review
    reading: Safety may excuse a steeper bank, so an excess is left to a person.
    remedy: Fly the listed lines again, or show that safety called for the bank.

  - id: bank-angle-limit
    clause: "5.3"
    topic: bank-angle-limit
    title: The aircraft never banks more than 20° on line
    obligation: shall
    category: acquisition
    measure: {metric: trajectory.bank_angle}
    or_declared: bank_angle
    at_most: 20
    reading: The text calls 20° absolute, so safety is taken to excuse only a bank up to it.
    remedy: Fly the listed lines again.
