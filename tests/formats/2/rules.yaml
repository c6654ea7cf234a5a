format: 2
id: sample
version: "2.0"
title: A rule set in format 2
caution: It shows the format, and is no real standard.
parameters:
  pdop: {about: Worst PDOP, unit: ratio, declared: true, at_most: 50}
claims:
  vertical: {title: Vertical accuracy, rules: [rmse], wording: {rmse: Tested to $value_cm cm.}}
rules:
  - id: offset
    clause: "1.1"
    topic: interswath-offset
    title: No swath lies above its neighbour
    obligation: shall
    screen: true
    measure: {metric: interswath.offset, cell: 2}
    at_most: 0.1
  - id: voids
    clause: "1.2"
    title: There are no voids
    obligation: shall
    measure: {metric: voids.count, area: 4}
    at_most: 0
  - id: rmse
    clause: "1.3"
    title: Heights are accurate
    obligation: shall
    measure: {metric: accuracy.rmse, cover: open}
    at_most: 0.1
    review_if: {at_most: 0.12}
    min_sample: 20
  - {id: low-pdop, clause: "1.4", title: PDOP is low, obligation: shall, declared: pdop, at_most: 3}
  - {id: sky, clause: "1.5", title: The sky was clear, obligation: shall, attest: The flight log shows a clear sky.}
