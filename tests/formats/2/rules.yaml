format: 2
id: sample
version: "2.0"
title: A rule set in format 2
rules:
  - id: offset
    clause: "1.1"
    topic: interswath-offset
    title: No swath lies above its neighbour
    obligation: shall
    screen: true
    measure: {metric: interswath.offset, cell: 2}
    at_most: 0.1
