# Trajectories, against the points.
arguments:
  geoid: {about: Height of the geoid above the ellipsoid at the survey., unit: m, optional: true, signed: true}
  layer:
    about: Words in the name of a layer that may stand for the trajectories. It leaves the rule to a person.
    kind: texts
    default: []
metrics:
  trajectory.coverage:
    about: Share of the points for which a trajectory has the time, and the aircraft within reach of them.
    unit: "%"
    arguments: [layer]
  trajectory.bank_angle: {about: The largest roll while points were taken., unit: deg}
  trajectory.height:
    about: The median height above the ground while points were taken.
    unit: m
    arguments: [geoid]
  trajectory.flown_height:
    about: The same height with the geoid left out, for estimates of error that grow with it.
    unit: m
  trajectory.base_distance:
    about: The greatest distance to the nearest base station while points were taken.
    unit: km
