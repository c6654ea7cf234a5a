# Screens: our own tests for defects that the text forbids in words.
rules:
  - id: cloud
    clause: "6.2.1, Table 5"
    topic: cloud
    title: No cloud, fog or smoke hides the ground
    obligation: shall
    category: acquisition
    screen: true
    measure: {metric: screens.cloud}
    at_most: 0
    remedy: Fly the listed places again in clear air, and withhold the returns from the air.

  - id: outliers
    clause: "6.3.1, 6.3.2"
    topic: outliers
    title: No outlier is left among the valid points
    obligation: shall
    screen: true
    measure: {metric: screens.outliers}
    at_most: 0
    remedy: Class the listed points as noise, and withhold them.

  - id: ground-objects
    clause: "6.4.5, Table 17"
    topic: ground-objects
    title: No building, bridge or scrub is in the ground class
    obligation: shall
    screen: true
    measure: {metric: screens.ground_objects}
    at_most: 0
    remedy: Take the listed objects out of the ground class, and make the DEM again.

  - id: ground-gaps
    clause: "6.4.5, Table 17"
    topic: ground-gaps
    title: No bare ground is left out of the ground class
    obligation: shall
    screen: true
    measure: {metric: screens.ground_gaps}
    at_most: 0
    remedy: Add the listed ground to the ground class, and make the DEM again.

  - id: tile-steps
    clause: "6.3.5, Table 11"
    topic: tile-steps
    title: The ground does not step where tiles meet
    obligation: shall
    screen: true
    measure: {metric: screens.tile_steps, classes: ground_classes}
    at_most: 0
    remedy: Give the listed tiles the same vertical datum and adjustment as their neighbours.

  - id: near-duplicates
    clause: "6.4.5, Table 17"
    topic: near-duplicates
    title: No pulse is a displaced copy of another
    obligation: shall
    screen: true
    measure: {metric: screens.near_duplicates}
    at_most: 0
    reading: The table names exact duplicates and artificial points. A displaced copy is an artificial point.
    remedy: Remove the copies. If the density then falls short, fly again.

  - id: dem-source
    clause: "6.4.1"
    topic: dem-source
    title: The DEM is made from the delivered ground points
    obligation: shall
    screen: true
    when: dem
    measure: {metric: dem.misfits}
    at_most: 0
    reading: The text orders no DEM. One that is delivered must still show the ground that was measured.
    remedy: Make the DEM again from the ground points as delivered.

  - id: synthetic-untested
    clause: "6.3.2"
    topic: synthetic-untested
    title: No synthetic point goes unseen
    obligation: shall
    screen: true
    measure: {metric: flags.count, flag: synthetic}
    at_most: 0
    reading: The text allows them where the project report gives their details. They are in no test of the surface, so a person must know what they are.
    remedy: Remove the synthetic points, or show how they were made.
