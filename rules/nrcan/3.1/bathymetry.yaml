# Appendix 5. The land is judged by section 6; for flood work add a flood profile, as in iho-special+flood-high.
parameters:
  bathymetric: {about: Appendix 5 applies, kind: flag, value: false}
  tvu_fixed: {about: "Vertical uncertainty at no depth (a)", unit: m, value: 0.25}
  tvu_slope: {about: "Vertical uncertainty for each metre of depth (b)", unit: ratio, value: 0.0075}
  thu_fixed: {about: Horizontal uncertainty at no depth, unit: m, value: 2}
  thu_slope: {about: Horizontal uncertainty for each metre of depth, unit: ratio, value: 0}
  thu_limited: {about: The IHO order limits horizontal uncertainty, kind: flag, value: true}
  depth: {about: Depth of the shallowest submerged checkpoint, unit: m, measure: {metric: bathymetry.depth, surface: [41, 42]}}
  tvu: {about: Total vertical uncertainty allowed at that depth, unit: m, formula: "hypot(tvu_fixed, tvu_slope * depth)"}
  bed_horizontal_95: {about: Horizontal uncertainty of bed points at 95 % confidence, unit: m, declared: true}
  bed_checkpoint_95: {about: Vertical uncertainty of the submerged checkpoints at 95 % confidence, unit: m, declared: true}
  secchi_depths: {about: "Depth that the sensor reaches, in Secchi depths", unit: ratio, declared: true}
  min_cross_angle: {about: Least angle between a cross line and a main line, unit: deg, value: 45}
  geoid_height: {about: Height of the geoid above the ellipsoid at the survey, unit: m, declared: true, signed: true}
  min_secchi_depths: {about: "Least reach of the sensor, in Secchi depths", unit: ratio, value: 1.5}
  inland_reach: {about: Least distance covered inland of mean low water, unit: m, declared: true}

profiles:
  iho-exclusive: {about: "Topo-bathymetric, IHO Exclusive Order", group: iho, bathymetric: true, tvu_fixed: 0.15, tvu_slope: 0.0075, thu_fixed: 1, thu_slope: 0}
  iho-special: {about: "Topo-bathymetric, IHO Special Order, advised for flood work", group: iho, bathymetric: true, tvu_fixed: 0.25, tvu_slope: 0.0075, thu_fixed: 2, thu_slope: 0}
  iho-1a: {about: "Topo-bathymetric, IHO Order 1a", group: iho, bathymetric: true, tvu_fixed: 0.5, tvu_slope: 0.013, thu_fixed: 5, thu_slope: 0.05}
  iho-1b: {about: "Topo-bathymetric, IHO Order 1b, used for charting", group: iho, bathymetric: true, tvu_fixed: 0.5, tvu_slope: 0.013, thu_fixed: 5, thu_slope: 0.05}
  iho-2: {about: "Topo-bathymetric, IHO Order 2", group: iho, bathymetric: true, tvu_fixed: 1.0, tvu_slope: 0.023, thu_fixed: 20, thu_slope: 0.10}
  iho-3: {about: "Topo-bathymetric, Order 3 (imprecise)", group: iho, bathymetric: true, tvu_fixed: 1.0, tvu_slope: 0.023, thu_limited: false}

