# Trajectories, against the points.
metrics:
  trajectory.coverage: {about: Share of the points whose time a trajectory spans., unit: "%", planned: true}
  trajectory.bank_angle: {about: The largest roll while points were taken., unit: deg, planned: true}
  trajectory.height: {about: The median height above the ground while points were taken., unit: m, planned: true}
  trajectory.base_distance:
    about: The greatest distance to the nearest base station while points were taken.
    unit: km
    planned: true
