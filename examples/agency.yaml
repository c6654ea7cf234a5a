# An agency's own rule set: the federal guideline, with four changes.
#   lidarcheck lint examples/agency.yaml
#   lidarcheck diff examples/agency.yaml
#   lidarcheck evaluate examples/values.yaml -s examples/agency.yaml
format: 1
id: agency
version: "1.0"
title: Example provincial LiDAR specification
publisher: An example agency
extends: nrcan@3.1

# Tightened through a parameter, so that spacing and cell sizes follow.
parameters:
  anpd: {value: 4}
  max_offset: {about: Largest mean height difference of two swaths, unit: m, value: 0.03}

# Tightened in the one rule.
amend:
  interswath-rmsd: {at_most: "0.6 * rmse_z"}

# The province has no coast.
drop: [tides]

rules:
  - id: swath-offset
    clause: "A.1"
    topic: interswath-offset
    title: No swath stands above its neighbour
    obligation: shall
    measure: {metric: interswath.offset, cell: swath_cell}
    at_most: max_offset
    remedy: Run a strip adjustment on these pairs, then remake their tiles.

# `lint` runs these.
examples:
  - about: Values on their limits pass
    values: {density: 4, spacing: 0.5, interswath: 0.06, interswath-offset: 0.03}
    expect: {density: pass, spacing: pass, interswath: pass, interswath-offset: pass}

  - about: What the guideline accepts is not enough
    values: {density: 3.9, interswath: 0.07, interswath-offset: 0.031}
    expect: {density: fail, interswath: fail, interswath-offset: fail}

  - about: A stricter profile keeps its own density
    profile: urban
    values: {density: 9}
    expect: {density: fail}

  - about: A contract may allow a larger offset
    set: {max_offset: 0.05}
    values: {interswath-offset: 4 cm}
    expect: {interswath-offset: pass, density: not-checked}
