# Deliverables: metadata, swath separation images and survey points
parameters:
  report_formats: {about: Formats accepted for reports, kind: texts, value: [pdf, doc, docx]}
  swath_layer_names: {about: Words in the name of the layer of swath outlines, kind: texts, value: [swath, flight line, flight index]}
  swath_layer_formats: {about: Formats accepted for that layer, kind: texts, value: [gpkg, shp]}
  separation_names: {about: Words in the names or folders of swath separation images, kind: texts, value: [swath separation, separation, ssi, swath difference, dz]}
  survey_point_names: {about: Words in the name of the survey points' file, kind: texts, value: [survey points]}
  wkt_form: {about: What is asked of a GeoPackage's WKT, kind: texts, value: [ogc 2001, compact, compound, geoid named, coded]}

rules:
  - id: ancillary-data
    clause: Deliverables
    title: Supporting data is delivered
    obligation: shall
    category: paperwork
    attest: Imagery and any other product that served in processing are delivered, with their metadata.

  - id: control-report
    clause: Metadata
    topic: control-report
    title: The ground survey report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [survey report, ground survey, ground control, survey control], formats: report_formats}
    at_least: 1
    reading: The text names no file format. Set report_formats to accept others.
    remedy: Add the report on the control points and checkpoints.

  - id: project-report
    clause: Metadata
    topic: project-report
    title: The lidar mapping report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [mapping report, lmr, project report, lidar report], formats: report_formats}
    at_least: 1
    reading: The text names no file format. Set report_formats to accept others.
    remedy: Add the lidar mapping report.

  - id: report-content
    clause: Metadata
    topic: report-content
    title: The reports describe the survey and the flights
    obligation: shall
    category: paperwork
    attest: >-
      The survey report covers control points and checkpoints. The mapping report has a map of lifts, tiles and DPA,
      names the edition, level and products, and explains any anomaly of weather, tide or equipment.

  - id: report-processing
    clause: Metadata
    title: The mapping report describes the processing
    obligation: shall
    category: paperwork
    attest: >-
      It gives the trajectory software, reference stations and frame, with separation and accuracy plots for each
      lift, and the software, version and reference system with which the points were made.

  - id: report-quality
    clause: Metadata
    title: The mapping report describes the geometric quality
    obligation: shall
    category: paperwork
    attest: >-
      It gives methods and results for density, calibration, swath adjustment, and precision within and between
      swaths, with the settings of the separation images and the proof of the withheld flag.

  - id: report-production
    clause: Metadata
    title: The mapping report describes the production
    obligation: shall
    category: paperwork
    attest: >-
      It says how points were flagged and classified, how breaklines were drawn, given heights and checked and from
      what sources, and how the DEM was interpolated and with which version of GDAL.

  - id: swath-layer
    clause: Metadata
    topic: swath-layer
    title: A layer outlines the swaths
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: swath_layer_names, formats: swath_layer_formats, shapes: [polygons], shows: the area}
    at_least: 1
    otherwise: review
    reading: A geodatabase is allowed too but is not read, so a missing layer is left to a person.
    remedy: Add a GeoPackage or shapefile with a polygon for each swath.

  - id: swath-outlines
    clause: Metadata
    topic: swath-outlines
    title: The outlines follow the swaths
    obligation: shall
    category: paperwork
    measure: {metric: layers.swath_fit, keywords: swath_layer_names, formats: swath_layer_formats}
    at_least: 90
    otherwise: review
    reading: The text forbids bounding rectangles and fragments, and gives no limit. A fit below 90 % is left to a person.
    remedy: Draw each polygon around its swath's points, without turns and transits.

  - id: swath-fields
    clause: Metadata
    topic: swath-fields
    title: Each outline gives its lift, ID, type and times
    obligation: shall
    category: paperwork
    measure:
      metric: deliverables.missing_fields
      keywords: swath_layer_names
      formats: swath_layer_formats
      columns: ['lift: .*(lift|mission).*', 'point source ID: .*(source|src|psid|swath_?id|line_?id).*', 'type: .*type.*',
                'start: .*(start|begin).*', 'end: .*(end|stop).*']
      spelling: free
    at_most: 0
    reading: The text does not name the fields, so one that is not recognised is left to a person.
    remedy: >-
      Add the lift, the point source ID, the type (Project, Cross-tie, Fill-in, Calibration or Other),
      and the start and end in whole seconds of adjusted GPS time.

  - id: swath-layer-content
    clause: Metadata
    title: The outlines hold the right values, and no turns or transits
    obligation: shall
    category: paperwork
    attest: >-
      No outline takes in a turn or a transit, or is broken but by an allowed void. Lift and ID are text, the type is
      Project, Cross-tie, Fill-in, Calibration or Other, and the times are whole seconds of adjusted GPS time.
    reading: Outlines are measured only over the delivered points, and their fields only for being filled.

  - id: metadata
    clause: Metadata
    topic: metadata
    title: FGDC metadata describes each group of products
    obligation: shall
    category: paperwork
    measure: {metric: metadata.undescribed, schema: FGDC, subjects: [points, dem, breaklines, other rasters]}
    at_most: 0
    remedy: Add an XML record in FGDC CSDGM for the points, the DEM, the breaklines and each other product.

  - id: metadata-sections
    clause: Metadata, Swath Separation Images
    topic: metadata-sections
    title: The metadata has its mandatory sections and the lidar block
    obligation: shall
    category: paperwork
    measure: {metric: metadata.missing_elements, schema: FGDC, elements: [idinfo, metainfo, lidar, ldrinfo, ldrgeoid]}
    at_most: 0
    reading: The block's other tags are listed in an appendix that is published apart, and are attested.
    remedy: Fill in the listed elements.

  - id: metadata-agreement
    clause: Metadata
    topic: metadata-agreement
    title: The metadata agrees with the data
    obligation: shall
    category: paperwork
    measure: {metric: metadata.disagreements, schema: FGDC}
    at_most: 0
    reading: The text names no such test. A record that misstates its data is taken not to comply with the FGDC standard.
    remedy: Correct the listed extents, reference systems and dates.

  - id: metadata-parser
    clause: Metadata, Swath Separation Images
    title: The metadata passes the USGS parser
    obligation: shall
    category: paperwork
    attest: The USGS Metadata Parser finds no error, and each record has every tag of the lidar block, with no units in the numeric ones.

  - id: separation-images
    clause: Swath Separation Images
    topic: separation-images
    title: Each tile has a swath separation image
    obligation: shall
    category: paperwork
    measure: {metric: images.faults, keywords: separation_names, tiled: true}
    at_most: 0
    remedy: Deliver a GeoTIFF for each tile, in the points' reference system.

  - id: separation-pixel
    clause: Swath Separation Images
    topic: separation-pixel
    title: The separation images' pixel is twice the DEM's cell
    obligation: shall
    category: paperwork
    measure: {metric: images.cell_ratio, keywords: separation_names}
    at_least: 2
    at_most: 2
    remedy: Make the images again with pixels of twice the DEM's cell.

  - id: separation-colours
    clause: Swath Separation Images
    topic: separation-colours
    title: Separation images are in colour where swaths overlap, and grey elsewhere
    obligation: shall
    category: paperwork
    measure: {metric: images.overlap_colouring, keywords: separation_names}
    at_least: 99
    otherwise: review
    reading: The text allows no exception, but a swath's outline hides its small voids, so 1 % is allowed and more is left to a person.
    remedy: Make the images again from the delivered points, with no threshold on the differences.

  - id: separation-method
    clause: Swath Separation Images, Table 2
    title: Separation images are made as specified, from the delivered points
    obligation: shall
    category: paperwork
    attest: >-
      They come from the last returns as delivered, of all classes but noise and withheld points, with no difference
      clipped. Three colours or more break at multiples of Table 2's overlap limit (8 and 16 cm for QL1 and QL2,
      4 and 8 cm for QL0), and the intensity shows through them.

  - id: survey-points
    clause: Survey Point Delivery
    topic: survey-points
    title: The survey points are delivered as a GeoPackage
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: survey_point_names, formats: [gpkg], shapes: [points], shows: the area}
    at_least: 1
    remedy: Add PROJECT_Survey_Points.gpkg.

  - id: survey-points-form
    clause: Survey Point Delivery
    topic: survey-points-form
    title: The survey points' GeoPackage has the required name, heights and WKT
    obligation: shall
    category: paperwork
    measure: {metric: layers.geopackage_faults, keywords: survey_point_names, name: '\w+_Survey_Points', axes: [z], form: wkt_form}
    at_most: 0
    reading: Every GeoPackage has three stock CRS entries, so a single entry means that its layers use one.
    remedy: Name it for the project, give the points Z values, and write the WKT as for the point files.

  - id: survey-points-fields
    clause: Survey Point Delivery, Units of Reference
    topic: survey-points-fields
    title: The survey points have the required fields
    obligation: shall
    category: paperwork
    measure:
      metric: layers.value_faults
      keywords: survey_point_names
      formats: [gpkg]
      values:
        - 'unique_identifier: .+'
        - 'point_type: NVA|VVA|Control|BVA'
        - 'comment: .*'
        - 'collection_date: \d{4}-\d\d-\d\d'
        - 'source_geoid: .+'
        - 'source_horizontal_epsg: \d+'
        - 'source_horizontal_unit: (?i)meter|metre|U\.S\. Survey Feet|International Feet'
        - 'source_vertical_epsg: \d+'
        - 'source_vertical_unit: (?i)(?!\s*(feet|foot|ft\.?)\s*$).+'
        - 'source_easting: -?\d+(\.\d{1,3})?'
        - 'source_northing: -?\d+(\.\d{1,3})?'
        - 'source_elevation: -?\d+(\.\d{1,3})?'
        - 'project_id: \d+'
        - 'accuracy: \d+(\.\d+)?'
      unique: [unique_identifier]
    at_most: 0
    reading: Values are tested, and the fields' types attested. A vertical unit of feet must say which foot it is.
    remedy: >-
      Add or correct the listed fields. The type is NVA, VVA, Control or BVA; the horizontal unit is meter, metre,
      U.S. Survey Feet or International Feet; dates are yyyy-mm-dd; coordinates have at most three decimals.

  - id: survey-points-content
    clause: Survey Point Delivery, Units of Reference
    title: The survey points are those that were used
    obligation: shall
    category: paperwork
    attest: >-
      The file has every checkpoint of the final assessment and no other, under the IDs of the reports and
      photographs, surveyed to three decimals. It bears the project's USGS name, has the points' vertical CRS and the
      prescribed field types, follows the current GeoPackage standard and was written by GDAL 2.4.1 or later.
