# 6.3 Data processing and management
parameters:
  max_withheld: {about: Share of withheld points beyond which a person looks, unit: "%", value: 5}
  las_versions: {about: LAS versions accepted, kind: texts, value: ["1.4"]}
  point_formats: {about: Point record formats accepted, kind: numbers, value: [6, 7, 8, 9, 10]}
  file_formats: {about: "LAS, LAZ or both", kind: texts, value: [LAS, LAZ]}
  required_classes:
    about: Classes that the points must use
    kind: numbers
    formula: >-
      [1, 2, 7, 9, 17, 18, 40, 41] if bathymetric else
      [1, 2, 7, 18] if forestry and not flood else [1, 2, 7, 9, 17, 18]
  reserved_classes:
    about: Classes that may not be used
    kind: numbers
    formula: >-
      [8, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39,
      46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63]
      if bathymetric else
      [8, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45,
      46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63]
  breaklines: {about: The contract orders breaklines, kind: flag, value: false}
  horizontal_datums: {about: Horizontal datums accepted, kind: texts, value: ["NAD83(CSRS)"]}
  epochs: {about: Epochs accepted, kind: texts, value: ["2010"]}
  vertical_datums: {about: Vertical datums accepted, kind: texts, value: [CGVD2013]}
  geoids: {about: Geoid models accepted, kind: texts, value: [CGG2013a, CGG2013]}
  projections: {about: Projections accepted, kind: texts, value: [UTM]}
  epoch: {about: Epoch of the horizontal datum, kind: text, declared: true}
  vertical_datum: {about: Vertical datum of the heights, kind: text, declared: true}
  geoid: {about: Geoid model used, kind: text, declared: true}
  tile_size: {about: Side of a tile, unit: m, value: 1000, positive: true}
  name_patterns:
    about: Regular expressions for the names of point files
    kind: texts
    value:
      - '(?:AB|BC|MB|NB|NL|NS|NT|NU|ON|PE|QC|SK|YK|YT)_\S{1,20}_(?P<end_date>\d{8})_(?:(?P<datum>[A-Za-z0-9]+)_)?(?P<projection>UTMZ?(?P<zone>\d{1,2})|(?!UTM)[A-Za-z0-9]+)_(?P<size_km>\d+)km_E(?P<east>\d{4})_N(?P<north>\d{5})(?:_CQL1)?_(?!CQL)[A-Z]+\.(?i:las|laz|copc\.laz)'
  raster_patterns:
    about: Regular expressions for the names of raster tiles
    kind: texts
    value:
      - '(?:AB|BC|MB|NB|NL|NS|NT|NU|ON|PE|QC|SK|YK|YT)_\S{1,20}_(?P<end_date>\d{8})_(?:(?P<datum>[A-Za-z0-9]+)_)?(?P<projection>UTMZ?(?P<zone>\d{1,2})|(?!UTM)[A-Za-z0-9]+)_(?P<size_km>\d+)km_E(?P<east>\d{4})_N(?P<north>\d{5})(?:_CQL1)?_(?!CQL)[A-Z]+\.[A-Za-z]+'
  above_cql1:
    about: The contract asks for denser or more accurate data than CQL1
    kind: flag
    formula: "anpd > 2 or rmse_z < 0.10 or rmse_r < 0.35"

