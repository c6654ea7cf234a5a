# Screens: our own tests for defects that the text forbids in words.
rules:
  - id: cloud
    clause: "5.1.2, 5.4.3"
    topic: cloud
    title: No cloud, fog or smoke hides the ground
    obligation: shall
    category: acquisition
    screen: true
    measure: {metric: screens.cloud}
    at_most: 0
    reading: The text names no weather. Returns from the air are false returns, and the ground that they hide is a void.
    remedy: Fly the listed places again in clear air, and withhold the returns from the air.

  - id: outliers
    clause: "5.1.2, 6.3"
    topic: outliers
    title: No outlier is left among the valid points
    obligation: shall
    screen: true
    measure: {metric: screens.outliers}
    at_most: 0
    remedy: Move the listed points to class 7.

  - id: ground-objects
    clause: "7.5"
    topic: ground-objects
    title: No building, bridge or scrub is in the ground class
    obligation: shall
    screen: true
    measure: {metric: screens.ground_objects}
    at_most: 0
    reading: Where the checklist puts bridge decks in class 2, a listed bridge is no fault.
    remedy: Take the listed objects out of the ground class, and make the DEM again.

  - id: ground-gaps
    clause: "7.5"
    topic: ground-gaps
    title: No bare ground is left out of the ground class
    obligation: shall
    screen: true
    measure: {metric: screens.ground_gaps}
    at_most: 0
    remedy: Add the listed ground to the ground class, and make the DEM again.

  - id: tile-steps
    clause: "7.5, 6.4"
    topic: tile-steps
    title: The ground does not step where tiles meet
    obligation: shall
    screen: true
    measure: {metric: screens.tile_steps, classes: ground_classes}
    at_most: 0
    remedy: Give the listed tiles the same vertical datum and adjustment as their neighbours.

  - id: near-duplicates
    clause: "7.5"
    topic: near-duplicates
    title: No pulse is a displaced copy of another
    obligation: shall
    screen: true
    measure: {metric: screens.near_duplicates}
    at_most: 0
    reading: The text names exact duplicates and artificial points. A displaced copy is an artificial point.
    remedy: Remove the copies. If the density then falls short, fly again.

  - id: dem-source
    clause: "5.4, 7.5"
    topic: dem-source
    title: The DEM is made from the delivered ground points
    obligation: shall
    screen: true
    when: dem
    measure: {metric: dem.misfits}
    at_most: 0
    reading: The text orders no DEM. One that is delivered must still show the ground that was measured.
    remedy: Make the DEM again from the ground points as delivered.
