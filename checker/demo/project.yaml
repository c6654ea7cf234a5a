# A lidarcheck project: what to check, and against what. Copy it to start your own.
# Run it with `lidarcheck check project.yaml`. Paths are relative to this file.
format: 1
name: Simulated demo survey

# NAME:PROFILE. `lidarcheck standards` lists the choices.
standards: [nrcan:cql1, geobc:ql2, bis:ql1]

# LAS or LAZ files, folders or patterns.
points: tiles

# Surveyed heights for vertical accuracy, each with its land cover.
checkpoints: checkpoints.csv

# The area of interest. Each standard adds its own buffer.
aoi: aoi.gpkg

# Polygons in which voids are acceptable.
water: water.gpkg

# The terms of the contract, as NAME or STANDARD.NAME.
set:
  bis.anpd: 2  # pulses per square metre; BIS leaves the density to the project
  bis.rmse_r: 0.35  # metres; it leaves the horizontal accuracy open too