rules:
  - id: land-for-floods
    clause: "Appendix 5"
    title: The land of a flood-risk survey is judged by Appendix 2
    obligation: shall
    when: bathymetric and not flood
    attest: The survey is not for flood-risk work. If it is, add a flood profile, as in iho-special+flood-high.

  - id: bed-vertical
    clause: "Appendix 5, Table E1, Table E2"
    topic: bed-vertical
    title: Depths meet the IHO order
    obligation: shall
    when: bathymetric
    measure: {metric: bathymetry.within, classes: [40], surface: [41, 42], fixed: tvu_fixed, per_depth: tvu_slope}
    at_least: 95
    reading: The limit is at 95 % confidence, so 95 % of the submerged checkpoints must be within the limit for their own depth.
    remedy: Check the water surface model and the refraction correction, and process again.

  - id: bed-horizontal
    clause: "Appendix 5, Table E1"
    topic: bed-horizontal
    title: Positions on the bed meet the IHO order
    obligation: shall
    when: bathymetric and thu_limited
    declared: bed_horizontal_95
    at_most: "thu_fixed + thu_slope * depth"
    reading: One declared value must hold at every depth, so the limit is that of the shallowest checkpoint.
    remedy: Fly lower, or improve the positioning and the refraction correction.

  - id: bed-checkpoint-accuracy
    clause: "Appendix 5"
    topic: bed-checkpoint-accuracy
    title: Submerged checkpoints are far better than the data
    obligation: shall
    when: bathymetric
    declared: bed_checkpoint_95
    at_most: "tvu / 3"
    reading: One declared value must hold at every depth, so the limit is that of the shallowest checkpoint.
    remedy: Survey the submerged checkpoints again by a more accurate method.

  - id: bed-checkpoint-timing
    clause: "Appendix 5"
    title: Submerged checkpoints show the bed as it was flown
    obligation: shall
    when: bathymetric
    attest: The submerged checkpoints span the depths, and were surveyed near the time of flight or lie on bedrock.

  - id: bed-density
    clause: "Appendix 5, Table E3"
    topic: bed-density
    title: Points on the bed are dense enough
    obligation: should
    when: bathymetric
    measure: {metric: bathymetry.density, classes: [40], surface: [41, 42]}
    at_least: 2
    remedy: Fly the thin areas again in clearer water.

  - id: bathymetric-overlap
    clause: "Appendix 5, Table E3"
    topic: bathymetric-overlap
    title: Swaths over water overlap by a fifth
    obligation: should
    category: acquisition
    when: bathymetric
    measure: {metric: swaths.overlap}
    at_least: 20
    reading: Table E3 is a recommendation.
    remedy: Fly a further line between the listed swaths.

  - id: bathymetric-height
    clause: "Appendix 5, Table E3"
    topic: flying-height
    title: Flying height, for which 400 m is advised
    obligation: should
    category: acquisition
    when: bathymetric
    measure: {metric: trajectory.height, geoid: geoid_height}
    or_declared: flying_height
    reported: true
    reading: The table gives no tolerance, so the height is shown and not judged.
    remedy: Supply the trajectory, or declare the flying height.

  - id: inland-reach
    clause: "Appendix 5, Table E3"
    topic: inland-reach
    title: The survey reaches well inland
    obligation: should
    category: acquisition
    when: bathymetric
    declared: inland_reach
    at_least: 400
    remedy: Fly further lines on the landward side.

  - id: penetration
    clause: "Appendix 5, Table E3"
    topic: penetration
    title: The sensor reaches deep enough
    obligation: should
    category: acquisition
    when: bathymetric
    declared: secchi_depths
    at_least: min_secchi_depths
    reading: Table E3 is a recommendation. For charting, the contract should set min_secchi_depths to 2 or more.
    remedy: Use a sensor with a greater depth rating.

  - id: alternate-directions
    clause: "Appendix 5"
    topic: alternate-directions
    title: Neighbouring lines are flown in opposite directions
    obligation: shall
    category: acquisition
    when: bathymetric
    measure: {metric: swaths.same_direction}
    at_most: 0
    remedy: Fly one line of each listed pair again, the other way.

  - id: cross-lines
    clause: "Appendix 5"
    topic: cross-lines
    title: A cross line crosses every main line
    obligation: shall
    category: acquisition
    when: bathymetric
    measure: {metric: swaths.uncrossed, angle: min_cross_angle}
    at_most: 0
    reading: The angle is that between the headings fitted to the points, rounded to a whole degree.
    remedy: Fly cross lines at 45° to 90° over the listed lines.

  - id: bathymetric-planning
    clause: "Appendix 5"
    title: The survey allows for water, weather and tide
    obligation: shall
    category: acquisition
    when: bathymetric
    attest: >-
      The plan dealt with terrain, turbidity, weed and low tide, took in
      every bay and island, and ran to where the laser dies out; the system can measure depths of 0 to 4 m;
      coastal islands were flown with two engines.

  - id: bed-class
    clause: "Appendix 5, Table E4"
    topic: bed-class
    title: The bed is in class 40
    obligation: shall
    category: format
    when: bathymetric
    measure: {metric: classes.present, withheld: false}
    includes: [40]
    remedy: Classify the bed as 40.

  - id: bathymetric-classes
    clause: "Appendix 5, Table E4"
    topic: bathymetric-classes
    title: The other bathymetric classes are used
    obligation: shall
    category: format
    when: bathymetric
    measure: {metric: classes.present, withheld: true}
    includes: [41, 42, 43, 44, 45]
    otherwise: review
    reading: An area may have no submerged object, so an absent class is left to a person.
    remedy: Classify the missing features, or confirm that the area has none.

  - id: bathymetric-artefacts
    clause: "Appendix 5"
    title: Artefacts in the water are in class 1
    obligation: shall
    when: bathymetric
    attest: Boats, fishing gear, weed and blunders are in class 1, and not in the bed or the water surface.

  - id: seamless-product
    clause: "Appendix 5"
    topic: seamless-product
    title: Land and water share one reference system
    obligation: shall
    category: format
    when: bathymetric
    measure: {metric: crs.count}
    at_most: 1
    reading: Files may differ in point format or scale. Their heights are judged by the rule on the vertical datum.
    remedy: Transform the topographic and bathymetric points to one reference system, and merge them.

  - id: bathymetric-deliverables
    clause: "Appendix 5"
    title: The bathymetric products and reports are delivered
    obligation: should
    category: paperwork
    when: bathymetric
    attest: >-
      The plan said how water clarity would be watched, and the delivery has the seamless points and DEM,
      orthophotos, intensity model and explanation of gaps that the contract asks for.
