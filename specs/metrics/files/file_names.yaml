# What the files are called.
arguments:
  patterns:
    about: >-
      Regular expressions, one of which must match the whole name. These named groups are checked
      against the file: east and north (the south-west corner, in corner_unit), size_km, width_km,
      height_km, zone, year (flown), end_date (YYYYMMDD, the last day flown), sent_date (YYMMDD, not
      before the flight), bcgs (a map sheet such as 092l081_1_1_3), swath (the only source ID), datum
      and projection, density (points a m² that the file reaches, such as 7p03), cell (a raster's, in metres), and four that only need
      to match: ellipsoidal, orthometric, classified and unclassified.
    kind: texts
  corner_unit: {about: The unit of east and north in a name., unit: m, default: 1000, positive: true}
  size: {about: "Side of a tile, which a name must give if it gives one.", unit: m, optional: true, positive: true}
  files:
    about: The files whose names are tested.
    kind: text
    choices: [all, trajectories, rasters, vectors, photographs]
metrics:
  names.faults:
    about: Point files whose name breaks the convention or disagrees with their content.
    unit: count
    noun: misnamed file
    arguments: [patterns, corner_unit, size]
  names.other_faults:
    about: Files whose name breaks the convention or disagrees with their content. Not applicable without such files.
    unit: count
    noun: misnamed file
    arguments: [files, patterns, corner_unit, size]
