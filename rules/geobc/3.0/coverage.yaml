# 5.4 Coverage, regularity and voids
parameters:
  usable_width: {about: Central share of a swath that is usable, unit: "%", value: 95, positive: true}
  void_area: {about: Gap beyond which there is a void, unit: m2, formula: "4 * nps ** 2"}
  void_causes:
    about: Causes for which a void is acceptable
    kind: texts
    value: [water, dark surface, shadow, filled by another swath]
  dem: {about: A bare-earth DEM is ordered or supplied, kind: flag, formula: dem_supplied}
  dem_supplied: {about: A bare-earth DEM is supplied, kind: flag, measure: {metric: raster.supplied, product: dem}}
  rasters_supplied: {about: Rasters made from the points are supplied, kind: flag, measure: {metric: raster.supplied, product: derived}}

rules:
  - id: coverage
    clause: "5.4, 5.4.2"
    topic: coverage
    title: The data covers the AOI and half a swath beyond it
    obligation: shall
    measure: {metric: coverage.share, swath_widths: 0.5}
    at_least: 100
    reading: The buffer is half the median swath width. It must be covered, but no quality test is run in it.
    remedy: Deliver the missing tiles, or fly the uncovered ground.

  - id: dem-coverage
    clause: "5.4"
    topic: dem-coverage
    title: The DEM covers the AOI
    obligation: shall
    when: dem
    measure: {metric: raster.coverage, product: dem}
    at_least: 100
    reading: The text orders no DEM, but any product must span the project. Its buffer is judged under product-extent.
    remedy: Extend the DEM over the listed gaps, or supply polygons of the water that explains them.

  - id: product-extent
    clause: "5.4"
    topic: product-extent
    title: Rasters reach the outer edge of the buffer
    obligation: shall
    category: format
    when: dem or rasters_supplied or stated(intensity_cell)
    measure: {metric: raster.least_extent, swath_widths: 0.5}
    at_least: 100
    or_attest: Every raster product covers the AOI and half a swath beyond it.
    reading: Empty cells in the buffer are left to a person, since a raster may have had no returns to make them from.
    remedy: Extend the listed rasters to the outer edge of the buffer.

  - id: border-line
    clause: "5.4"
    title: The flight plan starts from the border
    obligation: should
    category: acquisition
    attest: The lines were laid out from one centred on the edge of the AOI.

  - id: checkpoints-inside
    clause: "5.4"
    topic: checkpoints-inside
    title: No checkpoint lies in the buffer
    obligation: shall
    measure: {metric: checkpoints.outside}
    at_most: 0
    reading: A checkpoint beyond the buffer tests nothing either, and counts too.
    remedy: Replace the listed checkpoints with others inside the AOI.

  - id: regularity
    clause: "5.4.1"
    topic: regularity
    title: Each swath's points are evenly spread
    obligation: shall
    measure: {metric: regularity.by_swath, returns: first, cell: "2 * nps", radius: nps, centre: usable_width,
              void_area: void_area, accepts: void_causes}
    at_least: 90
    reading: >-
      A regular pattern is required and the test is only advised; it is the one used. It counts first returns of any
      class, and judges the worst swath. The radius is taken from each cell's centre, so a point in a corner does not count.
    remedy: Balance scan rate against speed, and fly the listed swaths again.

  - id: swath-gaps
    clause: "5.4.2"
    topic: swath-gaps
    title: There are no gaps between flight lines
    obligation: shall
    category: acquisition
    measure: {metric: swaths.gaps}
    at_most: 0
    remedy: Fly a further line between the listed swaths.

  - id: field-coverage-check
    clause: "5.4.2"
    title: Coverage is checked in the field
    obligation: shall
    category: acquisition
    attest: Coverage and overlap were checked each day, and again before the aircraft left the area.

  - id: voids
    clause: "5.4.3"
    topic: voids
    title: There are no unacceptable voids
    obligation: shall
    measure: {metric: voids.count, returns: first, area: void_area, accepts: void_causes}
    at_most: 0
    reading: >-
      This rule counts the voids that no swath fills. Their size comes from the required spacing, not the one
      achieved. A contract that wants shadows filled takes shadow out of void_causes.
    remedy: Close the listed voids, or agree a waiver for them.

  - id: swath-voids
    clause: "5.4.3"
    topic: swath-voids
    title: No single swath has an unacceptable void
    obligation: shall
    measure: {metric: voids.in_swaths, returns: first, area: void_area, centre: usable_width, accepts: void_causes}
    at_most: 0
    reading: >-
      The text closes shadows with further lines, so a void that another swath fills is taken as closed, and is only
      listed. A contract that will not have this takes it out of void_causes. A swath's ragged edges are left out, as in 5.4.1.
    remedy: Close the listed voids, or agree a waiver for them.
