# 4.1.1 to 4.1.6 Basic collection requirements
parameters:
  vendor_aoi: {about: The AOI was found in the delivery, kind: flag, measure: {metric: inputs.from_vendor, role: aoi}}
  horizontal_datums: {about: Horizontal datums accepted, kind: texts, value: [WGS 84]}
  projections: {about: Projections accepted, kind: texts, value: [UTM, geographic]}
  heights: {about: The kind of heights that the files state, kind: texts, measure: {metric: crs.heights}}
  stated_datum: {about: The vertical datum that the files state, kind: texts, measure: {metric: crs.vertical_datum}}
  stated_geoid: {about: The geoid model that they state, kind: texts, measure: {metric: crs.geoid}}
  orthometric: {about: The heights may be orthometric, kind: flag, formula: "not stated(heights) or 'orthometric' in heights"}
  corridor_width: {about: "Whole width of the corridor, if the AOI is one", unit: m, positive: true}
  aoi_includes_buffer: {about: The AOI as drawn already holds the buffer, kind: flag, value: false}
  buffer:
    about: Advised margin around the AOI
    unit: m
    formula: "min(0.05 * corridor_width, 100) if stated(corridor_width) else 100"
  min_overlap: {about: Least swath overlap, unit: "%", value: 10}
  usable_width: {about: Central share of a swath that is usable, unit: "%", value: 90, positive: true}
  void_area: {about: Smallest gap that is a void, unit: m2, formula: "4 * nps ** 2"}
  infill:
    about: Voids were filled by another method
    kind: flag
    formula: "infill_share > 0 if stated(infill_share) else stated(infill_days)"
  true_orthophotos: {about: The contract orders true orthophotos, kind: flag, value: false}
  min_sidelap: {about: Least sidelap of photographs, unit: "%", formula: "60 if true_orthophotos else 25"}
  min_endlap: {about: Least endlap of photographs, unit: "%", formula: "80 if true_orthophotos else 60"}
  max_wind_speed: {about: Strongest wind at flying height, unit: m/s, value: 10.29}
  wind_speed: {about: Strongest wind at flying height during collection, unit: m/s, declared: true}
  sun_elevation: {about: Lowest sun while photographs were taken, unit: deg, declared: true}
  hours_from_noon: {about: Longest time from local noon at which photographs were taken, unit: h, declared: true}
  cloud_cover: {about: Most cloud above the aircraft while photographs were taken, unit: "%", declared: true}
  cloud_shadow: {about: Largest share of a photograph in cloud shadow, unit: "%", declared: true}
  infill_share: {about: Share of the project area filled by another method, unit: "%", declared: true}
  infill_days: {about: Longest time between the survey and the infill, unit: days, declared: true}
  sidelap: {about: Least sidelap of the photographs, unit: "%", declared: true}
  endlap: {about: Least endlap of the photographs, unit: "%", declared: true}
  camera_fov: {about: Cross-track field of view of the camera, unit: deg, declared: true}
  pixel_size: {about: Size of a pixel on the camera's sensor, unit: m, declared: true, positive: true}
  focal_length: {about: Focal length of the camera, unit: m, declared: true, positive: true}
  flying_height: {about: Flying height above the ground, unit: m, declared: true, positive: true}
  flown_height: {about: Flying height above the ground by the trajectory, unit: m, measure: {metric: trajectory.flown_height}}
  greater_flying_height:
    about: The greater of the declared flying height and the trajectory's
    unit: m
    formula: >-
      flying_height if not stated(flown_height) else
      max(flying_height, flown_height) if stated(flying_height) else flown_height
  gsd: {about: Ground sampling distance of the raw photographs, unit: m, formula: "pixel_size / focal_length * flying_height"}
  flown_gsd:
    about: The same from the height that the trajectory bears out
    unit: m
    formula: "gsd * greater_flying_height / flying_height if stated(flying_height) else gsd"

rules:
  - id: units
    clause: "4.1.1"
    topic: units
    title: Coordinates are in metres or degrees
    obligation: shall
    category: format
    measure: {metric: crs.units}
    one_of: [metre, degree]
    remedy: Convert the coordinates to metres and state the unit in each file.

  - id: horizontal-datum
    clause: "4.1.2"
    topic: horizontal-datum
    title: The horizontal datum is the required one
    obligation: shall
    category: format
    measure: {metric: crs.horizontal_datum}
    one_of: horizontal_datums
    review_if: {matches: '(?i)(ITRF|IGS|IGb|International Terrestrial Reference).*'}
    reading: The national frame rests on WGS 84, and files name it so. An ITRF frame agrees with that to centimetres, and is left to a person.
    remedy: Transform the points to the required datum and state it in each file.

  - id: projection
    clause: "4.1.2"
    topic: projection
    title: The projection is an accepted one
    obligation: shall
    category: format
    measure: {metric: crs.projection}
    one_of: projections
    remedy: Project the points as required and export again.

  - id: national-frame
    clause: "4.1.2"
    title: The survey is tied to the Survey of India's frame
    obligation: shall
    category: acquisition
    attest: Positions rest on Survey of India control points or CORS, and any local system was derived by a standard transformation.

  - id: geoid
    clause: "4.1.2"
    topic: geoid
    title: Orthometric heights rest on the Survey of India's geoid or benchmarks
    obligation: shall
    category: format
    when: orthometric
    attest: The heights are ellipsoidal, or were converted with the Survey of India's geoid model or its benchmarks.
    quotes: [stated_datum, stated_geoid]
    reading: The draft names no model and also allows benchmarks, which no file records.

  - id: coverage
    clause: "4.1.3"
    topic: coverage
    title: The data covers the AOI
    obligation: shall
    measure: {metric: coverage.share}
    at_least: 100
    remedy: Deliver the missing tiles, or fly the uncovered ground.

  - id: buffer-coverage
    clause: "4.1.3"
    topic: buffer-coverage
    title: The data covers a buffer around the AOI
    obligation: should
    measure: {metric: coverage.share, buffer: "0 if aoi_includes_buffer else buffer"}
    at_least: 100
    reading: The buffer is 100 m, the low end of the range. A corridor needs 5 % of its width on each side, up to 100 m.
    remedy: Extend the lines and tiles over the buffer.

  - id: photograph-buffer
    clause: "4.1.3 a"
    topic: photograph-buffer
    title: With photographs, the data covers a buffer of 100 pixels or 100 m
    obligation: shall
    when: photography and not stated(corridor_width)
    measure: {metric: coverage.share, buffer: "0 if aoi_includes_buffer else max(100 * gsd, buffer)"}
    at_least: 100
    reading: The points are tested over the buffer. 100 m is the low end of the range, and a corridor keeps its own buffer.
    remedy: Extend the lines and tiles over the buffer.

  - id: aoi-definition
    clause: "4.1.3, 4.1.4"
    title: The AOI and any planning terrain model are well defined
    obligation: shall
    category: paperwork
    attest: The AOI is a polygon in the survey's datum, from the best records, said to hold the buffer or not; any terrain model supplied names its vertical datum.

  - id: season
    clause: "4.1.5 a"
    topic: season
    title: The survey avoids the monsoon and the winter smog
    obligation: should
    category: acquisition
    measure: {metric: swaths.months}
    none_of: [1, 6, 7, 8, 12]
    otherwise: review
    reading: Only months that lie wholly in those seasons count. They vary by region, and clear winter days are allowed, so a person decides.
    remedy: Show that the weather was dry and clear on those days, or fly in another season.

  - id: atmosphere
    clause: "4.1.5 b, 4.1.5 a, 4.1.5 f"
    topic: atmosphere
    title: No line is flown in rain or thick fog
    obligation: shall
    category: acquisition
    attest: No line was flown in rain or before the ground had drained, in more than light fog, or in winter smog that cut visibility.

  - id: clear-air
    clause: "4.1.5 b"
    title: The air below the aircraft is clear
    obligation: should
    category: acquisition
    attest: No cloud, smog, haze or fog lay under the aircraft on any line.
    reading: The draft gives this as the ideal, so it is advice.

  - id: wind-speed
    clause: "4.1.5 b"
    topic: wind-speed
    title: The wind is moderate
    obligation: shall
    category: acquisition
    declared: wind_speed
    at_most: max_wind_speed
    places: 2
    reading: The draft tolerates more wind in special cases; the contract then sets max_wind_speed.
    remedy: Fly the affected lines again in calmer air.

  - id: wind-direction
    clause: "4.1.5 b"
    title: Lines are not flown in a crosswind
    obligation: shall
    category: acquisition
    attest: In wind, lines were flown into it or with it.

  - id: sun-elevation
    clause: "4.1.5 b"
    topic: sun-elevation
    title: The sun is high while photographs are taken
    obligation: shall
    category: acquisition
    when: photography
    declared: sun_elevation
    above: 30
    reading: A strict limit is not rounded, since rounding would fail a value that meets it.
    remedy: Take the affected photographs again nearer noon.

  - id: photograph-hours
    clause: "4.1.5 b"
    topic: photograph-hours
    title: Photographs are taken near noon
    obligation: should
    category: acquisition
    when: photography
    declared: hours_from_noon
    at_most: 2
    remedy: Take the affected photographs again nearer noon.

  - id: cloud-cover
    clause: "4.1.5 b"
    topic: cloud-cover
    title: There is little cloud above while photographs are taken
    obligation: should
    category: acquisition
    when: photography
    declared: cloud_cover
    below: 30
    reading: The draft advises against photographs at 30 to 40 % of cloud, so the advice starts at 30 %.
    remedy: Take the affected photographs again under a clearer sky.

  - id: cloud-shadow
    clause: "4.1.5 b"
    topic: cloud-shadow
    title: Photographs have little cloud shadow
    obligation: should
    category: acquisition
    when: photography
    declared: cloud_shadow
    at_most: 5
    remedy: Take the affected photographs again under a clearer sky.

  - id: photograph-planning
    clause: "4.1.5 b, 4.1.5 a, 4.1.6 g"
    title: The photography is specified and planned
    obligation: shall
    category: acquisition
    when: photography
    attest: Format, bands, overlaps and hours were specified, and the plan allowed for haze, cloud shadow, building lean, hidden streets and features cut at frame edges.

  - id: ground-conditions
    clause: "4.1.5 c, 4.1.5 d"
    topic: ground-conditions
    title: The ground is free of snow and floods
    obligation: shall
    category: acquisition
    attest: There was no more than a dusting of snow and no unusual flooding, and wetlands were at base flow, unless the project is about these.

  - id: tides
    clause: "4.1.5 d"
    topic: tides
    title: Tidal ground is flown near low tide
    obligation: shall
    category: acquisition
    attest: The area has no coast, or it was flown no more than two hours from low tide.

  - id: canopy-ground-density
    clause: "4.1.5 e"
    topic: canopy-ground-density
    title: Density of ground points under canopy
    obligation: should
    measure: {metric: density.under_canopy, classes: ground_classes}
    reported: true
    reading: The laser must reach the ground, but no limit is set. The accuracy under vegetation is what is judged.
    remedy: Classify the ground, so that its density can be measured.

  - id: swath-overlap
    clause: "4.1.6 c, 5.5"
    topic: swath-overlap
    title: Neighbouring swaths overlap enough
    obligation: shall
    category: acquisition
    measure: {metric: swaths.overlap}
    at_least: min_overlap
    places: 0
    reading: >-
      The narrowest overlap is judged, rounded to a whole percent as the limit is printed.
      In high relief the contract should raise min_overlap.
    remedy: Fly a further line between the listed swaths.

  - id: swath-gaps
    clause: "4.1.6 c"
    topic: swath-gaps
    title: The usable parts of swaths leave no gap
    obligation: shall
    category: acquisition
    measure: {metric: swaths.gaps, centre: usable_width}
    at_most: 0
    reading: The usable part is the central 90 % of a swath, as in 5.7. So an overlap that reaches 10 % only by rounding leaves a gap.
    remedy: Fly a further line between the listed swaths.

  - id: single-pass-density
    clause: "4.1.6 d"
    topic: single-pass-density
    title: Density does not rely on repeated passes
    obligation: should
    category: acquisition
    measure: {metric: density.by_swath, returns: first, centre: usable_width}
    at_least: anpd
    otherwise: review
    or_attest: The flight was designed to reach the density in one pass, or more passes were agreed beforehand.
    reading: The thinnest swath is judged alone, in its usable part. More passes may have been agreed, so a shortfall is left to a person.
    remedy: Show that more passes were agreed beforehand.

  - id: track-spacing
    clause: "4.1.6 e"
    topic: track-spacing
    title: Spacing is alike along and across the track
    obligation: shall
    measure: {metric: spacing.track_difference}
    at_most: 10
    places: 0
    reading: The excess of the larger spacing over the smaller is rounded to a whole percent, as the limit is printed.
    remedy: Balance scan rate against speed, and fly the listed swaths again.

  - id: infill-share
    clause: "4.1.6 f"
    topic: infill-share
    title: Little of the area is filled by another method
    obligation: shall
    when: infill
    declared: infill_share
    below: 1
    reading: A strict limit is not rounded, since rounding would fail a value that meets it.
    remedy: Fly the voids again with LiDAR.

  - id: infill-days
    clause: "4.1.6 f"
    topic: infill-days
    title: Infill is surveyed soon after the flight
    obligation: shall
    category: acquisition
    when: infill
    declared: infill_days
    at_most: 15
    remedy: Fly the voids again with LiDAR.

  - id: infill-quality
    clause: "4.1.6 f"
    title: Infill is agreed and as good as the rest
    obligation: shall
    when: infill
    attest: Both parties agreed to the method of infill, and its data meets the same specification.

  - id: sidelap
    clause: "4.1.6 g, 5.5"
    topic: sidelap
    title: Photographs overlap enough between lines
    obligation: should
    category: acquisition
    when: photography
    declared: sidelap
    at_least: min_sidelap
    places: 0
    reading: The draft only recommends a value, and the low end of its range is taken. It binds under required-sidelap.
    remedy: Photograph further lines between those that are too far apart.

  - id: required-sidelap
    clause: "4.1.6 g, 5.5"
    topic: required-sidelap
    title: Photographs overlap as required between lines
    obligation: shall
    category: acquisition
    when: photography and (true_orthophotos or min_sidelap != 25)
    declared: sidelap
    at_least: min_sidelap
    places: 0
    reading: The overlap is an order for true orthophotos, and where the contract sets its own min_sidelap.
    remedy: Photograph further lines between those that are too far apart.

  - id: endlap
    clause: "4.1.6 g, 5.5"
    topic: endlap
    title: Photographs overlap enough along a line
    obligation: should
    category: acquisition
    when: photography
    declared: endlap
    at_least: min_endlap
    places: 0
    reading: The draft only recommends a value. It binds under required-endlap.
    remedy: Photograph the lines again at a shorter interval.

  - id: required-endlap
    clause: "4.1.6 g, 5.5"
    topic: required-endlap
    title: Photographs overlap as required along a line
    obligation: shall
    category: acquisition
    when: photography and (true_orthophotos or min_endlap != 60)
    declared: endlap
    at_least: min_endlap
    places: 0
    reading: The overlap is an order for true orthophotos, and where the contract sets its own min_endlap.
    remedy: Photograph the lines again at a shorter interval.

  - id: photograph-gsd
    clause: "4.1.6 d, 4.1.8, 5.4 f, Table 1"
    topic: photograph-gsd
    title: Photographs are fine enough for the application
    obligation: should
    when: photography
    declared: "pixel_size / focal_length * greater_flying_height"
    unit: m
    at_most: max_gsd
    places: 2
    reading: Table 1 is a guide, and the coarse end of its range is taken. Where a row has no clear limit, the contract states max_gsd.
    remedy: Fly lower, or use a longer lens.

  - id: orthophoto-gsd
    clause: "4.1.6 g"
    topic: orthophoto-gsd
    title: Orthophotos are no finer than the photographs allow
    obligation: shall
    category: format
    when: orthophotos
    measure: {metric: raster.finest_cell, product: orthophoto}
    at_least: "1.13 * flown_gsd"
    remedy: Make the orthophotos again with larger pixels.

  - id: scan-angle
    clause: "4.1.6 g"
    topic: scan-angle
    title: The scan is no wider than the camera allows
    obligation: shall
    category: acquisition
    when: photographs or camera_declared
    measure: {metric: swaths.scan_angle}
    at_most: "atan((100 - min_sidelap) / (100 - min_overlap) * tan(camera_fov / 2))"
    otherwise: review
    reading: >-
      The equation takes the least overlaps that the contract allows. It binds a mirror scanner's own angle, while
      the points' angle includes the aircraft's roll, so an excess is left to a person.
    remedy: Show that the scanner's own half angle was within the limit. Otherwise narrow the scan, or use a wider lens.

  - id: aoi-agreed
    clause: "4.1.3"
    title: The AOI in the delivery is the one that was ordered
    obligation: shall
    category: paperwork
    when: vendor_aoi
    attest: The AOI that came with the delivery is the contract's. Naming the AOI with --aoi, or in the project file, settles this too.
    reading: The AOI decides which ground is tested, so the vendor's own cannot be taken on trust.
