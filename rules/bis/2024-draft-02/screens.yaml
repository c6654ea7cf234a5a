# Screens: our own tests for defects that the text forbids in words.
parameters:
  supplied_dem_cell: {about: Largest cell of the supplied DEM, unit: m, measure: {metric: raster.coarsest_cell, product: dem}}
  max_dem_shift: {about: Largest horizontal offset of the DEM from the ground points, unit: m, formula: "supplied_dem_cell / 4"}
  low_vegetation_top: {about: Height at which class 3 ends, unit: m, value: 0.3, positive: true}
  medium_vegetation_top: {about: Height at which class 4 ends, unit: m, value: 2, positive: true}

rules:
  - id: cloud
    clause: "4.1.5 b"
    topic: cloud
    title: No cloud, fog or smoke hides the ground
    obligation: shall
    category: acquisition
    screen: true
    measure: {metric: screens.cloud}
    at_most: 0
    reading: Clear air is only the ideal, but fog that is thick enough to hide the ground must be avoided.
    remedy: Fly the listed places again in clear air, and withhold the returns from the air.

  - id: outliers
    clause: "6.1.1 b"
    topic: outliers
    title: No outlier is left among the valid points
    obligation: shall
    screen: true
    measure: {metric: screens.outliers}
    at_most: 0
    remedy: Class the listed points as noise, and withhold them.

  - id: ground-objects
    clause: "6.1.3 a, 6.2.3 f, Table 5"
    topic: ground-objects
    title: No building, bridge or scrub is in the ground class
    obligation: shall
    screen: true
    measure: {metric: screens.ground_objects}
    at_most: 0
    remedy: Take the listed objects out of the ground class, and make the DEM again.

  - id: ground-gaps
    clause: "6.1.3 a, Table 5"
    topic: ground-gaps
    title: No bare ground is left out of the ground class
    obligation: shall
    screen: true
    measure: {metric: screens.ground_gaps}
    at_most: 0
    remedy: Add the listed ground to the ground class, and make the DEM again.

  - id: ground-artefacts
    clause: "6.1.3 a, 6.1.3 c"
    topic: ground-artefacts
    title: The ground class has no spikes, pits or seams
    obligation: shall
    screen: true
    measure: {metric: classification.ground_artefacts, classes: ground_classes, kinds: [spikes, class steps]}
    at_most: 0
    remedy: Edit the ground class at the listed places.

  - id: tile-steps
    clause: "6.1.3 c, 7.3.3 b"
    topic: tile-steps
    title: The ground does not step where tiles meet
    obligation: shall
    screen: true
    measure: {metric: screens.tile_steps, classes: ground_classes}
    at_most: 0
    reading: All tiles come from one adjusted survey, so a step between two is a change at an unnatural division.
    remedy: Give the listed tiles the same vertical datum and adjustment as their neighbours.

  - id: vegetation-bands
    clause: "6.1.3 a, 6.1.3 b, Table 5"
    topic: vegetation-bands
    title: Vegetation is classed by the heights of Table 5
    obligation: shall
    screen: true
    measure: {metric: screens.vegetation_bands, low_top: low_vegetation_top, medium_top: medium_vegetation_top}
    at_most: max_classification_error
    reading: The limit on classification errors is applied to each of the three classes, in each square kilometre.
    remedy: Class the vegetation again by its height above the ground.

  - id: near-duplicates
    clause: "4.1.6 d"
    topic: near-duplicates
    title: No pulse is a displaced copy of another
    obligation: shall
    screen: true
    measure: {metric: screens.near_duplicates}
    at_most: 0
    reading: The draft does not name duplicates. Its density counts pulses, and a copy is none.
    remedy: Remove the copies. If the density then falls short, fly again.

  - id: dsm-source
    clause: "6.2.2 a"
    topic: dsm-source
    title: The surface model is made from the delivered points
    obligation: shall
    when: dsm
    screen: true
    measure: {metric: dsm.departures}
    at_most: 0
    reading: However first returns are gridded, the model stays within the heights of the points nearby.
    remedy: Make the surface model again from the first returns as delivered.

  - id: dsm-above-dem
    clause: "6.2.2 a"
    topic: dsm-above-dem
    title: The surface model is nowhere below the DEM
    obligation: shall
    when: dsm
    screen: true
    measure: {metric: dsm.below_dem}
    at_most: 0
    reading: First returns cannot lie under the bare earth.
    remedy: Make the surface model again from the first returns, on the datum of the DEM.

  - id: dem-shift
    clause: "6.2.3 b, 6.2 d"
    topic: dem-shift
    title: The DEM lies where the ground points do
    obligation: shall
    screen: true
    measure: {metric: dem.shift}
    at_most: max_dem_shift
    reading: A DEM that is made from the points has no shift. A quarter of a cell is more than gridding explains.
    remedy: Correct the position of the DEM. Half a cell means that corners were taken for centres.

  - id: dem-source
    clause: "6.2.3 b"
    topic: dem-source
    title: The DEM is made from the delivered ground points
    obligation: shall
    screen: true
    measure: {metric: dem.misfits}
    at_most: 0
    remedy: Make the DEM again from the ground points as delivered.

  - id: dem-steps
    clause: "6.2.3 b, 6.2 f"
    topic: dem-steps
    title: The DEM does not step where its tiles meet
    obligation: shall
    screen: true
    measure: {metric: dem.tile_steps}
    at_most: 0
    reading: Tiles that are made from the same ground points meet without a step.
    remedy: Grid the listed tiles again together, with the points of their neighbours.

  - id: breakline-heights
    clause: "6.2.4 d"
    topic: breakline-heights
    title: Breaklines are level around lakes, and fall along rivers
    obligation: shall
    screen: true
    measure: {metric: hydro.breakline_heights, need_heights: false, pond_area: pond_area, river_width: river_width}
    at_most: 0
    reading: The draft asks this of the water surface. Breaklines are tested only where they have heights.
    remedy: Correct the heights of the listed breaklines, and make the DEM again.

  - id: synthetic-untested
    clause: "6.1"
    topic: synthetic-untested
    title: No synthetic point goes unseen
    obligation: shall
    screen: true
    measure: {metric: flags.count, flag: synthetic}
    at_most: 0
    reading: The draft is silent on them. They are in no test of the surface, so a person must know what they are.
    remedy: Remove the synthetic points, or show how they were made.
