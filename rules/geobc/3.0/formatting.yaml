# 6 Data processing and formatting, and Appendix B
parameters:
  allowed_classes:
    about: Classes that may be used
    kind: numbers
    value: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31]
  tile_size: {about: Side of a tile; inferred from the files unless stated, unit: m, positive: true}
  tile_height: {about: "With tile_size, the side of an oblong tile from south to north", unit: m, positive: true}
  sized_as_las: {about: The limit on file size holds for a LAZ once it is unpacked, kind: flag, value: true}
  drive_size: {about: Capacity of the smallest drive delivered, unit: TB, declared: true}
  min_drive_size: {about: Least capacity of a drive, unit: TB, value: 1}
  name_patterns:
    about: Regular expressions for the names of point files
    kind: texts
    value:
      - 'bc_(?P<bcgs>\d{3}[a-p1]\d{3}(?:_[1-4]){0,4})_x(?:(?P<classified>yes)|(?P<unclassified>no))_(?P<density>\d+(?:p\d+)?)_(?P<projection>utm(?P<zone>\d{1,2})?|(?!utm)[a-z][a-z0-9]*)_(?P<sent_date>\d{6})\.(?:las|laz|copc\.laz)'

rules:
  - id: swaths-tiled
    clause: "6.1"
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
    clause: "6.1"
    topic: all-points
    title: Every swath is delivered, unthinned
    obligation: shall
    category: format
    attest: All swaths were delivered with all their points, calibration lines and cross-ties too, but for turns, transits and lines flown again.

  - id: point-families
    clause: "6.1"
    topic: point-families
    title: No return is deleted from a pulse
    obligation: shall
    category: format
    when: all_returns
    measure: {metric: pulses.broken_families}
    at_most: 0
    reading: >-
      A pulse split at a tile edge is not broken. The rule lapses where the checklist orders only first or last
      returns.
    remedy: Export again with every return, putting bad ones in class 7 instead of deleting them.

  - id: file-integrity
    clause: "6.2"
    topic: file-integrity
    title: Every file reads whole
    obligation: shall
    category: format
    measure: {metric: las.unreadable}
    at_most: 0
    remedy: Export or copy the listed files again.

  - id: las-version
    clause: "6.2, 4.0"
    topic: las-version
    title: Files are in the required LAS version
    obligation: shall
    category: format
    measure: {metric: las.version}
    one_of: las_versions
    reading: LAS 1.2 unless the checklist allows another, which the contract states by setting las_versions.
    remedy: Export again in the required LAS version.

  - id: header
    clause: "6.2"
    topic: header
    title: Headers follow the LAS specification
    obligation: shall
    category: format
    measure: {metric: las.header_faults}
    at_most: 0
    remedy: Rewrite the headers of the listed files from their points.

  - id: return-numbers
    clause: "6.2, 8.8"
    topic: return-numbers
    title: Return numbers are valid
    obligation: shall
    category: format
    measure: {metric: returns.invalid}
    at_most: 0
    remedy: Export again with the return number and number of returns that the sensor recorded.

  - id: intensity
    clause: "6.2"
    topic: intensity
    title: Intensity is recorded and scaled to 16 bits
    obligation: shall
    category: format
    measure: {metric: intensity.bits}
    above: 12
    reading: Values that fit in 12 bits are taken as the sensor's own range, left unscaled.
    remedy: Scale intensity to the range 0 to 65 535 and export again.

  - id: allowed-classes
    clause: "6.3, Table 2"
    topic: allowed-classes
    title: Classes come from the provincial scheme
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: true}
    one_of: allowed_classes
    reading: Classes 0, 1 and 12 have rules of their own.
    remedy: Move the points of other classes to a class of Table 2.

  - id: unclassified
    clause: "6.3"
    topic: unclassified
    title: No point stays in class 0 or 1
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: [0, 1], withheld: true}
    at_most: 0
    remedy: Classify these points, in class 17 if only ground and non-ground are wanted.

  - id: ground-class
    clause: "6.3, Table 2"
    topic: ground-class
    title: The ground is classified
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: false}
    includes: [2]
    remedy: Filter the bare earth into class 2.

  - id: overlap-class
    clause: "6.3"
    topic: overlap-class
    title: No class marks overlap
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: [12], withheld: true}
    at_most: 0
    reading: Table 2 reserves class 12, and overlap may be marked only in a way that leaves a point's class alone.
    remedy: Classify the points of class 12 like the rest.

  - id: classification-aids
    clause: "6.3, 8.8"
    title: What guided the classification is delivered
    obligation: shall
    category: paperwork
    attest: Every shapefile used to classify is in the delivery, and the reports say how overlap is marked, if it is.

  - id: tiling-agreed
    clause: "6.4"
    title: One tiling scheme is agreed before flying
    obligation: shall
    category: paperwork
    attest: The Branch agreed the tiling scheme before collection.

  - id: tiling
    clause: "6.4"
    topic: tiling
    title: Tiles sit on multiples of their size
    obligation: shall
    category: format
    measure: {metric: tiles.misfits, size: tile_size, height: tile_height, anchor: 0, oblong: true, sheets: BCGS}
    at_most: 0
    reading: Tiles may be oblong, since the text speaks of their X and Y dimensions. Unless the contract states tile_size, they may instead be the map sheets that Appendix B names them by.
    remedy: Cut the points again on one grid whose corners are multiples of the tile size.

  - id: tile-overlaps
    clause: "6.4"
    topic: tile-overlaps
    title: Tiles do not overlap
    obligation: shall
    category: format
    measure: {metric: tiles.overlaps}
    at_most: 0
    remedy: Remove the buffers from the tiles, and any tile delivered twice.

  - id: tile-gaps
    clause: "6.4"
    topic: tile-gaps
    title: Tiles meet without gaps
    obligation: shall
    category: format
    measure: {metric: tiles.gaps}
    at_most: 0
    remedy: Deliver the missing tiles, or cut the listed ones again to their full extent.

  - id: raster-tiling
    clause: "6.4"
    topic: raster-tiling
    title: Rasters use the same tiles as the points
    obligation: shall
    category: format
    measure: {metric: raster.misfits}
    at_most: 0
    remedy: Cut the rasters on the grid of the point tiles.

  - id: classification-buffer
    clause: "6.4"
    title: Ground is classified across tile edges
    obligation: shall
    attest: Each tile's ground was classified with a margin borrowed from its neighbours.
    reading: The margin is required. Its width of 10 m is only advised.

  - id: file-size
    clause: "6.4"
    topic: file-size
    title: No point file is too large
    obligation: shall
    category: format
    measure: {metric: las.file_size, unpacked: sized_as_las}
    at_most: max_file_size
    reading: >-
      A gigabyte is 10⁹ bytes. The limit is on the LAS files, and 6.5 allows LAZ only as a way to ship them, so a LAZ
      is judged by the LAS that it unpacks to. Set sized_as_las to false to judge it as delivered.
    remedy: Use smaller tiles.

  - id: compression
    clause: "6.5, 8.1"
    topic: compression
    title: Files are LAS or LAZ as the contract asks
    obligation: shall
    category: format
    measure: {metric: las.compression}
    one_of: file_formats
    remedy: Compress or decompress the files to the form that the checklist names.

  - id: drive-size
    clause: "6.5"
    topic: drive-size
    title: The drives are large enough
    obligation: shall
    category: paperwork
    declared: drive_size
    at_least: min_drive_size
    remedy: Deliver on larger drives.

  - id: shipping
    clause: "6.5"
    title: The drives are labelled, shipped and announced
    obligation: shall
    category: paperwork
    attest: >-
      USB 3.0 drives, labelled with job, Julian dates and contents and with a folder for each area, came by courier
      on time. The Branch got a list of contents and the tracking details. The contract may change the drives and
      folders.

  - id: file-names
    clause: "Appendix B, 6.4"
    topic: file-names
    title: Tile names follow the convention and name the right sheet
    obligation: shall
    category: format
    measure: {metric: names.faults, patterns: name_patterns}
    at_most: 0
    reading: >-
      The example's map sheet is 092l081, whose letter L is printed as the digit 1. Every field is compared with
      the file. The density is a minimum, which all its returns together must reach over their outline. Water lowers
      that value, so a shortfall is left to a person, as is an unknown word for the projection.
    remedy: Rename the files on the model of bc_092l081_1_1_3_xyes_31_utm_150105.las.

  - id: plain-names
    clause: "Appendix B"
    topic: other-file-names
    title: No file name has capitals, dashes, spaces or special characters
    obligation: shall
    category: format
    measure: {metric: names.other_faults, files: all, patterns: ['[a-z0-9_]+(?:\.[a-z0-9]+)*']}
    at_most: 0
    reading: The ban is taken to cover every file in the delivery, reports too.
    remedy: Rename the listed files with lower-case letters, digits and underscores only.
