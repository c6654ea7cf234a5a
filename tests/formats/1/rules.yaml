format: 1
id: sample
version: "1.0"
title: A rule set in format 1
include: [chapter.yaml]
default_profile: coarse
levels: [fine, coarse]
rounding: half-even
parameters:
  rmse_z: {unit: m, positive: true}
  pdop: {about: Worst PDOP, unit: ratio, declared: true}
profiles:
  fine: {group: level, rmse_z: 0.05}
  coarse: {group: level, rmse_z: 0.10}
tables:
  share: {match: up-to, rows: [[0.05, 0.6], [1, 0.8]]}
rules:
  - id: interswath-rmsd
    clause: "1.1"
    topic: interswath
    title: Swaths agree in height
    obligation: shall
    measure: {metric: interswath.rmsd, cell: 2}
    at_most: "share(rmse_z) * rmse_z"
    places: 3
    remedy: Adjust the swaths.
  - {id: version, clause: "1.2", title: LAS 1.4, obligation: shall, measure: {metric: las.version}, one_of: ["1.4"]}
