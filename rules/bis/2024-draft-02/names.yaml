# 7.5 File names. The patterns of the tables and their own examples disagree, so both forms pass.
parameters:
  name_patterns:
    about: Regular expressions for the names of point files
    kind: texts
    value:
      - '[A-Za-z0-9]+(?P<year>\d{4})[-_](?:UNC|RAW)[-_](?:(?P<ellipsoidal>ELL)|(?P<orthometric>MSL|AHD))[-_](?P<swath>\d+)[-_]UTM(?P<zone>\d{2})\.(?i:las|laz|copc\.laz)'
      - '[A-Za-z0-9]+(?P<year>\d{4})[-_](?:CL|C[1-4])(?:[-_](?:BLD|MKP|GND|LVE|MVE|HVE))?[-_](?:(?P<ellipsoidal>ELL)|(?P<orthometric>MSL|AHD))[-_](?P<east>\d{3})(?P<north>\d{4})[-_]UTM(?P<zone>\d{2})_(?P<width_km>\d{4})_(?P<height_km>\d{4})\.(?i:las|laz|copc\.laz)'
  trajectory_patterns:
    about: Regular expressions for the names of trajectories
    kind: texts
    value:
      - '[A-Za-z0-9]+(?P<year>\d{4})[-_]TRJ[-_]UTM(?P<zone>\d{2})\.(?i:out|pos|xml|txt)'
  raster_patterns:
    about: Regular expressions for the names of rasters and orthophotos
    kind: texts
    value:
      - '[A-Za-z0-9]+(?P<year>\d{4})[-_](?:INT|RGBI?|DEM|DSM|CHM|CCM|CSM|ORT)[-_](?P<cell>\d+(?:\.\d+)?)[-_](?P<east>\d{3})(?P<north>\d{4})[-_]UTM(?P<zone>\d{2})_(?P<width_km>\d{4})_(?P<height_km>\d{4})\.(?i:tif)'
  vector_patterns:
    about: Regular expressions for the names of vector files
    kind: texts
    value:
      - '[A-Za-z0-9]+(?P<year>\d{4})[-_](?:BRK|BDR|FGT|TIL|CNT)[-_]UTM(?P<zone>\d{2})\.(?i:shp|gml|kml|gpkg|xml)'
      - '[A-Za-z0-9]+(?P<year>\d{4})[-_](?i:gnss|cors|stations?)(?:[-_][A-Za-z0-9]+){0,2}[-_]UTM(?P<zone>\d{2})\.(?i:shp|gml|kml|gpkg|xml)'
  photograph_patterns:
    about: Regular expressions for the names of photographs
    kind: texts
    value:
      - '[A-Za-z0-9]+(?P<year>\d{4})[-_](?:PAN|RGBI?|THM|HYP|NIR)[-_]\d+_\d+\.(?i:tif)'
      - '[A-Za-z0-9]+(?P<year>\d{4})[-_]RGBI?[-_]\d+(?:\.\d+)?[-_]\d{7}[-_]UTM(?P<zone>\d{2})_\d{4}_\d{4}\.(?i:tif)'

rules:
  - id: trajectory-names
    clause: "7.5.1, Table 9"
    topic: trajectory-names
    title: Trajectory names follow the convention
    obligation: shall
    category: format
    measure: {metric: names.other_faults, files: trajectories, patterns: trajectory_patterns}
    at_most: 0
    remedy: Rename the files on the model of IITKanpur2009-TRJ_UTM44.xml.

  - id: file-names
    clause: "7.5.2, 7.5, Table 10, Table 11, Table 12"
    topic: file-names
    title: Point file names follow the convention and match their content
    obligation: shall
    category: format
    measure: {metric: names.faults, patterns: name_patterns, corner_unit: 1000, size: tile_size}
    at_most: 0
    reading: >-
      The tables and their examples disagree. UNC and RAW both pass, as do AHD for the datum and either a hyphen or an
      underscore. A swath's number must be its points' source ID. ELL and MSL must agree with the file's vertical
      datum, where it states one. The size must be tile_size, or else take in no other tile.
    remedy: Rename the files on the model of IITKanpur2009-CL-ELL_4806558_UTM44_0002_0002.las.

  - id: raster-names
    clause: "7.5.2 d, Table 13"
    topic: raster-names
    title: Raster names follow the convention and match their content
    obligation: shall
    category: format
    measure: {metric: names.other_faults, files: rasters, patterns: raster_patterns, corner_unit: 1000}
    at_most: 0
    reading: The canopy surface model of 6.2.5 has no code in the table, and takes CSM. The number is the cell in metres, which may be rounded either way.
    remedy: Rename the files on the model of IITKanpur2009-INT-002_4806558_UTM44_0050_0020.tif.

  - id: vector-names
    clause: "7.5.2 e, Table 14"
    topic: vector-names
    title: Vector file names follow the convention
    obligation: shall
    category: format
    measure: {metric: names.other_faults, files: vectors, patterns: vector_patterns}
    at_most: 0
    otherwise: review
    reading: >-
      The table has no code for the station layers that 7.2.3 requires, so GNSS, CORS or STATION passes in the place of
      one, as in IITKanpur2009-GNSS-BUFFER_UTM44.shp. Any other name is left to a person.
    remedy: Rename the files on the model of IITKanpur2009-BRK_UTM44.shp.

  - id: photograph-names
    clause: "7.5.3, Table 15, Table 13"
    topic: photograph-names
    title: Photograph names follow the convention
    obligation: shall
    category: format
    when: photography
    measure: {metric: names.other_faults, files: photographs, patterns: photograph_patterns}
    at_most: 0
    reading: Table 13 gives the codes RGB and RGBI to tiles too, so a colour image may have either form of name.
    remedy: Rename the files on the model of IITKanpur2009-RGB-002_006.tif.