rules:
  - id: file-integrity
    clause: "6.3.1, Table 8"
    topic: file-integrity
    title: Every file reads whole as open LAS or LAZ
    obligation: shall
    category: format
    measure: {metric: las.unreadable}
    at_most: 0
    remedy: Export or copy the listed files again.

  - id: las-version
    clause: "6.3.1, Table 8"
    topic: las-version
    title: Files are in the required LAS version
    obligation: shall
    category: format
    measure: {metric: las.version}
    one_of: las_versions
    remedy: Export again in the required LAS version.

  - id: header
    clause: "6.3.1, Table 8"
    topic: header
    title: Headers follow the LAS specification
    obligation: shall
    category: format
    measure: {metric: las.header_faults}
    at_most: 0
    remedy: Rewrite the headers of the listed files from their points.

  - id: header-complete
    clause: "6.3.1, Table 8"
    topic: header-complete
    title: Headers are filled in
    obligation: shall
    category: format
    measure: {metric: las.header_blanks}
    at_most: 0
    reading: A complete header names the system and the software and gives the creation date. The project ID is optional in LAS.
    remedy: Fill in the system identifier, the generating software and the creation date.

  - id: point-format
    clause: "6.3.1, Table 8"
    topic: point-format
    title: Points are in an accepted record format
    obligation: shall
    category: format
    measure: {metric: las.point_format}
    one_of: point_formats
    remedy: Export again in an accepted point format.

  - id: overlap-flag
    clause: "6.3.1, Table 8"
    topic: overlap-flag
    title: Overage carries the overlap flag
    obligation: shall
    category: format
    measure: {metric: swaths.unflagged_overlap}
    at_most: 0
    reading: The vendor chooses where to cut, and how deep a coverage to keep. A pair of swaths with a mere token of flagged points is left to a person.
    remedy: Set the overlap flag on the points that a single, gapless coverage does not need.

  - id: overlap-class
    clause: "6.3.1, Table 8"
    topic: overlap-class
    title: No class marks overlap
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: [12], withheld: true}
    at_most: 0
    remedy: Classify the points of class 12 like the rest, and give them the overlap flag.

  - id: noise-withheld
    clause: "6.3.1, Table 8"
    topic: noise-withheld
    title: Noise is kept, with the withheld flag
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: noise_classes, withheld: false}
    at_most: 0
    otherwise: review
    reading: Table 9 also gives noise classes to points that are not withheld, so unflagged noise is left to a person.
    remedy: Set the withheld flag on noise and on unreliable points.

  - id: withheld
    clause: "6.3.1, Table 8"
    topic: withheld
    title: Few points are withheld
    obligation: shall
    screen: true
    measure: {metric: flags.withheld_share}
    at_most: max_withheld
    reading: Only unreliable points may be withheld, and the text sets no share. Noise and swath edges seldom make up more than max_withheld.
    remedy: Restore the sound points, or show why so many are unreliable.

  - id: swath-ids
    clause: "6.3.1, Table 8"
    topic: swath-ids
    title: Every point names its swath
    obligation: shall
    category: format
    measure: {metric: swaths.id_faults}
    at_most: 0
    remedy: Give each swath its own ID and keep it as the point source ID through processing.

  - id: crs
    clause: "6.3.1, Table 8"
    topic: crs
    title: Every file states its reference system as WKT
    obligation: shall
    category: format
    measure: {metric: crs.faults, encoding: wkt}
    at_most: 0
    remedy: Write one valid OGC WKT record to each file and set the header's WKT bit.

  - id: wkt-dialect
    clause: "6.3.1"
    topic: wkt-dialect
    title: The WKT is in the OGC form of 2001
    obligation: should
    category: format
    measure: {metric: crs.wkt_faults, form: [ogc 2001]}
    at_most: 0
    reading: Table 8 names no edition of WKT. The considerations name this one, so it is advice.
    remedy: Write the record as WKT version 1, with OGC names, not as WKT2 or in Esri's dialect.

  - id: compression
    clause: "6.3.1, 6.3.5"
    topic: compression
    title: Files are LAS or LAZ as the contract asks
    obligation: shall
    category: format
    measure: {metric: las.compression}
    one_of: file_formats
    remedy: Compress or decompress the files to the form that the contract names.

  - id: gps-time
    clause: "6.3.1, Table 8"
    topic: gps-time
    title: Times are adjusted GPS time, and the header says so
    obligation: shall
    category: format
    measure: {metric: las.gps_time}
    one_of: [adjusted]
    remedy: Store adjusted GPS time and set bit 0 of the global encoding.

  - id: pulse-times
    clause: "6.3.1, Table 8"
    topic: pulse-times
    title: Each pulse has a time of its own
    obligation: shall
    category: format
    measure: {metric: pulses.shared_times}
    at_most: 0
    remedy: Export times at full precision, with the scanner channel of each point.

  - id: units
    clause: "6.3.1, Table 8"
    topic: units
    title: Coordinates are in metres
    obligation: shall
    category: format
    measure: {metric: crs.units}
    one_of: [metre]
    remedy: Convert the coordinates to metres and state the unit in the WKT.

  - id: precision
    clause: "6.3.1, Table 8"
    topic: precision
    title: Coordinates are stored to the millimetre
    obligation: shall
    category: format
    measure: {metric: las.scale}
    at_most: 0.001
    reading: Coordinates that were rounded more coarsely miss it, whatever scale the header gives.
    remedy: Export again from the source data with scale factors of 0.001 or finer.

  - id: swaths-tiled
    clause: "6.3.1"
    topic: swaths-tiled
    title: Every raw swath that is delivered is in the tiles too
    obligation: shall
    category: format
    measure: {metric: swaths.untiled}
    at_most: 0
    otherwise: review
    reading: Raw swaths need not be delivered. Where they are, one that no tile holds may have been flown again, so it is left to a person.
    remedy: Add the listed swaths to the tiles.

  - id: all-points
    clause: "6.3.1"
    topic: all-points
    title: No collected point is deleted
    obligation: shall
    category: format
    attest: Everything collected in the buffered AOI was processed and delivered, and no pulse was deleted from a swath file.
    reading: It stands among the considerations, but says "shall", and Table 4 asks for the buffer too.

  - id: unclassified
    clause: "6.3.2"
    topic: unclassified
    title: Only withheld points stay in class 0
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: [0], withheld: false}
    at_most: 0
    remedy: Classify the points of class 0, or withhold them.

  - id: ground-class
    clause: "6.3.2"
    topic: ground-class
    title: The ground is classified
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: false}
    includes: [2]
    remedy: Filter the bare earth into class 2.

  - id: required-classes
    clause: "6.3.2, Table 9"
    topic: required-classes
    title: The required classes are used
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: true}
    includes: required_classes
    otherwise: review
    reading: >-
      An area may have no water, bridge or noise, so an absent class is left to a person. Appendix 1 needs only
      1, 2, 7 and 18. Appendix 5 adds the bed and the water surface.
    remedy: Classify the missing features, or confirm that the area has none.

  - id: allowed-classes
    clause: "6.3.2"
    topic: allowed-classes
    title: No class that LAS 1.4 reserves is used
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: reserved_classes, withheld: true}
    at_most: 0
    reading: Classes 8 and 23 to 63 are reserved, but Appendix 5 gives 40 to 45 a meaning. Class 12 has a rule of its own.
    remedy: Move the points to a standard class, or to a user class from 64 to 255.

  - id: ignored-ground
    clause: "6.3.2"
    topic: ignored-ground
    title: Ground beside breaklines is in class 20
    obligation: should
    category: format
    when: breaklines
    measure: {metric: classes.count, classes: [20]}
    at_least: 1
    remedy: Move the ground points beside breaklines to class 20.

  - id: synthetic-points
    clause: "6.3.2"
    topic: synthetic-points
    title: Synthetic points are avoided
    obligation: should
    measure: {metric: flags.count, flag: synthetic}
    at_most: 0
    otherwise: review
    reading: Flagged synthetic points are allowed if the project report describes them.
    remedy: Remove the synthetic points, or describe them in the project report.

  - id: horizontal-datum
    clause: "6.3.3, Table 10"
    topic: horizontal-datum
    title: The horizontal datum is the required one
    obligation: shall
    category: format
    measure: {metric: crs.horizontal_datum}
    one_of: horizontal_datums
    reading: Any realization of the datum passes here. The epoch has a rule of its own.
    remedy: Transform the points to the required datum and state it in the WKT.

  - id: epoch
    clause: "6.3.3, Table 10"
    topic: epoch
    title: The datum's epoch is the required one
    obligation: shall
    category: format
    measure: {metric: crs.epoch}
    or_declared: epoch
    one_of: epochs
    reading: NAD83(CSRS) versions 6 to 8 are at epoch 2010, and versions 2 to 5 are not. The plain name states no epoch.
    remedy: Transform the points to the required epoch, and state it in the WKT or declare it.

  - id: vertical-datum
    clause: "6.3.3, Table 10"
    topic: vertical-datum
    title: The vertical datum is the required one
    obligation: shall
    category: format
    measure: {metric: crs.vertical_datum}
    or_declared: vertical_datum
    one_of: vertical_datums
    remedy: Convert the heights to the required datum and state it in the WKT.

  - id: geoid
    clause: "6.3.3, Table 10"
    topic: geoid
    title: The geoid model is the required one
    obligation: shall
    category: format
    measure: {metric: crs.geoid}
    or_declared: geoid
    one_of: geoids
    reading: Table 1 names CGG2013 and Table 10 names CGG2013a, so both pass.
    remedy: Derive the heights with the required geoid, and state it in the WKT or declare it.

  - id: projection
    clause: "6.3.3, Table 10"
    topic: projection
    title: The projection is the required one
    obligation: shall
    category: format
    measure: {metric: crs.projection}
    one_of: projections
    remedy: Project the points as required and export again.

  - id: single-crs
    clause: "6.3.3"
    topic: single-crs
    title: One delivery keeps to one zone
    obligation: should
    category: format
    measure: {metric: crs.count}
    at_most: 1
    remedy: Deliver each zone as its own subproject, in whole tiles that overlap the next zone by one tile.

  - id: point-families
    clause: "6.3.4"
    topic: point-families
    title: The returns of a pulse stay together
    obligation: shall
    category: format
    measure: {metric: pulses.broken_families}
    at_most: 0
    reading: The clause holds before tiling. A pulse split at a tile edge, or reordered in a COPC file, is not broken.
    remedy: Export again with every return of each pulse, withholding bad returns instead of deleting them.

  - id: return-order
    clause: "6.3.4"
    title: The returns of a pulse are stored in order
    obligation: shall
    category: format
    attest: Until the points were tiled, the returns of each pulse were stored one after another, as collected.
    reading: Tiling and COPC may reorder points, so the delivered files cannot show this.

  - id: return-numbers
    clause: "6.3.4"
    topic: return-numbers
    title: Return numbers are valid
    obligation: shall
    category: format
    measure: {metric: returns.invalid}
    at_most: 0
    remedy: Export again with the return number and number of returns that the sensor recorded.

  - id: tiling
    clause: "6.3.5, Table 11"
    topic: tiling
    title: Tiles are squares of the required size on one grid
    obligation: shall
    category: format
    measure: {metric: tiles.misfits, size: tile_size, anchor: 100}
    at_most: 0
    reading: Names give a corner in hundreds of metres, so the grid need not sit on whole kilometres.
    remedy: Cut the points again on one grid of the required size.

  - id: tile-overlaps
    clause: "6.3.5, Table 11"
    topic: tile-overlaps
    title: Tiles do not overlap
    obligation: shall
    category: format
    measure: {metric: tiles.overlaps}
    at_most: 0
    remedy: Remove the buffers from the tiles, and any tile delivered twice.

  - id: tile-gaps
    clause: "6.3.5, Table 11"
    topic: tile-gaps
    title: Tiles meet without gaps
    obligation: shall
    category: format
    measure: {metric: tiles.gaps}
    at_most: 0
    remedy: Deliver the missing tiles, or cut the listed ones again to their full extent.

  - id: raster-tiling
    clause: "6.3.5, Table 11"
    topic: raster-tiling
    title: Rasters use the same tiles as the points
    obligation: shall
    category: format
    measure: {metric: raster.misfits}
    at_most: 0
    remedy: Cut the rasters on the grid of the point tiles.

  - id: tile-index
    clause: "6.3.5, 6.5.1, Table 21"
    topic: tile-index
    title: A shapefile indexes the tiles
    obligation: shall
    category: paperwork
    measure: {metric: index.faults, formats: [shp]}
    at_most: 0
    remedy: Make the index again from the delivered tiles.

  - id: tile-index-fields
    clause: "6.3.5, Table 11"
    topic: tile-index-fields
    title: The index gives each tile's name, project and date
    obligation: shall
    category: paperwork
    measure:
      metric: deliverables.missing_fields
      keywords: [index, tiles, tuiles]
      formats: [shp]
      columns: ['tile name: (?!.*proj).*(file|fichier|tile|tuile|name|nom|index).*', 'project: (?!.*projection).*proj.*', 'date: .*date.*']
      spelling: free
    at_most: 0
    reading: The guideline does not name the fields, so one that is not recognised is left to a person.
    remedy: Add fields for the tile's name, the project and the collection date.

  - id: file-names
    clause: "6.3.5, Table 12"
    topic: file-names
    title: Tile names follow the convention and match their content
    obligation: shall
    category: format
    measure: {metric: names.faults, patterns: name_patterns, corner_unit: 100, size: tile_size}
    at_most: 0
    reading: >-
      Table 12 is called a recommendation, but Table 11 requires it. The corner is in hundreds of metres. A
      name passes here with or without the quality level, which has rules of its own. The size must be tile_size, and
      the datum and projection those of the file; a word for them that is not recognised is left to a person.
    remedy: Rename the files on the model of BC_Kitmat_20170511_NAD83CSRS_UTMZ9_1km_E5237_N59906_CQL1_CLASS.LAS.

  - id: names-without-level
    clause: "6.3.5"
    topic: names-without-level
    title: Names of data better than CQL1 carry no quality level
    obligation: should
    category: format
    when: above_cql1
    measure: {metric: names.faults, patterns: ['(?!.*_CQL\d).*']}
    at_most: 0
    reading: The 0.35 m of Appendix 1 is taken as the 0.351 m of CQL1, rounded.
    remedy: Drop the quality level from the file names.

  - id: names-with-level
    clause: "6.3.5, Table 12"
    topic: names-with-level
    title: Names of CQL1 data carry the quality level
    obligation: should
    category: format
    when: not above_cql1
    measure: {metric: names.faults, patterns: ['.*_CQL1_.*']}
    at_most: 0
    reading: It is advice, since a vendor who delivers better than CQL1 may leave the level out.
    remedy: Put CQL1 between the corner and the product in each file name.

  - id: raster-names
    clause: "6.3.5, Table 12"
    topic: raster-names
    title: Raster tiles are named like the point tiles
    obligation: should
    category: format
    measure: {metric: names.other_faults, files: rasters, patterns: raster_patterns, corner_unit: 100, size: tile_size}
    at_most: 0
    reading: Table 12 lists raster products, but 6.3.6 puts them out of scope, so it is advice.
    remedy: Name each raster as its point tile, with its own product, such as DTMR, DSMR, INT, HS or CHM.
