# How the delivery is cut into files, and what the files are called.
arguments:
  size: {about: Side of a tile. Inferred from the files where it is not stated., unit: m, optional: true, positive: true}
  height: {about: "With a size, the tile's side from south to north, if that differs.", unit: m, optional: true, positive: true}
  oblong: {about: An inferred tile need not be square., kind: flag, default: false}
  anchor: {about: "Tile corners lie on multiples of this; 0 for multiples of the tile's own size.", unit: m, default: 0}
  sheets: {about: Map sheets by which tiles of no stated size may be cut instead., kind: text, choices: [none, BCGS], default: none}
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
metrics:
  tiles.misfits:
    about: Files that reach outside their tile of one common grid, or share a tile with another.
    unit: count
    noun: ill-fitting tile
    arguments: [size, height, anchor, oblong, sheets]
  tiles.overlaps: {about: Pairs of files that cover the same ground., unit: count, noun: overlap}
  tiles.gaps:
    about: Empty strips between neighbouring files, and tiles missing between others.
    unit: count
    noun: gap
    arguments: [tolerance]
  names.faults:
    about: Point files whose name breaks the convention or disagrees with their content.
    unit: count
    noun: misnamed file
    arguments: [patterns, corner_unit, size]
