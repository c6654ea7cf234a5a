# 7.1 to 7.3.2 Deliverables
parameters:
  report_formats: {about: Formats accepted for reports, kind: texts, value: [pdf, doc, docx, xls, xlsx, txt]}
  map_formats: {about: Formats accepted for maps, kind: texts, value: [pdf, png, jpg, jpeg, tif, tiff]}
  vector_formats: {about: Formats accepted for vector files, kind: texts, value: [shp, kml, gml, gpkg]}
  tile_size: {about: Side of a tile; inferred from the files unless stated, unit: m, positive: true}
  trajectory_fields:
    about: Fields of the trajectory in text or XML (Table 8)
    kind: texts
    value: [Time, Altitude, Latitude, Longitude, Roll, Pitch, Platform_Heading, Wander_Angle, X_vel, Y_vel, Z_vel,
            X_acceleration, Y_acceleration, Z_acceleration, X_angular_rate, Y_angular_rate, Z_angular_rate]

rules:
  - id: agreed-deliverables
    clause: "7.1, 7.3 d"
    title: Whatever else was agreed is delivered
    obligation: shall
    category: paperwork
    attest: The ancillary data and further products that the contract lists are all in the delivery.

  - id: sensor-report
    clause: "7.2.1 a"
    topic: sensor-report
    title: The sensors' specifications are delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [sensor, instrument], formats: report_formats}
    at_least: 1
    remedy: Add the sensors' specifications, calibration certificates and maintenance schedule.

  - id: planning-report
    clause: "7.2.1 b"
    topic: planning-report
    title: The flight plan is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [planning, flight plan], formats: report_formats}
    at_least: 1
    reading: The draft's reference to a format is broken, so any layout will do.
    remedy: Add the flight plan and its layout.

  - id: calibration-report
    clause: "7.2.1 c"
    topic: calibration-report
    title: The calibration report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [calibration, boresight], formats: report_formats}
    at_least: 1
    remedy: Add a report on how the system was calibrated, and on which points.

  - id: accuracy-report
    clause: "7.2.1 d, 7.2.1 f"
    topic: accuracy-report
    title: The accuracy report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [accuracy, quality assessment, qa report], formats: report_formats}
    at_least: 1
    remedy: Add the report on planimetric, vertical, relative and bare-earth accuracy.

  - id: density-report
    clause: "7.2.1 e"
    topic: density-report
    title: The report on spacing and density is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [density, spacing, quality assessment, qa report], formats: report_formats}
    at_least: 1
    remedy: Add the report that validates spacing and density.

  - id: classification-report
    clause: "7.2.1 g, 6.1.3 b"
    topic: classification-report
    title: The report on classification is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [classification, quality assessment, qa report], formats: report_formats}
    at_least: 1
    remedy: Add the report on each class's accuracy and on how it was checked.

  - id: report-content
    clause: "7.2.1, 7.2.2"
    topic: report-content
    title: The reports and maps hold what the draft lists
    obligation: shall
    category: paperwork
    attest: The reports cover all seven subjects, and the maps show the stations, their 30 km circles, what those miss, each dataset's true outline and the tiles.

  - id: station-map
    clause: "7.2.2 a"
    topic: station-map
    title: A map of the GNSS stations is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [station map, base station map, gnss map, cors map, gnss coverage, cors coverage], formats: map_formats}
    at_least: 1
    remedy: Add a map of the stations, their 30 km circles and the land outside them.

  - id: extent-map
    clause: "7.2.2 b"
    topic: extent-map
    title: Maps of the extent and the tiles are delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [extent, tile map, tiles map, index map], formats: map_formats}
    at_least: 1
    remedy: Add maps of each dataset's true outline and of the tiles.

  - id: station-layer
    clause: "7.2.3 a"
    topic: station-layer
    title: The GNSS stations come as a vector file
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [station, gnss, cors], formats: vector_formats, shapes: [points], shows: stations}
    at_least: 1
    remedy: Add a layer of the base and CORS stations.

  - id: station-reach-layer
    clause: "7.2.3 b, 7.2.3 c"
    topic: station-reach-layer
    title: The stations' reach comes as a vector file
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [station buffer, gnss buffer, cors buffer, gnss coverage, 30 km], formats: vector_formats, shapes: [polygons],
              shows: reach, radius: 30000}
    at_least: 1
    remedy: Add layers of the 30 km circles about the stations, and of any land outside them.

  - id: extent-layer
    clause: "7.2.3 d"
    topic: extent-layer
    title: The project extent comes as a vector file
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [extent, boundary, bdr], formats: vector_formats, shapes: [polygons], shows: extent}
    at_least: 1
    remedy: Add a layer of the data's true outline.

  - id: vector-crs
    clause: "7.2.3"
    topic: vector-crs
    title: Vector files share the points' reference system
    obligation: shall
    category: format
    measure: {metric: deliverables.crs_faults}
    at_most: 0
    remedy: Transform the listed files to the reference system of the points.

  - id: metadata
    clause: "7.2.4"
    topic: metadata
    title: NSDI metadata describes the project, the flights and each product
    obligation: shall
    category: paperwork
    measure:
      metric: metadata.undescribed
      schema: NSDI
      subjects: [project, flight lines, points, dem, breaklines, orthophotos, other rasters]
    at_most: 0
    remedy: Add an XML record in NSDI Metadata Standard 2.0 for each listed subject.

  - id: metadata-content
    clause: "7.2.4"
    title: The metadata holds what NSDI and the draft ask for
    obligation: shall
    category: paperwork
    attest: >-
      Each record meets NSDI Metadata Standard 2.0. The project's gives its outline, purpose, data and products, and
      the flights' gives the swath count, the base and control stations, and how the data was prepared and calibrated.
    reading: The rule metadata shows only that each subject has a record with a title and an abstract.

  - id: metadata-agreement
    clause: "7.2.4"
    topic: metadata-agreement
    title: The metadata agrees with the data
    obligation: shall
    category: paperwork
    measure: {metric: metadata.disagreements, schema: NSDI}
    at_most: 0
    reading: The draft does not say so, but a record that contradicts the data does not describe it.
    remedy: Correct the listed extents, reference systems and dates.

  - id: tiling
    clause: "7.3"
    topic: tiling
    title: Tiles are squares with corners on whole kilometres
    obligation: shall
    category: format
    measure: {metric: tiles.misfits, size: tile_size, anchor: 1000}
    at_most: 0
    reading: The draft allows geographic coordinates and gives them no grid, so tiles in degrees are left to a person.
    remedy: Cut the points again into squares whose south-west corners are on whole kilometres.

  - id: tile-overlaps
    clause: "7.3.3 b"
    topic: tile-overlaps
    title: Tiles do not overlap
    obligation: shall
    category: format
    measure: {metric: tiles.overlaps}
    at_most: 0
    remedy: Remove the buffers from the tiles, and any tile delivered twice.

  - id: tile-index
    clause: "7.3, 7.2.3 e"
    topic: tile-index
    title: A vector file indexes the tiles
    obligation: shall
    category: paperwork
    measure: {metric: index.faults, formats: vector_formats}
    at_most: 0
    remedy: Make the index again from the delivered tiles.

  - id: raw-points
    clause: "7.3 c, 7.3.3 a, 7.5.2 a"
    topic: raw-points
    title: The unclassified swaths are delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [raw, unc, unclassified, swath], formats: [las, laz], shows: raw swaths}
    at_least: 1
    remedy: Add the unclassified points, one file for each swath.

  - id: raw-swaths
    clause: "7.5.2 a, 7.3.3 a"
    topic: raw-swaths
    title: Each swath in the tiles has one whole raw file of its own
    obligation: shall
    category: format
    measure: {metric: swaths.raw_faults}
    at_most: 0
    reading: >-
      Swaths are matched by source ID. A raw file is unclassified, and its pulses lie within 2 m of those in the tiles.
      One with fewer points than the tiles hold of it is left to a person.
    remedy: Export each listed swath whole, to one unclassified file.

  - id: raw-data-complete
    clause: "7.5.2 a, 7.3.1, 7.3.3 a"
    title: No raw swath or navigation record is missing
    obligation: shall
    category: paperwork
    attest: Swaths that were flown and are in no tile have their raw files too, and every flight has its POS file.
    reading: The rule raw-swaths knows only the swaths in the tiles, and raw-trajectory passes on one file.

  - id: raw-trajectory
    clause: "7.3.1"
    topic: raw-trajectory
    title: The navigation system's own record is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [trj, trajectory, pos], formats: [pos]}
    at_least: 1
    remedy: Add the POS file of each flight.

  - id: sbet
    clause: "7.3.2"
    topic: sbet
    title: The SBET is delivered in its binary form
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [sbet, trj, trajectory], formats: [out, sbet], shows: trajectory}
    at_least: 1
    remedy: Add the SBET file of each flight.

  - id: trajectory
    clause: "7.3.2"
    topic: trajectory
    title: Trajectories cover every delivered point
    obligation: shall
    category: paperwork
    measure: {metric: trajectory.coverage}
    at_least: 100
    reading: The draft asks for the survey's trajectory, which is taken to mean that of every delivered point.
    remedy: Add the trajectories of the flights that have none.

  - id: trajectory-fields
    clause: "7.3.2, Table 8"
    topic: trajectory-fields
    title: The SBET also comes as text or XML, with every field
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.missing_fields, keywords: [sbet, trj, trajectory], formats: [txt, xml], columns: trajectory_fields,
              shows: trajectory}
    at_most: 0
    remedy: Export the SBET as tab-separated text or XML with the listed fields.
