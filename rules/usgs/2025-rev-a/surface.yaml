# Digital Elevation Model Surface Treatments
parameters:
  water_found: {about: The data or the project shows water, kind: flag, measure: {metric: water.present}}
  has_water: {about: The area may hold water, kind: flag, formula: "water_found if stated(water_found) else true"}
  pond_area: {about: Smallest pond or lake that is flattened, unit: m2, value: 8000}
  river_width: {about: Narrowest watercourse that is flattened, unit: m, value: 30}
  island_area: {about: Smallest island that gets a breakline, unit: m2, value: 4000}
  tidal_water: {about: "The area has tidal water, or water whose level changed between flights", kind: flag, value: false}
  breakline_clearance: {about: Ground this near to a breakline must be in class 20, unit: m, formula: "anps / 4", positive: true}

rules:
  - id: bridges
    clause: Bridges, Hydroflattening
    title: The ground runs on under bridges
    obligation: shall
    attest: >-
      Every deck is removed, and the surface below continues the terrain beside it from the abutments on.
      Roads over culverts stay, and a structure in doubt counts as a culvert.

  - id: points-unchanged
    clause: Hydroflattening
    title: Flattening leaves the points where they were
    obligation: shall
    when: has_water
    attest: No point was moved to flatten water, and no ground was dropped or added to make shorelines meet.

  - id: ignored-ground
    clause: Hydroflattening
    topic: ignored-ground
    title: Ground beside breaklines is in class 20
    obligation: shall
    category: format
    measure: {metric: hydro.points_on_breaklines, classes: ground_classes, distance: breakline_clearance,
              pond_area: pond_area, river_width: river_width}
    at_most: 0
    reading: The producer chooses the distance, so only ground within a quarter of the pulse spacing counts as a fault.
    remedy: Move the ground points beside breaklines to class 20, and leave them out of the DEM.

  - id: ignored-ground-reach
    clause: Hydroflattening
    topic: ignored-ground-reach
    title: Class 20 keeps close to the breaklines
    obligation: should
    category: format
    measure: {metric: hydro.class_reach, classes: [20]}
    at_most: "2 * anps"
    otherwise: review
    reading: Class 20 also serves for cliffs, so points further off are left to a person.
    remedy: Return the points far from breaklines to class 2.

  - id: hydro-flattening
    clause: Hydroflattening, Bridges, Bare-Earth Surface
    topic: hydro-flattening
    title: Water in the DEM is flat and runs downhill
    obligation: shall
    when: not tidal_water
    measure: {metric: hydro.unflattened, pond_area: pond_area, river_width: river_width}
    at_most: 0
    reading: Where the level changed between flights, set tidal_water. A fast bend keeps its tilt, so waive the rule for one.
    remedy: Flatten the listed water bodies with breaklines and make the DEM again.

  - id: tidal-flattening
    clause: Hydroflattening, Bridges, Bare-Earth Surface
    topic: tidal-flattening
    title: Water in the DEM is flat but for the steps between tides
    obligation: shall
    when: tidal_water
    measure: {metric: hydro.unflattened, pond_area: pond_area, river_width: river_width}
    at_most: 0
    otherwise: review
    reading: The DEM must keep such steps, and the test cannot tell them from faults, so uneven water is left to a person.
    remedy: Flatten each level of the listed water bodies with breaklines and make the DEM again.

  - id: water-below-bank
    clause: Hydroflattening
    topic: water-below-bank
    title: Water in the DEM is no higher than its banks
    obligation: shall
    measure: {metric: hydro.above_bank, pond_area: pond_area, river_width: river_width}
    at_most: 0
    remedy: Lower the breaklines of the listed water bodies and make the DEM again.

  - id: water-treatment
    clause: Hydroflattening
    title: Rivers, boundary waters and tidal waters are drawn as specified
    obligation: shall
    when: has_water
    attest: >-
      Rivers are not cut up where they narrow, and break at culverts but not at bridges. Long reservoirs that fall
      downstream are drawn as rivers. Water at the boundary is closed without a far shore.
      Steps from tides or a changed level stay in the DEM, and the metadata explains the latter.
