# The design of the checkpoint survey, and the test areas.
arguments:
  cover:
    about: The checkpoints that count. All means open and vegetated.
    kind: text
    choices: [open, vegetated, all]
    default: all
  area: {about: Area of the square about a checkpoint that is examined., unit: m2, default: 25, positive: true}
  site:
    about: The most area that a test site covers. It groups the checkpoints whose site the table does not name.
    unit: km2
    optional: true
    positive: true
  least: {about: The fewest checkpoints of each land-cover class that a site needs., unit: count}
metrics:
  checkpoints.outside: {about: Checkpoints of any kind outside the AOI. Needs an AOI., unit: count, noun: [checkpoint outside, checkpoints outside]}
  checkpoints.beyond: {about: Vertical checkpoints outside the buffered AOI. Needs an AOI., unit: count, noun: [checkpoint outside, checkpoints outside], arguments: [buffer]}
  checkpoints.roughness:
    about: Standard deviation of the points about a checkpoint from their plane; the roughest.
    unit: m
    arguments: [cover, classes, noise, area]
  checkpoints.reused:
    about: Checkpoints that share a name or a position with a control point. Unstated if the table lists no control.
    unit: count
    noun: reused checkpoint
  checkpoints.control: {about: Control points in the checkpoint table. Unstated if it lists none., unit: count, noun: control point}
  checkpoints.slope:
    about: Slope of the plane through the ground points about a checkpoint; the steepest.
    unit: deg
    arguments: [cover, noise, area]
  checkpoints.obstructed:
    about: Open-terrain checkpoints whose square holds multiple returns or points well above the ground.
    unit: count
    noun: obstructed checkpoint
    arguments: [noise, area]
  checkpoints.horizon:
    about: The highest angle above the horizon at which an open-terrain checkpoint sees points.
    unit: deg
    arguments: [noise]
  checkpoints.clearance:
    about: The least distance from an open-terrain checkpoint to an object more than 2 m high.
    unit: m
    arguments: [noise]
  checkpoints.spacing:
    about: The least distance between two checkpoints of one land cover, as a share of the diagonal of their site, or else of the AOI.
    unit: "%"
    arguments: [cover, site]
  checkpoints.quadrant_share:
    about: The least share of a site's checkpoints in one quadrant of its rectangle; without sites, of a cover's in the AOI's.
    unit: "%"
    arguments: [cover, site]
  checkpoints.sites:
    about: Test sites that hold enough usable checkpoints of each land-cover class found in them. Sites on or beside each other count once.
    unit: count
    noun: full test site
    arguments: [cover, returns, classes, noise, site, least]
  checkpoints.elevation:
    about: Height of the median checkpoint above the median ground of the AOI; 0 if it lies lower.
    unit: m
    arguments: [cover, classes, noise]
  test_areas.count:
    about: The user's test areas for relative accuracy in which some swath shows enough single returns, on one gentle plane.
    unit: count
    noun: usable test area
    arguments: [noise]
