# 6.2 Data collection
parameters:
  max_vva: {about: Largest 95th-percentile error in vegetation, unit: m, formula: "3 * rmse_z"}
  gnss_error: {about: Horizontal RMSE of the aircraft's GNSS position, unit: m, declared: true}
  imu_error: {about: Roll and pitch error of the IMU, unit: deg, declared: true}
  flying_height: {about: Flying height above the ground, unit: m, declared: true, positive: true}
  flown_height: {about: Flying height above the ground by the trajectory, unit: m, measure: {metric: trajectory.flown_height}}
  greater_flying_height:
    about: The greater of the declared flying height and the trajectory's
    unit: m
    formula: >-
      flying_height if not stated(flown_height) else
      max(flying_height, flown_height) if stated(flying_height) else flown_height

rules:
  - id: atmosphere
    clause: "6.2.1, Table 5"
    topic: atmosphere
    title: The air below the aircraft is clear
    obligation: shall
    category: acquisition
    attest: No line was flown through rain, snow, smoke, fog, haze or cloud.
    reading: Table 5 says "should", but the clause calls its rows minimum requirements.

  - id: ground-conditions
    clause: "6.2.1, Table 5"
    topic: ground-conditions
    title: The ground is dry and free of snow and ice
    obligation: shall
    category: acquisition
    attest: The land was dry, with no wide flooding, ice or snow, but for snowfields or a dusting under 1 cm that the contracting authority accepted.

  - id: tides
    clause: "6.2.1, Table 5"
    topic: tides
    title: Tidal ground is flown near low tide
    obligation: shall
    category: acquisition
    attest: The area has no tidal ground, or it was flown no more than two hours from low tide.
    reading: Table 5 says "should", but the clause calls its rows minimum requirements.

  - id: gnss-monitoring
    clause: "6.2.1, Table 5"
    title: PDOP and solar activity are logged
    obligation: shall
    category: acquisition
    attest: PDOP and solar activity were watched and recorded throughout collection.

  - id: lawful-flights
    clause: "6.2.1, Table 5"
    topic: lawful-flights
    title: Flights are lawful and safe
    obligation: shall
    category: acquisition
    attest: The flights, by day or night, kept to the regulations and to safety requirements.

  - id: season
    clause: "6.2.1"
    topic: season
    title: The season suits the survey
    obligation: should
    category: acquisition
    attest: Rivers were low and the leaves were off, or the contracting authority agreed to other conditions.

  - id: density
    clause: "6.2.2, Table 6"
    topic: density
    title: Pulses are dense enough
    obligation: shall
    measure: {metric: density.mean, returns: first, void_area: void_area, accepts: void_causes}
    at_least: anpd
    remedy: Fly further lines over the thin areas.

  - id: spacing
    clause: "6.2.2, Table 6"
    topic: spacing
    title: Pulses are close enough together
    obligation: shall
    measure: {metric: density.spacing, returns: first, void_area: void_area, accepts: void_causes}
    at_most: "1 / sqrt(anpd)"
    reading: The limit is the exact formula. Table 1 rounds it to 0.71 m for CQL1.
    remedy: Fly further lines over the thin areas.

  - id: nva-rmse
    clause: "6.2.3, 6.4.1, Table 7"
    topic: nva-rmse
    title: Heights in open terrain are accurate (RMSE)
    obligation: shall
    measure: {metric: accuracy.rmse, cover: open, returns: single}
    at_most: rmse_z
    reading: The surface is a TIN of single returns, of any class but noise.
    min_sample: nva_sample
    remedy: Check the vertical datum and calibration, adjust to control points and export again.

  - id: nva-95
    clause: "6.2.3, 6.4.1, Table 7"
    topic: nva-95
    title: Heights in open terrain are accurate (95 % confidence)
    obligation: shall
    measure: {metric: accuracy.rmse, cover: open, returns: single, factor: 1.96}
    at_most: "1.96 * rmse_z"
    reading: The formula also governs where Table B2 prints a rounded value.
    min_sample: nva_sample
    remedy: Check the vertical datum and calibration, adjust to control points and export again.

  - id: vva
    clause: "6.2.3, 6.4.1, Table 7"
    topic: vva
    title: Heights under vegetation are accurate (95th percentile)
    obligation: shall
    measure: {metric: accuracy.percentile, cover: vegetated, returns: all, classes: ground_classes, percentile: 95}
    at_most: max_vva
    reading: >-
      The surface is a TIN of ground points, since single returns under canopy are treetops.
      A forestry contract may set max_vva as high as 0.50 m (Table A2).
    min_sample: vva_sample
    remedy: Classify the ground again under vegetation, or fly with the leaves off.

  - id: horizontal-rmse
    clause: "6.2.3, 6.4.1, Table 7"
    topic: horizontal-rmse
    title: Positions are accurate (RMSE)
    obligation: shall
    measure: {metric: horizontal.rmse}
    at_most: rmse_r
    remedy: Check the horizontal datum and boresight, adjust to control points and export again.

  - id: horizontal-95
    clause: "6.2.3, 6.4.1, Table 7"
    topic: horizontal-95
    title: Positions are accurate (95 % confidence)
    obligation: shall
    measure: {metric: horizontal.rmse, factor: 1.7308}
    at_most: "1.7308 * rmse_r"
    reading: The formula governs. It gives 60.75 cm for CQL1, where Table 1 prints 60.0 cm; Table B2 is approximate too.
    remedy: Check the horizontal datum and boresight, adjust to control points and export again.

  - id: horizontal-calculated
    clause: "6.2.3, Table 7"
    topic: horizontal-calculated
    title: The instruments can reach the horizontal accuracy
    obligation: shall
    declared: "hypot(gnss_error, tan(imu_error) / 0.55894170 * greater_flying_height)"
    unit: m
    at_most: rmse_r
    remedy: Fly lower, or use a better IMU or GNSS solution.
