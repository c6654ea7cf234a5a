# Screens: our own tests for defects that the text forbids in words.
parameters:
  supplied_dem_cell: {about: Largest cell of the supplied DEM, unit: m, measure: {metric: raster.coarsest_cell, product: dem}}
  max_dem_shift: {about: Largest horizontal offset of the DEM from the ground points, unit: m, formula: "supplied_dem_cell / 4"}

rules:
  - id: cloud
    clause: Collection Conditions
    topic: cloud
    title: No cloud, fog or smoke hides the ground
    obligation: shall
    category: acquisition
    screen: true
    measure: {metric: screens.cloud}
    at_most: 0
    remedy: Fly the listed places again in clear air, and withhold the returns from the air.

  - id: outliers
    clause: Use of the LAS Withheld Bit Flag, Point Classification
    topic: outliers
    title: No outlier is left among the valid points
    obligation: shall
    screen: true
    measure: {metric: screens.outliers}
    at_most: 0
    remedy: Class the listed points as noise, and withhold them.

  - id: ground-objects
    clause: Point Classification, Bridges
    topic: ground-objects
    title: No building, bridge or scrub is in the ground class
    obligation: shall
    screen: true
    measure: {metric: screens.ground_objects}
    at_most: 0
    remedy: Take the listed objects out of the ground class, and make the DEM again.

  - id: ground-gaps
    clause: Point Classification
    topic: ground-gaps
    title: No bare ground is left out of the ground class
    obligation: shall
    screen: true
    measure: {metric: screens.ground_gaps}
    at_most: 0
    remedy: Add the listed ground to the ground class, and make the DEM again.

  - id: tile-steps
    clause: Tiles
    topic: tile-steps
    title: The ground does not step where tiles meet
    obligation: shall
    screen: true
    measure: {metric: screens.tile_steps, classes: ground_classes}
    at_most: 0
    remedy: Give the listed tiles the same vertical datum and adjustment as their neighbours.

  - id: near-duplicates
    clause: Point Duplication
    topic: near-duplicates
    title: No pulse is a displaced copy of another
    obligation: shall
    screen: true
    measure: {metric: screens.near_duplicates}
    at_most: 0
    reading: The text counts such copies as duplicates, but gives no way to find them.
    remedy: Remove the copies. If the density then falls short, fly again.

  - id: dem-shift
    clause: Bare-Earth Surface
    topic: dem-shift
    title: The DEM lies where the ground points do
    obligation: shall
    screen: true
    measure: {metric: dem.shift}
    at_most: max_dem_shift
    reading: A DEM that is made from the points has no shift. A quarter of a cell is more than gridding explains.
    remedy: Correct the position of the DEM. Half a cell means that corners were taken for centres.

  - id: dem-source
    clause: Bare-Earth Surface
    topic: dem-source
    title: The DEM is made from the delivered ground points
    obligation: shall
    screen: true
    measure: {metric: dem.misfits}
    at_most: 0
    remedy: Make the DEM again from the ground points as delivered.

  - id: dem-steps
    clause: Bare-Earth Surface
    topic: dem-steps
    title: The DEM does not step where its tiles meet
    obligation: shall
    screen: true
    measure: {metric: dem.tile_steps}
    at_most: 0
    remedy: Grid the listed tiles again together, with the points of their neighbours.

  - id: breakline-heights
    clause: Hydroflattening, Breaklines
    topic: breakline-heights
    title: Breaklines are level around lakes, and fall along rivers
    obligation: shall
    measure: {metric: hydro.breakline_heights, tidal: tidal_water, pond_area: pond_area, river_width: river_width}
    at_most: 0
    reading: >-
      The text states this test itself, as one height for all the vertices of a lake, so it is no screen and a miss
      fails.
    remedy: Correct the heights of the listed breaklines, and make the DEM again.

  - id: synthetic-untested
    clause: Point Classification
    topic: synthetic-untested
    title: No synthetic point goes unseen
    obligation: shall
    screen: true
    measure: {metric: flags.count, flag: synthetic}
    at_most: 0
    reading: The text is silent on them. They are in no test of the surface, so a person must know what they are.
    remedy: Remove the synthetic points, or show how they were made.
