# 8.1 The user requirements checklist. A contract ticks its boxes by setting these parameters.
parameters:
  vendor_aoi: {about: The AOI was found in the delivery, kind: flag, measure: {metric: inputs.from_vendor, role: aoi}}
  vegetated: {about: The land is vegetated and not open or urban, kind: flag}
  min_overlap: {about: Least swath overlap, unit: "%", formula: "50 if stated(vegetated) and vegetated else 30"}
  las_versions: {about: LAS versions accepted, kind: texts, value: ["1.2"]}
  file_formats: {about: "LAS, LAZ or both", kind: texts, value: [LAS, LAZ]}
  max_file_size: {about: Largest point file, unit: GB, value: 2}
  all_returns: {about: "All returns are ordered, not only first or last", kind: flag, value: true}
  ground_classes: {about: "Classes that count as ground, such as 2, 8 and 11 where key points and roads are kept apart", kind: numbers, value: [2]}
  required_classes: {about: Classes that the points must use, kind: numbers, value: [2]}
  horizontal_datums: {about: Horizontal datums accepted, kind: texts, value: [NAD83, "NAD83(CSRS)"]}
  vertical_datums: {about: Vertical datums accepted, kind: texts, value: [CGVD2013]}
  geoids: {about: Geoid models accepted, kind: texts, value: [CGG2013, CGG2013a]}
  projections: {about: Projections accepted, kind: texts, formula: "['UTM'] if stated(zones) else ['UTM', 'BC Albers']"}
  zones: {about: UTM zones accepted, kind: numbers}
  units: {about: Units accepted, kind: texts, value: [metre]}
  intensity_cell: {about: "Pixel size of intensity images, if they are ordered", unit: m, positive: true}
  photographs: {about: The contract orders imagery, kind: flag, value: false}
  vertical_datum: {about: Vertical datum of the heights, kind: text, declared: true}
  geoid: {about: Geoid model used, kind: text, declared: true}

profiles:
  urban: {about: "Open or urban land, with 30 % overlap", group: land, vegetated: false}
  vegetated: {about: "Vegetated land, with 50 % overlap", group: land, vegetated: true}

rules:
  - id: checklist
    clause: "8.1"
    title: The checklist is agreed before flying
    obligation: should
    category: paperwork
    attest: A kickoff meeting settled the requirements, the schedule and the checklist.

  - id: returns
    clause: "8.1, 6.1"
    topic: returns
    title: Pulses keep their several returns
    obligation: shall
    category: acquisition
    when: all_returns
    measure: {metric: returns.most}
    at_least: 2
    otherwise: review
    reading: Bare ground gives one return a pulse, so data without second returns is left to a person.
    remedy: Export every return that the sensor recorded.

  - id: required-classes
    clause: "8.1, 6.3"
    topic: required-classes
    title: The classes ticked in the checklist are used
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: true}
    includes: required_classes
    otherwise: review
    reading: An area may have none of a feature, so an absent class is left to a person.
    remedy: Classify the missing features, or confirm that the area has none.

  - id: horizontal-datum
    clause: "8.1"
    topic: horizontal-datum
    title: The horizontal datum is the required one
    obligation: shall
    category: format
    measure: {metric: crs.horizontal_datum}
    one_of: horizontal_datums
    reading: The checklist names NAD 83 alone, which is taken to include NAD83(CSRS).
    remedy: Transform the points to the required datum and state it in each file.

  - id: vertical-datum
    clause: "8.1"
    topic: vertical-datum
    title: The vertical datum is the required one
    obligation: shall
    category: format
    measure: {metric: crs.vertical_datum}
    or_declared: vertical_datum
    one_of: vertical_datums
    remedy: Convert the heights to the required datum and state it in each file.

  - id: geoid
    clause: "8.1"
    topic: geoid
    title: The geoid model is the required one
    obligation: shall
    category: format
    measure: {metric: crs.geoid}
    or_declared: geoid
    one_of: geoids
    reading: CGG2013a is taken as the same model as CGG2013.
    remedy: Derive the heights with the required geoid, and declare it.

  - id: projection
    clause: "8.1"
    topic: projection
    title: The projection is the required one
    obligation: shall
    category: format
    measure: {metric: crs.projection}
    one_of: projections
    reading: Either projection of the checklist will do, but a contract that names a zone has chosen UTM.
    remedy: Project the points as required and export again.

  - id: zone
    clause: "8.1"
    topic: zone
    title: The UTM zone is the required one
    obligation: shall
    category: format
    when: stated(zones)
    measure: {metric: crs.zones}
    one_of: zones
    remedy: Project the points to the zone that the checklist names.

  - id: units
    clause: "8.1, 6.4"
    topic: units
    title: Coordinates are in the required unit
    obligation: shall
    category: format
    measure: {metric: crs.units}
    one_of: units
    remedy: Convert the coordinates and state the unit in each file.

  - id: intensity-images
    clause: "8.1"
    topic: intensity-resolution
    title: Intensity images have the ordered pixel size
    obligation: shall
    category: format
    when: stated(intensity_cell)
    measure: {metric: raster.coarsest_cell, product: intensity}
    at_most: intensity_cell
    remedy: Make the intensity images again with the ordered pixel size.

  - id: imagery
    clause: "8.1"
    topic: photographs
    title: The ordered imagery is delivered
    obligation: shall
    category: paperwork
    when: photographs
    measure: {metric: deliverables.count, keywords: [imagery, ortho, photo, rgb, multispectral, stereo], formats: [tif, tiff, jp2, jpg],
              shows: the area}
    at_least: 1
    remedy: Add the imagery that the checklist orders.

  - id: aoi-agreed
    clause: "8.1, 5.4"
    title: The AOI in the delivery is the one that was ordered
    obligation: shall
    category: paperwork
    when: vendor_aoi
    attest: The AOI that came with the delivery is the contract's. Naming the AOI with --aoi, or in the project file, settles this too.
    reading: The AOI decides which ground is tested, so the vendor's own cannot be taken on trust.
